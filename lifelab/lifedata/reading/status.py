"""From a column of status codes to which units failed."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._types import Array
from ...errors import DataError
from .grid import Cell, Column, listed, to_cell
from .values import MISSING, UNCOMPUTED, not_a_number
from .words import plain, roles_of

_FAILED = "f,fail,failed,failure,dead,died,death,broken,event,uncensored,not censored"
_WORKING = (
    "s,c,susp,suspended,suspension,censored,right censored,running,still running,working,still working,alive,"
    "survived,in service,operating,ok,not failed,no failure,unfailed"
)
WORDS = dict.fromkeys(_FAILED.split(","), True) | dict.fromkeys(_WORKING.split(","), False)
_FLAGS = dict.fromkeys(["1", "true", "t", "yes", "y"], True) | dict.fromkeys(["0", "false", "f", "no", "n"], False)


def code(cell: Cell) -> str:
    """One spelling for each code, so that 2, 2.0 and "2,0" are alike, as are "Failed" and "FAILED"."""
    text = " ".join(re.split(r"[\s_]+|(?<=\w)-", unicodedata.normalize("NFKC", str(cell)).casefold()))
    return re.sub(r"^(-?\d+)[.,]0*$|(?<=[a-z]{2})\.$", r"\1", text)


def looks_like_status(column: Column) -> bool:
    """Whether a column that nobody has named may say that some units had not failed."""
    codes = {code(cell) for cell in dict.fromkeys(column.cells[:5000])} - {""}
    flags = codes <= _FLAGS.keys() or (codes == {"1", "2"} and len(column.cells) > 2) or codes <= WORDS.keys()
    words = re.compile(r"\b(suspen\w+|censored|running|working|in service|survived|alive|not failed|no failure)\b")
    return (flags and (len(codes) > 1 or "" in column.cells) and bool(codes)) or any(map(words.search, codes))


def read_status(column: Column, failed: Any) -> tuple[Array, str]:
    """Whether each unit failed, and the key to the codes in words."""
    codes = {cell: code(cell) for cell in dict.fromkeys(column.cells)}
    first: dict[str, Cell] = {}  # each code's first cell, in file order
    for cell, name in codes.items():
        first.setdefault(name, cell)
    stated = _stated(failed)
    for name, cell in first.items():
        if cell == UNCOMPUTED:
            raise not_a_number(column, cell, ".")
        if name not in stated and (not name or MISSING.fullmatch(name)):
            raise column.error(cell, f"where a status is needed. Fill it in, or {_spell_out(first, stated)}")
    if failed is None:
        meaning = _usual_meaning(column, first)
    else:
        meaning = _stated_meaning(column, first, stated, complete=isinstance(failed, Mapping))
    key = [
        f"{listed(cells)} = {word}"
        for word, wanted in (("failed", True), ("still working", False))
        if (cells := [cell for name, cell in first.items() if meaning[name] == wanted])
    ]
    return np.array([meaning[codes[cell]] for cell in column.cells], dtype=bool), "; ".join(key)


def _stated(failed: Any) -> dict[str, bool]:
    if isinstance(failed, Mapping):
        if not all(isinstance(value, bool | np.bool_) for value in failed.values()):
            raise DataError("in failed={code: ...}, each code must have True (failed) or False (still working).")
        return {code(to_cell(name)): bool(value) for name, value in failed.items()}
    several = np.iterable(failed) and not isinstance(failed, str)
    return {} if failed is None else {code(to_cell(name)): True for name in (failed if several else [failed])}


def _spell_out(first: dict[str, Cell], stated: dict[str, bool]) -> str:
    pairs = [f"{listed([name])}: {stated.get(name, '...')}" for name in list(first)[:8]]
    return f"say of every code whether it is a failure (True) or not (False): failed={{{', '.join(pairs)}}}."


def _stated_meaning(column: Column, first: dict[str, Cell], stated: dict[str, bool], complete: bool) -> dict[str, bool]:
    if not stated.keys() & first.keys():
        raise DataError(f"failed= gives {listed(stated)}, but {column} holds only {listed(first.values())}.")
    others = [name for name in first if name not in stated]
    # One other code must mean "working". Among several, one may be a slip of the finger or another kind of failure.
    if complete or len(others) > 1 or (others and WORDS.get(others[0]) and "t" not in stated):
        doubtful = [name for name in others if complete or WORDS.get(name, True)]
        if doubtful:
            rarest = min(doubtful[:20], key=lambda name: column.cells.count(first[name]))
            raise column.error(first[rarest], f"is not covered by failed=. Correct it, or {_spell_out(first, stated)}")
    return dict.fromkeys(others, False) | stated


def _usual_meaning(column: Column, first: dict[str, Cell]) -> dict[str, bool]:
    roles = roles_of(column.name)
    # A header such as "Status (1 = running)" may overturn the custom.
    has_key = "=" in column.name + column.unit or re.search(r"\b[01] (?![01]\b)\w", plain(column.name))
    is_flag, ones_failed = not has_key and roles & {"failed flag", "working flag"}, "failed flag" in roles
    if first.keys() <= WORDS.keys() and not (first.keys() == {"f"} and "working flag" in roles):
        return WORDS
    if is_flag and first.keys() != {"f"}:
        flags = {name: value == ones_failed for name, value in _FLAGS.items()}
        meaning = flags | WORDS if "t" not in first else WORDS | flags
        if first.keys() <= meaning.keys() and (ones_failed or "f" not in first or "t" in first):
            return meaning
    names = list(first)
    unknown = next((name for name in names if name not in WORDS and name not in _FLAGS), names[0])
    choices = " or ".join(f"failed={name if name.isdecimal() else listed([name])}" for name in sorted(names)[:4])
    raise column.error(
        first[unknown],
        f"is a code with no certain meaning here. The column holds {listed(sorted(first.values(), key=str))}. "
        f"Say which means that the unit failed: {choices}.",
    )
