"""Tables show text as text."""

import pytest

import lifelab as ll

MARKUP = "<b>R&D</b>"


def test_markup_is_escaped_in_every_place():
    html = ll.Table([MARKUP], [[MARKUP]], title=MARKUP, notes=[MARKUP])._repr_html_()
    assert MARKUP not in html and html.count("&lt;b&gt;R&amp;D&lt;/b&gt;") == 4


def test_a_unit_is_escaped_in_results():
    data = ll.LifeData([1, 2, 4], unit=MARKUP)
    for result in (data, ll.fit(ll.Weibull, data)):
        assert MARKUP in repr(result) and MARKUP not in result._repr_html_()


def test_ragged_rows_are_refused():
    with pytest.raises(ValueError, match="row 2 has 1 values"):
        ll.Table(["a", "b"], [[1, 2], [3]])
