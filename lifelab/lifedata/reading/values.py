"""From cells to numbers and durations."""

import math
import re
from collections.abc import Iterable
from datetime import timedelta

import numpy as np

from ..._types import Array
from ...errors import DataError
from .grid import Cell, Column

UNCOMPUTED = "#UNCOMPUTED!"
SECONDS = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800, "years": 31_557_600}
MISSING = re.compile(r"n/?a|n\.a\.|nan|null|none|unknown|missing|tbd|[-–—?.]+|#[A-Z/0]+[!?]|#n/a|##+", re.IGNORECASE)
_VALUE = re.compile(r"[<>~≥≤+\-−(']?\s*[.,]?\d[\d\s.,:/'’+\-]*\S*( \S+)?|\d\d? \w+,? \d{4}|\w{3,9} \d\d?, \d{4}")
_DURATION = re.compile(r"(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)")
_SPACES = " \u00a0\u202f\u2009'’"
_NARROW = str.maketrans("．，－", ".,-")  # East Asian keyboards type these, and digits that float() knows


def _grammar(point: str, thousands: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{thousands}{_SPACES}])\d{{3}}(?:\1\d{{3}})*|[1-9]\d?(?:,\d\d)+,\d{{3}}(?![,\d])"
    return re.compile(rf"[+\-−]?(?:(?:\d+|{grouped})(?:[{point}]\d*)?|[{point}]\d+)(?:[eE][+-]?\d+)?")


_GRAMMAR = {".": _grammar(".", ","), ",": _grammar(",", ".")}
_TO_PYTHON = {
    point: str.maketrans({point: ".", "−": "-"} | dict.fromkeys(thousands + _SPACES, ""))
    for point, thousands in (".,", ",.")
}


def is_value(cell: Cell) -> bool:
    """Whether a cell is meant as a number or a date, even a mistyped or missing one."""
    return not isinstance(cell, str) or bool(_VALUE.fullmatch(cell[:60]) or MISSING.fullmatch(cell))


def to_number(text: str, decimal: str) -> float | None:
    """The number that `text` spells with this decimal mark, if any.

    >>> to_number("6.371,1", ","), to_number("6.371,1", ".")
    (6371.1, None)
    """
    if not text.isascii():
        text = text.translate(_NARROW)
    if not _GRAMMAR[decimal].fullmatch(text):
        return None
    try:
        return float(text.translate(_TO_PYTHON[decimal]))
    except ValueError:
        return None


def decimal_mark(columns: Iterable[Column], comma_separated: bool) -> str:
    """The decimal mark, from the first number that can be read only one way; "" if no number has a mark."""
    doubtful = None
    for column in columns:
        for cell in column.cells:
            if isinstance(cell, str) and not cell.isdecimal() and re.search("[.,．，]", cell):
                marks = [mark for mark in ".," if to_number(cell, mark) is not None]
                if len(marks) == 1:
                    return marks[0]
                if marks and not (comma_separated and "." in cell):
                    doubtful = doubtful or (column, cell)
    if doubtful:
        column, cell = doubtful
        either = [f'{to_number(cell, mark):g} (decimal="{mark}")' for mark in ".,"]
        raise column.error(cell, f"could be {either[0]} or {either[1]}, and no other number settles it. Give one.")
    return "." if comma_separated else ""


def is_duration(cell: Cell) -> bool:
    return isinstance(cell, timedelta) or (isinstance(cell, str) and ":" in cell and bool(_DURATION.fullmatch(cell)))


def read_numbers(column: Column, decimal: str, blank: float | None = None) -> Array:
    """The numbers in a column, with `blank` for an empty cell where that has a meaning."""

    def read(cell: Cell) -> float:
        if isinstance(cell, float):
            return cell
        if isinstance(cell, str):
            if (number := to_number(cell, decimal)) is not None:
                if math.isinf(number):
                    raise column.error(cell, "is too large a number.")
                return number
            if blank is not None and (not cell or (blank == math.inf and _is_infinity(cell))):
                return blank
        raise not_a_number(column, cell, decimal)

    return np.fromiter(map(read, column.cells), float, len(column.cells))


def read_seconds(column: Column, blank: float | None = None) -> Array:
    """The length in seconds of each duration in a column."""

    def read(cell: Cell) -> float:
        if isinstance(cell, timedelta):
            return cell.total_seconds()
        if isinstance(cell, str) and (parts := _DURATION.fullmatch(cell)):
            return 3600 * float(parts[1]) + 60 * float(parts[2]) + float(parts[3])
        if cell == "" and blank is not None:
            return blank
        raise column.error(cell, "where a duration (hours:minutes:seconds) is needed, like the other ages.")

    return np.fromiter(map(read, column.cells), float, len(column.cells))


def _is_infinity(text: str) -> bool:
    return text.casefold().lstrip("+") in ("inf", "infinity", "∞")


def not_a_number(column: Column, cell: Cell, decimal: str) -> DataError:
    if cell == "":
        problem = "but a number is needed. Fill it in, or delete the row."
    elif cell == UNCOMPUTED:
        problem = "stands for a formula with no saved result. Open the workbook in a spreadsheet program and save it."
    elif not isinstance(cell, str) or re.match(r"\d+([-/.])\w+\1\d+", cell):
        problem = "is a date or a duration, not a number. For ages from dates, give installed= and ended=."
    elif to_number(cell, "," if decimal == "." else ".") is not None:
        problem = f'is not a number if the decimal mark is "{decimal}". Use one mark throughout, and check decimal=.'
    elif re.fullmatch(r"\d+:\d\d", cell):
        problem = "could be hours:minutes or minutes:seconds. Write hours:minutes:seconds, or a plain number."
    elif re.fullmatch(r"[>≥].*\d|.*\d ?[+*]", cell):
        problem = "is not a number. If the unit was still working, say so in a status column."
    else:
        problem = "is not a number. Correct it, or delete the row."
    return column.error(cell, problem)
