"""Keep words that came from a file as plain words, wherever they are shown."""

import html
import re

from ..table import Table

# Control characters, halves of surrogate pairs, and the marks that break a line or turn it round.
_UNSEEN = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def visible(text: str) -> str:
    r"""Spell out the characters that a terminal would obey instead of showing.

    >>> print(visible("age\x1b[2J (µs)"))
    age\x1b[2J (µs)
    """
    return _UNSEEN.sub(lambda found: ascii(found[0])[1:-1], text)


def visible_table(table: Table) -> Table:
    """The same table, with all its text made `visible`."""
    rows = [[visible(cell) if isinstance(cell, str) else cell for cell in row] for row in table.rows]
    columns, notes = list(map(visible, table.columns)), list(map(visible, table.notes))
    return Table(columns, rows, title=visible(table.title), notes=notes, digits=table.digits)


def escaped(text: str) -> str:
    """Text for a page. Each dollar sign has an element to itself, or Jupyter would typeset a pair as mathematics."""
    return html.escape(visible(text)).replace("$", "<span>$</span>")


def table_html(table: Table) -> str:
    """A table for a page or a widget."""
    return visible_table(table)._repr_html_().replace("$", "<span>$</span>")
