"""Deciding which column serves as what, and asking where a guess would be unsafe."""

import re
from collections.abc import Mapping

from ...errors import DataError
from .dates import holds_dates
from .grid import Column, listed
from .layout import same_name
from .status import looks_like_status
from .values import is_value
from .words import roles_of

Choice = str | int | None
# The four ways to give ages, and for each whether a status column can go with it.
_LAYOUTS = {
    ("time",): True,
    ("failures", "suspensions"): False,
    ("lower", "upper"): False,
    ("installed", "ended"): True,
}
_STATUS = {"status", "failed flag", "working flag"}


def assign(columns: list[Column], choices: Mapping[str, Choice], wants_status: bool) -> dict[str, Column]:
    """The column for each role. A choice of None leaves it to the headers, and False says that there is none."""
    used = {
        role: _named(columns, role, name) for role, name in choices.items() if name is not None and name is not False
    }
    if len(set(used.values())) < len(used):
        raise DataError(f"one column cannot play two parts: check {', '.join(f'{role}=' for role in used)}.")
    hints = {column: _hints(column) - {role for role in choices if choices[role] is False} for column in columns}

    def free(*roles: str) -> list[Column]:
        return [column for column in columns if column not in used.values() and hints[column] & set(roles)]

    def take(role: str, *hinted: str) -> None:
        found = [] if choices[role] is not None else free(role, *hinted)
        if len(found) > 1:
            raise _ask(f"more than one column could be the {role}", role, found)
        if found:
            used[role] = found[0]

    if len(columns) == 1 and not used and "failures" in hints[columns[0]]:
        used["failures"] = columns[0]
    given = [layout for layout in _LAYOUTS if used.keys() & set(layout)]
    if len(given) > 1:
        raise DataError(f"give the ages in one way only, not by both {given[0][0]}= and {given[1][0]}=.")
    layout = given[0] if given else _guess_layout({c: hints[c] for c in columns if c not in used.values()}, used)
    for role in reversed(layout):
        if role != "time" or not given:
            take(role)
    if _LAYOUTS[layout]:
        take("status", *_STATUS)
    elif "status" in used or wants_status:
        raise DataError(f"status= and failed= do not go with columns of {layout[0]} and {layout[1]}.")
    take("count")
    take("entry")

    rest = [column for column in columns if column not in used.values()]
    if layout == ("time",) and "time" not in used and len(rest) == 1 and not hints[rest[0]] & {"label", "date"}:
        used["time"] = rest.pop()
    for role in layout:
        if role not in used and layout[0] != "failures":
            numeric = [column for column in rest if any(map(is_value, column.cells[:50]))]
            error = _ask(f"no header says which column is the {_WORDS.get(role, role)}", role, numeric or columns)
            extra = " For dates, give installed= and ended=." if layout == ("time",) and free("date") else ""
            if layout == ("time",) and free("maybe entry") and not extra:
                extra = " If dates show as plain numbers, give their cells a date format."
            raise DataError(f"{error}{extra}")
    if "count" in used and {"failures", "suspensions"} <= used.keys():
        raise DataError(f"{used['count']} cannot count both failures and suspensions. To ignore it, give count=False.")
    _check_rest(rest, hints, used, choices, layout, wants_status)
    return used


_WORDS = {
    "installed": "date of installation",
    "ended": "date of failure",
    "lower": "lower bound",
    "upper": "upper bound",
}


def _hints(column: Column) -> set[str]:
    """The roles that a column's header suggests and its cells allow."""
    roles = roles_of(column.name, column.unit)
    if holds_dates(column):
        return roles & {"installed", "ended"} | {"date"}
    if column.cells.count("") == len(column.cells):
        return roles - {"time"}
    return roles - {"installed", "ended"} | ({"maybe entry"} if "installed" in roles and not roles & _STATUS else set())


def _guess_layout(hints: dict[Column, set[str]], used: dict[str, Column]) -> tuple[str, ...]:
    """Which of the four ways the headers point to."""

    def having(role: str) -> list[Column]:
        return [column for column in hints if role in hints[column]]

    found = [
        layout
        for layout in list(_LAYOUTS)[1:]
        if having(layout[0]) and having(layout[1]) and ("status" not in used or _LAYOUTS[layout])
    ]
    has_status = "status" in used or any(roles & _STATUS for roles in hints.values())
    if not found or (found == [("installed", "ended")] and having("time") and has_status):
        return ("time",)
    first, second = found[0]
    pair = [having(first)[0], having(second)[-1]]
    rivals = [column for column in having("time") if column not in pair]
    if first == "failures":  # beside a column of ages, these would be counts or flags
        rivals += [c for c in hints if not hints[c] and c.name and all(map(is_value, c.cells)) and _has_small(pair)]
        # Two lists side by side are plain. But where a row is one unit, it cannot both fail and be suspended.
        if any(a != "" and b != "" for a, b in zip(pair[0].cells, pair[1].cells, strict=True)):
            rivals += pair[1:] if len(hints) > 2 or not re.search("susp|cens|surv", pair[1].name.lower()) else []
    if rivals or len(found) > 1:
        other = f"time={rivals[0].argument}" if rivals else f"{found[1][0]}= and {found[1][1]}="
        raise DataError(
            f"the ages could be read in two ways. Give {first}={pair[0].argument}, {second}={pair[1].argument} if "
            f"those columns hold the ages or dates; otherwise give {other}, with any status= and count=."
        )
    return found[0]


def _has_small(pair: list[Column]) -> bool:
    return any(cell in (0.0, 1.0, "0", "1") for column in pair for cell in column.cells)


def _check_rest(
    rest: list[Column],
    hints: dict[Column, set[str]],
    used: dict[str, Column],
    choices: Mapping[str, Choice],
    layout: tuple[str, ...],
    wants_status: bool,
) -> None:
    """Refuse to ignore a column that may change what the others mean."""
    no_status = "status" not in used and choices["status"] is None
    for column in rest:
        roles, is_numeric = hints[column], any(map(is_value, column.cells[:50]))
        if "label" in roles or not no_status:
            may_be_status = False
        elif _LAYOUTS[layout]:
            by_name = "ended" not in used and bool(roles & {"maybe status", "ended"})
            may_be_status = by_name or looks_like_status(column)
        else:
            may_be_status = layout[0] == "lower" and bool(roles & _STATUS)
        doubts = {
            "status": may_be_status,
            "count": "maybe count" in roles and is_numeric and not _numbers_the_rows(column),
            "entry": "maybe entry" in roles and is_numeric,
        }
        for role, doubt in doubts.items():
            if doubt and role not in used and choices[role] is None:
                raise DataError(
                    f"{column} may give each row's {role}: it holds {listed(dict.fromkeys(column.cells[:200]), 4)}. "
                    f"Give {role}={column.argument} to use it, or {role}=False to ignore it."
                )
    if wants_status and "status" not in used:
        raise _ask("failed= is a code in the status column, but no header says which that is", "status", rest)
    if no_status and "ended" in used and "maybe status" not in roles_of(used["ended"].name) and not choices["ended"]:
        raise DataError(
            f"{used['ended']} may not mean failure. If it always does, give ended={used['ended'].argument}; "
            "if some were removed working, name a column with status=."
        )
    if no_status and "time" in used and re.search("susp|cens", used["time"].name.lower()):
        raise DataError(
            f"by its name, {used['time']} is not of failures. Give suspensions={used['time'].argument}, with any "
            "failures=; or status=False if every unit failed."
        )
    status = used.get("status")
    if status and not choices["status"] and {"maybe count", "failures"} <= hints[status]:
        raise DataError(
            f"{status} could be a count or a flag. Give count={status.argument} or status={status.argument}."
        )


def _numbers_the_rows(column: Column) -> bool:
    return len(column.cells) > 3 and all(cell in (n, str(n)) for n, cell in enumerate(column.cells, start=1))


def _named(columns: list[Column], role: str, name: Choice) -> Column:
    found = []
    if isinstance(name, str):
        found = [c for c in columns if c.name == name] or [c for c in columns if same_name(c.name) == same_name(name)]
    if not found and str(name).isdecimal():
        found = [column for column in columns if column.position == int(str(name))]
    if len(found) != 1:
        problem = "matches more than one column" if found else "matches no column"
        raise _ask(f"{role}={name!r} {problem}", role, found or columns)
    return found[0]


def _ask(problem: str, role: str, columns: list[Column]) -> DataError:
    names = [column.name for column in columns]
    options = [f"{role}={c.argument if names.count(c.name) == 1 else c.position}" for c in columns[:12]]
    return DataError(f"{problem}. Give {' or '.join(options)}." if options else f"{problem}.")
