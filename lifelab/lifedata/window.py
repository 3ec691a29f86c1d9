"""Repeated failures in the same place, seen over a stretch of time."""

from typing import Any

import numpy as np

from .._types import Array, Values
from ..errors import DataError
from ..table import ShownAsTable, Table
from ._rules import column


class WindowData(ShownAsTable):
    """The failures in each of several sockets, where a failed unit is replaced and the watch goes on.

    `failures` has one list for each socket, of times since its window opened. `length` is how long the
    window stayed open: one number, or one for each socket.

    >>> WindowData(failures=[[1382.6], [], [573.1, 1730.5]], length=4000)
    3 sockets
    failures in the window  sockets
                         0        1
                         1        1
                         2        1
    """

    failures: tuple[Array, ...]
    length: Array
    unit: str

    def __init__(self, failures: Values, length: Values, *, unit: str = "") -> None:
        sockets: list[Array] = []
        for number, times in enumerate(failures, start=1):
            if np.isscalar(times):
                raise DataError(
                    f"socket {number} is {times!r}, but each socket needs a list of times, such as [] or [12.5]."
                )
            sockets.append(np.sort(column(times, f"socket {number}")))
        if not sockets:
            raise DataError("there are no sockets in the data.")
        length = column(length, "length", rows=len(sockets))
        for number, (times, end) in enumerate(zip(sockets, length, strict=True), start=1):
            if not 0 < end < np.inf:
                raise DataError(f"socket {number}: the window's length must be positive and finite, not {end:g}.")
            outside = times[~((times > 0) & (times <= end))]
            if outside.size:
                raise DataError(f"socket {number}: the failure at {outside[0]:g} is outside the window (0, {end:g}].")
        for array in (length, *sockets):
            array.flags.writeable = False
        vars(self).update(failures=tuple(sockets), length=length, unit=unit)

    def __len__(self) -> int:
        return len(self.failures)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("WindowData cannot be changed; make a new one.")

    def _table(self) -> Table:
        tally = np.unique([len(times) for times in self.failures], return_counts=True)
        title = f"{len(self):,} socket{'s' * (len(self) != 1)}" + (f" ({self.unit})" if self.unit else "")
        return Table(["failures in the window", "sockets"], zip(*tally, strict=True), title=title)
