"""Small tables that read well both in a notebook and in a terminal."""

import math
from collections.abc import Iterable, Sequence
from html import escape
from numbers import Integral, Real


def format_value(value: object, digits: int = 4) -> str:
    """Write a number with `digits` significant figures, and anything else as it is.

    >>> [format_value(value) for value in (2.0, 81.87456, 26296.8, 1e-9, 12, math.inf)]
    ['2', '81.87', '26,297', '1e-09', '12', '∞']
    """
    if isinstance(value, bool) or not isinstance(value, Real):
        return "" if value is None else str(value)
    if isinstance(value, Integral):
        return f"{int(value):,}"
    number = float(value)
    if math.isnan(number):
        return "–"
    if math.isinf(number):
        return "∞" if number > 0 else "-∞"
    if 1000 <= abs(number) < 1e9 and digits <= 4:
        return f"{number:,.0f}"
    return f"{number + 0.0:.{digits}g}"


class Table:
    """Rows under column headings, with an optional title and notes. Text always stays text.

    >>> Table(["family", "mean life"], [["Weibull", 72.515], ["gamma", 72.221]])
    family   mean life
    Weibull      72.52
    gamma        72.22
    """

    def __init__(
        self,
        columns: Sequence[object],
        rows: Iterable[Sequence[object]],
        *,
        title: str = "",
        notes: Sequence[str] = (),
        digits: int = 4,
    ) -> None:
        self.columns = tuple(str(column) for column in columns)
        self.rows = tuple(tuple(row) for row in rows)
        self.title, self.notes, self.digits = title, tuple(notes), digits
        for number, row in enumerate(self.rows, start=1):
            if len(row) != len(self.columns):
                raise ValueError(f"row {number} has {len(row)} values, but there are {len(self.columns)} columns.")

    def _cells(self) -> list[list[str]]:
        return [list(self.columns), *([format_value(value, self.digits) for value in row] for row in self.rows)]

    def _is_text(self) -> list[bool]:
        return [all(isinstance(row[i], str) for row in self.rows) for i in range(len(self.columns))]

    def __repr__(self) -> str:
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        formats = [f"{'<' if text else '>'}{width}" for text, width in zip(self._is_text(), widths, strict=True)]
        lines = ["  ".join(map(format, row, formats)).rstrip() for row in cells]
        return "\n".join(filter(None, [self.title, *lines, *self.notes]))

    def _repr_html_(self) -> str:
        sides = ["left" if text else "right" for text in self._is_text()]

        def line(tag: str, row: list[str]) -> str:
            pairs = zip(row, sides, strict=True)
            return "<tr>" + "".join(f'<{tag} style="text-align:{s}">{escape(c)}</{tag}>' for c, s in pairs) + "</tr>"

        head, *body = self._cells()
        title = f"<p><b>{escape(self.title)}</b></p>" if self.title else ""
        table = (
            f"<table><thead>{line('th', head)}</thead><tbody>{''.join(line('td', row) for row in body)}</tbody></table>"
        )
        notes = "".join(f"<p>{escape(note)}</p>" for note in self.notes)
        # The classes keep MathJax from reading dollar signs in a cell as mathematics.
        return f'<div class="tex2jax_ignore mathjax_ignore">{title}{table}{notes}</div>'


class ShownAsTable:
    """A result that displays as the table that its `_table` method makes."""

    def _table(self) -> Table:
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self._table())

    def _repr_html_(self) -> str:
        return self._table()._repr_html_()
