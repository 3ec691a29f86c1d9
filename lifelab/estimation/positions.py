"""Probability paper: where each failure goes on it, and the straight line through the points."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from .._types import Array, Values
from ..errors import NoEstimateError
from ..models import Exponential, Lifetime, Lognormal, Weibull
from .risk import inexact, informative, risk_table
from .slots import turnbull


class Paper(NamedTuple):
    """The ruling on which a family's F(t) is a straight line."""

    height: Callable[[Values], Values]
    fraction: Callable[[Values], Values]  # the inverse of height
    log_age: bool


_PAPERS: dict[type[Lifetime], Paper] = {
    Weibull: Paper(lambda p: np.log(-np.log1p(-p)), lambda y: -np.expm1(-np.exp(y)), True),
    Lognormal: Paper(ndtri, ndtr, True),
    Exponential: Paper(lambda p: -np.log1p(-p), lambda y: -np.expm1(-y), False),
}


def paper_of(family: type[Lifetime]) -> Paper:
    if not isinstance(family, type) or family not in _PAPERS:
        name = getattr(family, "__name__", family)
        raise ValueError(f"there is probability paper for ll.Weibull, ll.Lognormal and ll.Exponential, not for {name}.")
    return _PAPERS[family]


def plotting_positions(data: Values) -> tuple[Array, Array]:
    """The ages and the fractions failed at which to plot the failures: Benard's (rank - 0.3) / (n + 0.4).

    With m units at risk, a failure raises the rank by (n + 1 - previous rank) / (m + 1), which is Johnson's
    adjustment for survivors. It serves for late entry too, for units that reach the first entry age.

    If some failures are left- or interval-censored, there is one point for each step of Turnbull's estimate.
    A step at an exact age takes the rank n F. A step over an interval is plotted at its end, at F itself,
    and is left out if that is 1.

    >>> from lifelab import LifeData
    >>> ages, fractions = plotting_positions(LifeData(failures=[10, 30], right=[20, 40]))
    >>> ages, fractions.round(3)
    (array([10., 30.]), array([0.159, 0.462]))
    """
    data = informative(data)
    units = len(data)
    if inexact(data).any():
        estimate = turnbull(data)
        starts, ages = estimate.intervals.T
        failed = 1 - estimate.sf(ages)
        fractions = np.where(starts == ages, (units * failed - 0.3) / (units + 0.4), failed)
        return ages[fractions < 1], np.maximum.accumulate(fractions[fractions < 1])
    ages, at_risk, failures = risk_table(data)
    running = np.repeat(at_risk + np.cumsum(failures) - failures, failures) - np.arange(failures.sum())  # ties in turn
    ranks = (units + 1) * -np.expm1(-np.cumsum(np.log1p(1 / running)))  # Johnson's rule, as a product
    return np.repeat(ages, failures), (ranks - 0.3) / (units + 0.4)


def rank_regression(family: type[Lifetime], data: Values, errors_in: str = "age") -> Lifetime:
    """The model whose line on probability paper is nearest the plotting positions, by least squares.

    `errors_in="age"` measures the misses along the age axis (X on Y), and `"fraction"` up the paper (Y on X).
    The family is Weibull, Lognormal or Exponential; the last one's line goes through the origin.

    >>> from lifelab import load
    >>> round(rank_regression(Weibull, load("ball_bearings")).shape, 2)
    2.25
    """
    paper = paper_of(family)
    if errors_in not in ("age", "fraction"):
        raise ValueError(f'errors_in must be "age" or "fraction", not {errors_in!r}.')
    ages, fractions = plotting_positions(data)
    if len(np.unique(ages)) < len(family.parameter_names):
        raise NoEstimateError(
            f"a line on this paper needs points at {len(family.parameter_names)} or more different ages, and the data "
            f"give {len(np.unique(ages))}. With few failures or none, try weibayes."
        )
    if informative(data).entry.min() > 0:
        raise NoEstimateError(
            "every unit entered late, so the fraction that failed earlier is unknown, and with it the height of "
            "every point. Use fit, which allows for this."
        )
    y = paper.height(fractions)
    if family is Exponential:
        x = ages / ages[-1]
        return Exponential(ages[-1] * (x @ y / (y @ y) if errors_in == "age" else x @ x / (x @ y)))
    x = np.log(ages)
    (xx, xy), (_, yy) = np.cov(x, y)
    spread = xy / yy if errors_in == "age" else xx / xy
    center = x.mean() - spread * y.mean()
    return Weibull(1 / spread, np.exp(center)) if family is Weibull else Lognormal(center, spread)
