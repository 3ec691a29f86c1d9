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


def test_control_characters_are_spelt_out_in_every_place():
    text = "a\x1b[2J\u202e"
    table = ll.Table([text], [[text]], title=text, notes=[text])
    for shown in (repr(table), table._repr_html_()):
        assert shown.count(r"a\x1b[2J\u202e") == 4
    assert table.rows == ((text,),)


def test_only_a_note_may_break_a_line():
    assert repr(ll.Table(["a"], [["b\nc"]], notes="one\ntwo")).splitlines() == ["a", r"b\nc", "one", "two"]


def test_a_pair_of_dollar_signs_is_not_mathematics():
    assert "<span>$</span>5 to <span>$</span>6" in ll.Table(["cost"], [["$5 to $6"]])._repr_html_()


def test_ragged_rows_are_refused():
    with pytest.raises(ValueError, match="row 2 has 1 values"):
        ll.Table(["a", "b"], [[1, 2], [3]])
