"""Repeated failures in the same place, seen over a stretch of time."""

from typing import Any

import numpy as np

from .._types import Array, Values
from ..errors import DataError
from ..table import ShownAsTable, Table
from ._rules import column
from .lifedata import LifeData, counted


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
        broken = ~((length > 0) & (length < np.inf))
        if broken.any():
            at = broken.argmax()
            raise DataError(f"socket {at + 1}: the window's length must be positive and finite, not {length[at]:g}.")
        every, owner = np.concatenate(sockets), np.repeat(np.arange(len(sockets)), list(map(len, sockets)))
        outside = ~((every > 0) & (every <= length[owner]))
        if outside.any():
            time, at = every[outside][0], owner[outside][0]
            raise DataError(f"socket {at + 1}: the failure at {time:g} is outside the window (0, {length[at]:g}].")
        for array in (length, *sockets):
            array.flags.writeable = False
        vars(self).update(failures=tuple(sockets), length=length, unit=unit)

    def with_ages(self, ages: Values) -> LifeData:
        """The same record as ordinary lives, given the age of the unit in each socket when its window opened.

        Such a unit is in the record only because it reached that age, which is therefore its entry age.

        >>> data = WindowData(failures=[[30], []], length=100).with_ages([500, 20])
        >>> data.entry.tolist(), data.lower.tolist(), data.upper.tolist()
        ([500.0, 0.0, 20.0], [530.0, 70.0, 120.0], [530.0, inf, inf])
        """
        ages = column(ages, "ages", rows=len(self))
        broken = ~((ages >= 0) & (ages < np.inf))
        if broken.any():
            at = broken.argmax()
            raise DataError(f"socket {at + 1}: the age must be finite and at least 0, not {ages[at]:g}.")
        self._refuse_ties()
        socket, begins, ends, failed = self._stretches()
        entry = np.where(begins == 0, ages[socket], 0.0)
        leaves = entry + (ends - begins)
        return LifeData.from_bounds(leaves, np.where(failed, leaves, np.inf), entry=entry, unit=self.unit)

    def _stretches(self) -> tuple[Array, Array, Array, Array]:
        """For each unit watched: its socket, the times at which its watch began and ended, and whether it failed."""
        times, counts = np.concatenate(self.failures), np.array(list(map(len, self.failures)))
        after = np.cumsum(counts)
        begins, ends = np.insert(times, after - counts, 0.0), np.insert(times, after, self.length)
        socket, failed = np.repeat(np.arange(len(self)), counts + 1), np.insert(times > 0, after, False)
        watched = failed | (ends > begins)  # a unit put in as the window closes says nothing
        return socket[watched], begins[watched], ends[watched], failed[watched]

    def _refuse_ties(self) -> None:
        socket, begins, ends, _ = self._stretches()
        tied = begins == ends
        if tied.any():
            at = tied.argmax()
            raise DataError(
                f"socket {socket[at] + 1} has two failures at time {ends[at]:g}, which would be a life of length 0. "
                "If the times were rounded, give them more finely. If two parts failed together, this is a bundle of "
                "sockets and not a renewal process: use mean_cumulative."
            )

    def __len__(self) -> int:
        return len(self.failures)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError("WindowData cannot be changed; make a new one.")

    def _table(self) -> Table:
        tally = np.unique([len(times) for times in self.failures], return_counts=True)
        title = counted(len(self), "socket", self.unit)
        return Table(["failures in the window", "sockets"], zip(*tally, strict=True), title=title)
