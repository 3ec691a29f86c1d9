"""Counts at inspections, and the ways of making up ages at failure for them (sections I and III)."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from ..._types import Array, Values
from ...errors import DataError
from ...lifedata import LifeData
from ...lifedata._rules import column, numbers

PLACEMENTS = ("end", "middle", "even", "normal", "sherwin")


class Placed(NamedTuple):
    """Made-up ages, one sample a column. The last row is the survivors; a row that a sample does not need is empty."""

    ages: Array
    units: Array  # how many units each age stands for: 0 in an empty row


def checked(ages: Values, counts: Values) -> tuple[Array, Array]:
    """The inspection ages, and the counts as whole numbers with one sample a row."""
    ages, counts = column(ages, "ages"), np.atleast_2d(numbers(counts, "counts"))
    if not (ages.size and np.isfinite(ages).all() and ages[0] > 0 and np.all(np.diff(ages) > 0)):
        raise DataError(f"the inspection ages must be positive, finite and increasing, not {ages.tolist()}.")
    if counts.ndim != 2 or counts.shape[1] != len(ages) + 1 or not counts.size:
        raise DataError(
            f"each sample needs {len(ages) + 1} counts, one for each inspection and then the survivors, "
            f"but counts has shape {counts.shape}."
        )
    broken = ~(counts >= 0) | np.isinf(counts) | (counts != np.floor(counts))
    if broken.any():
        row, cell = np.argwhere(broken)[0]
        raise DataError(f"sample {row + 1}, count {cell + 1}: {counts[row, cell]:g} is not a whole number of units.")
    if not counts.any(axis=1).all():
        raise DataError(f"sample {counts.any(axis=1).argmin() + 1} has no units.")
    return ages, counts.astype(np.int64)


def check_placement(placement: str) -> None:
    if placement not in PLACEMENTS:
        raise ValueError(f"placement must be one of {', '.join(map(repr, PLACEMENTS))}, not {placement!r}.")


def midpoints(ages: Array) -> Array:
    return ages - np.diff(ages, prepend=0) / 2


def benard(rank: Array, units: Values) -> Array:
    """Benard's approximation to the median of the fraction failed at the failure of this rank."""
    return np.asarray((rank - 0.3) / (units + 0.4))


def together(at: Array, end: float, counts: Array) -> Placed:
    """One row for each interval, with all its failures at one age."""
    return Placed(np.broadcast_to(np.append(at, end)[:, None], counts.T.shape), counts.T)


def made_up(ages: Array, counts: Array, placement: str) -> Placed:
    """One row for each failure, in order of age; for Sherwin, one for each interval."""
    if placement == "sherwin":
        return together(ages, ages[-1], counts)
    found, failures = counts[:, :-1].ravel(), counts[:, :-1].sum(axis=1)
    share: Values = 1.0 if placement == "end" else 0.5
    if placement in ("even", "normal"):
        order = np.arange(1, found.sum() + 1) - np.repeat(found.cumsum() - found, found)
        share = order / np.repeat(found + 1, found)
    if placement == "normal":
        share = 0.5 + ndtri(ndtr(-3) + share * (ndtr(3) - ndtr(-3))) / 6
    interval = np.repeat(np.tile(np.arange(len(ages)), len(counts)), found)
    used = np.arange(failures.max() + 1) < failures[:, None]
    table, units = np.full(used.shape, ages[-1]), used.astype(float)
    table[used] = ages[interval] - (1 - share) * np.diff(ages, prepend=0)[interval]
    units[:, -1] = counts[:, -1]
    return Placed(table.T, units.T)


def _one_sample(ages: Values, counts: Values) -> tuple[Array, Array]:
    ages, counts = checked(ages, counts)
    if len(counts) > 1:
        raise DataError(f"counts must be one sample, but it has {len(counts):,} rows.")
    return ages, counts


def place(ages: Values, counts: Values, placement: str = "even") -> LifeData:
    """Make up an exact age for each failure: the paper's "transformed data". The survivors stay at the last age.

    `counts` has the failures found at each inspection, and then the survivors. The d failures of an interval go:

      "end"      all at the inspection that found them;
      "middle"   all at its midpoint;
      "even"     at 1/(d + 1), ..., d/(d + 1) of the way through it;
      "normal"   at those same quantiles of a normal curve that is centred on it and cut off at its ends, 3 standard
                 deviations out;
      "sherwin"  as for "end". Sherwin's rule changes only which are plotted: see `sherwin_points`.

    The paper names the even and normal placements without formulas, so the details of those two are ours.

    >>> place([100, 200], [1, 3, 6], "even").failures
    array([ 50., 125., 150., 175.])
    """
    check_placement(placement)
    at, units = (array[:, 0] for array in made_up(*_one_sample(ages, counts), placement))
    upper = np.append(at[:-1], np.inf)
    return LifeData.from_bounds(at[units > 0], upper[units > 0], units[units > 0])


def sherwin_points(ages: Values, counts: Values) -> tuple[Array, Array]:
    """The ages and the fractions failed for a probability plot with one point an interval, as Sherwin proposed.

    Of each interval's failures only the last is plotted, at the inspection that found it. With i failures so far
    among n units, its fraction is Benard's (i - 0.3) / (n + 0.4). An interval with no failure gives no point.

    >>> ages, fractions = sherwin_points([100, 200, 300], [1, 0, 3, 6])
    >>> ages, fractions.round(3)
    (array([100., 300.]), array([0.067, 0.356]))
    """
    ages, (counts,) = _one_sample(ages, counts)
    found = counts[:-1] > 0
    return ages[found], benard(counts[:-1].cumsum(), counts.sum())[found]
