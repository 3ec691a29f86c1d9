"""`read_data`, which joins the steps and keeps an account of them."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from ..._types import Array
from ...errors import DataError
from ...table import Table
from .._rules import check_rows
from ..lifedata import LifeData
from .ages import AGES, between_dates, check_last_row, read_ages
from .dates import ORDERS
from .grid import Column, listed, show
from .layout import Layout, find_table
from .roles import Choice, assign
from .sources import read_grid
from .status import read_status
from .values import SECONDS, decimal_mark, read_numbers


class FileData(LifeData):
    """`LifeData` that also shows how its file was read. That account alone is the table `reading`."""

    reading: Table

    def __repr__(self) -> str:
        return f"{self._table()!r}\n\n{self.reading!r}"

    def _repr_html_(self) -> str:
        return self._table()._repr_html_() + self.reading._repr_html_()


def read_data(
    source: Any,
    *,
    time: Choice = None,
    status: Choice = None,
    failed: Any = None,
    failures: Choice = None,
    suspensions: Choice = None,
    lower: Choice = None,
    upper: Choice = None,
    count: Choice = None,
    entry: Choice = None,
    installed: Choice = None,
    ended: Choice = None,
    cutoff: Any = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    encoding: str | None = None,
    unit: str | None = None,
) -> FileData:
    """Read lives from CSV, text or .xlsx (a path, bytes, an open file or an upload), a data frame or a dict of columns.

    The ages come from `time` (with or without `status`), from `failures` and `suspensions`, from `lower` and `upper`
    bounds, or from the dates `installed` and `ended`, where a blank is a unit still working on the date `cutoff`.
    `count` and `entry` are as in `LifeData.from_bounds`. Give a column by its header or by its position from 1;
    False says that there is no such column. Plain headers need no arguments.

    `failed` is the status code, or list of codes, that means failed; or a dict of True or False for every code.
    `sheet`, `decimal` ("." or ","), `date_order` ("dmy", "mdy" or "ymd") and `encoding` settle what the file leaves
    open. `unit` names the unit of age, and dates and durations are converted to it.

    Whatever could be read in two ways raises a `DataError` that shows the argument to add.

    >>> data = read_data(b"Pump;Hours;State\\nA;1.250,5;2\\nB;900;1", failed=2)
    >>> data.failures, data.right, data.unit
    (array([1250.5]), array([900.]), 'hours')
    """
    if decimal not in (None, ".", ","):
        raise DataError(f'decimal must be "." or ",", not {decimal!r}.')
    if date_order not in (None, *ORDERS):
        raise DataError(f"date_order must be one of {listed(ORDERS)}, not {date_order!r}.")
    choices = dict(time=time, status=status, failures=failures, suspensions=suspensions, lower=lower, upper=upper)
    choices |= dict(count=count, entry=entry, installed=installed, ended=ended)
    given = [name for name in choices.values() if name]
    by_place = len(given) > 1 or any(name in (2, "2") for name in given)
    grid = read_grid(source, sheet, encoding, decimal, by_place)
    layout, facts = find_table(grid, [name for name in given if isinstance(name, str)]), grid.facts
    del grid  # the columns now hold all the cells
    used = assign(layout.columns, choices, failed is not None)
    if cutoff is not None and "installed" not in used:
        raise DataError("cutoff= goes with columns of dates. Name them with installed= and ended=.")

    numeric = [used[role] for role in (*AGES, "count") if role in used]
    decimal = decimal or decimal_mark(numeric, facts.get("separator") == "comma")
    facts["decimal mark"] = {".": "point", ",": "comma", "": ""}[decimal]
    ages, unit = read_ages(used, decimal or ".", unit)
    flags, key = read_status(used["status"], failed) if "status" in used else (None, "")
    for role in ("time", "failures", "suspensions"):
        if role in ages and flags is None:  # a total would have no status
            check_last_row(used[role], ages[role])
    if "installed" in used:
        seconds, flags = between_dates(used["installed"], used["ended"], flags, cutoff, date_order, facts)
        ages["time"] = seconds / SECONDS[unit]
    counts = read_numbers(used["count"], decimal or ".") if "count" in used else None
    data = _build(used, ages, flags, counts, unit)
    vars(data)["reading"] = _account(data, facts, layout, used, key)
    return data


def _build(
    used: dict[str, Column], ages: dict[str, Array], failed: Array | None, counts: Array | None, unit: str
) -> FileData:
    length = len(next(iter(ages.values())))
    rows = np.arange(length)  # the row of the table behind each row of the data
    exact = length
    if "time" in ages:
        lower = ages["time"]
        upper = lower if failed is None else np.where(failed, lower, np.inf)
    elif "lower" in ages:
        lower, upper = ages["lower"], ages["upper"]
        for index in np.flatnonzero((lower == 0) & np.isinf(upper)):
            if used["lower"].cells[index] == "":
                raise used["lower"].error_at(int(index), "and there is no upper bound. Fill one in, or delete the row.")
    else:
        first, second = (ages.get(role, np.full(length, np.nan)) for role in ("failures", "suspensions"))
        if "entry" in ages and (both := ~np.isnan(first + second)).any():
            raise used["entry"].error_at(
                int(both.argmax()), "cannot be the entry age of both a failure and a suspension."
            )
        ended, working = rows[~np.isnan(first)], rows[~np.isnan(second)]
        lower, upper = np.r_[first[ended], second[working]], np.r_[first[ended], np.full(len(working), np.inf)]
        rows, exact = np.r_[ended, working], len(ended)
    count = np.ones(len(rows)) if counts is None else counts[rows]
    entry = ages["entry"][rows] if "entry" in ages else np.zeros(len(rows))

    def place(index: int) -> str:
        other_list = "suspensions" if index < exact else "failures"
        columns = [column for role, column in used.items() if role not in ("status", other_list)]
        cells = ", ".join(f'{column} ("{show(column.cells[rows[index]])}")' for column in columns)
        return f"row {columns[0].rows[rows[index]]}, {cells}"

    check_rows(lower, upper, count, entry, place)
    return FileData.from_bounds(lower, upper, count, entry, unit=unit)


def _account(data: LifeData, facts: dict[str, str], layout: Layout, used: dict[str, Column], key: str) -> Table:
    def name(column: Column) -> str:
        return str(column).removeprefix("column ") if column.name else str(column)

    lines = dict(facts)
    if "separator" in facts or "sheet" in facts:
        lines["header"] = f"row {layout.header}" if layout.header else "none"
    lines |= {role: name(column) for role, column in sorted(used.items(), key=lambda pair: pair[1].position)}
    if "status" in used:
        lines["status"] += f": {key}"
    elif "time" in used:
        lines["status"] = "none, so every unit counts as failed"
    lines["ignored"] = ", ".join(name(column) for column in layout.columns if column not in used.values())
    lines["skipped"] = "; ".join(f"{_runs(numbers)} ({reason})" for reason, numbers in layout.skipped.items())
    lines["unit of age"] = show(data.unit) or "not given"
    words = {"exact": "failed", "right": "still working", "left": "failed by an age", "interval": "failed between ages"}
    counts = {words[kind]: int(data.count[rows].sum()) for kind, rows in data._kinds().items()}
    lines["units"] = ", ".join(f"{number:,} {kind}" for kind, number in counts.items() if number)
    return Table(["what", "read as"], [line for line in lines.items() if line[1]], title="How the data were read")


def _runs(numbers: Sequence[int]) -> str:
    """Row numbers in short.

    >>> _runs([1, 2, 3, 7])
    'rows 1–3, 7'
    """
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    shown = ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:8])
    more = f" and {sum(map(len, runs[8:])):,} more" if len(runs) > 8 else ""
    return f"row{'s' * (len(numbers) > 1)} {shown}{more}"
