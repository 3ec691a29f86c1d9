"""Intervals read from the log-likelihood: Wald's from its curvature, the likelihood ratio's from its height."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import numpy as np
from scipy.special import ndtri

from .._types import Array, Values
from ..models import Exponential, Lognormal, Weibull, Weibull3
from ..table import format_value
from .likelihood import Params, pick
from .solve import Estimates
from .springs import Springs, has_spike, standard_error, surface_around
from .target import Link, Target
from .threshold import at_depth, natural_depth


class Interval(tuple[float, float]):
    """A pair (low, high). `exact` says whether its level holds at any sample size, and `note` gives any caveat."""

    exact: bool
    note: str

    def __new__(cls, ends: Values, exact: bool = False, note: str = "") -> Self:
        interval = super().__new__(cls, map(float, ends))
        vars(interval).update(exact=exact, note=note)
        return interval

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("an Interval cannot be changed.")

    def __repr__(self) -> str:
        low, high = (format_value(end).replace(",", "") for end in self)
        return f"({low}, {high})  {self.note}".rstrip()


def normal_point(level: float) -> float:
    """The z for which a standard normal lies within ±z with this chance."""
    if not 0 < level < 1:
        raise ValueError(f"level is a fraction between 0 and 1, such as 0.95, not {level!r}.")
    return float(ndtri((1 + level) / 2))


def _link(estimates: Estimates, target: Target) -> Link:
    return target.link(pick(estimates.params, np.zeros(1, int)), estimates.free)


def wald(estimates: Estimates, target: Target, z: float) -> Array:
    """Estimate ± z standard errors, on the scale that keeps both ends in range. Gives an array (2, samples)."""
    with np.errstate(all="ignore"):
        surface, (link, unlink) = surface_around(estimates), _link(estimates, target)
        value = target(estimates.params, surface.rows)
        error = standard_error(surface, lambda x, rows: link(target(surface.params(x, rows), rows)))
        ends = np.where(np.isfinite(error), unlink(link(value) + np.array([[-z], [z]]) * error), value)
    # At a boundary the log-likelihood is not a parabola with its top at the estimate, which Wald's method needs.
    edges = [estimates.on_boundary(name) for name in estimates.free]
    if has_spike(estimates):
        edges.append(~(error > 0))  # S(t) before the threshold has no slope, yet a lower threshold would change it
        if target.name == "threshold":
            ends = np.minimum(ends, estimates.likelihood.rough_sample().first_failure)
    edge = np.flatnonzero(np.any(edges, axis=0))
    if edge.size:
        ends[:, edge] = likelihood_ratio(estimates.take(edge), target.take(edge), z)
    return ends


def likelihood_ratio(estimates: Estimates, target: Target, z: Values) -> Array:
    """The least and greatest values of the target among models within z²/2 of the top of the log-likelihood."""
    size = len(estimates.loglik)
    sample, side = np.tile(np.arange(size), 2), np.repeat([-1.0, 1.0], size)
    both, each, z = estimates.take(sample), target.take(sample), (z + np.zeros(size))[sample]
    with np.errstate(all="ignore"):
        scale = _link(estimates, target)
        springs = Springs(both, each, scale, side, z)
        ends, lost = springs.stretch()
        if has_spike(both):
            rows = np.flatnonzero(lost | ~springs.movable)
            if target.name == "threshold":
                ends = np.minimum(ends, both.likelihood.rough_sample().first_failure)
            elif rows.size and len(both.free) > 1:
                ends[rows] = np.where(side[rows] < 0, *_over_thresholds(both.take(rows), each.take(rows), z[rows]))
        elif not target.name and both.family is not Weibull3:
            # A spring cannot move a chance that has rounded to 0 or 1, and in an odd region it may miss a far corner.
            oval = both.family in (Exponential, Weibull, Lognormal)
            rows = np.flatnonzero(~lost & (z > 0) & ~(springs.movable & oval))
            if rows.size:
                ends[rows] = _from_corners(both.take(rows), each.take(rows), scale, side[rows], z[rows], ends[rows])
    return ends.reshape(2, size)


METHODS = {"likelihood": likelihood_ratio, "wald": wald}


def _corners(estimates: Estimates, z: Array) -> Iterator[Params]:
    """Likely models that are far out: at each end of each parameter's interval, and of each boundary's."""
    everyone, side = np.arange(len(z)), np.repeat([-1.0, 1.0], len(z))
    twice = np.tile(everyone, 2)
    for name in estimates.free:
        parameter = Target(estimates.family, name)
        springs = Springs(estimates.take(twice), parameter, _link(estimates, parameter), side, z[twice])
        springs.stretch()
        yield from (pick(springs.likely, half) for half in (everyone, everyone + len(z)))
        if name in estimates.family.nonnegative_parameters and len(estimates.free) > 1:
            edge = estimates.refit(estimates.likelihood, **{name: np.zeros(len(z))})
            room = z**2 - 2 * (estimates.loglik - edge.loglik)
            rows = np.flatnonzero(room > 0)
            for corner in _corners(edge.take(rows), np.sqrt(room[rows])) if rows.size else ():
                models = pick(estimates.params, everyone)
                for key, value in corner.items():
                    models[key][rows] = value
                yield models


def _from_corners(estimates: Estimates, target: Target, scale: Link, side: Array, z: Array, ends: Array) -> Array:
    """Improve on `ends` by pulling again from any corner that beats them."""
    best, beaten = estimates.params, np.zeros(len(z), bool)
    for corner in _corners(estimates, z):
        values = target(corner, np.arange(len(z)))
        better = side * (values - ends) > 1e-6 * np.minimum(np.abs(ends), np.abs(1 - ends))
        best = {name: np.where(better, corner[name], value) for name, value in best.items()}
        ends, beaten = np.where(better, values, ends), beaten | better
    rows = np.flatnonzero(beaten)
    if rows.size and len(estimates.free) > 1:
        start = replace(estimates, params=best).take(rows)
        farther, _ = Springs(start, target.take(rows), scale, side[rows], z[rows]).stretch()
        ends[rows] = side[rows] * np.fmax(side[rows] * ends[rows], side[rows] * farther)
    return ends


def _over_thresholds(estimates: Estimates, target: Target, z: Array) -> tuple[Array, Array]:
    """The widest ends over a grid of fixed thresholds, for when a spring slips onto the three-parameter spike.

    The grid stops at the lowest point of the profile between the estimate and the spike.
    """
    sample, best = estimates.likelihood.rough_sample(), estimates.params["threshold"]
    first = sample.first_failure + np.zeros(len(z))
    deepest = 6 + natural_depth(first, sample.last_working)
    grid = np.sort(np.vstack([best, at_depth(first, np.linspace(0, deepest, 60))]), axis=0)
    owner = np.tile(np.arange(len(z)), len(grid))
    copies = estimates.take(owner)
    slices = copies.refit(copies.likelihood, threshold=grid.ravel())
    profile = slices.loglik.reshape(grid.shape)
    spike = np.logical_or.accumulate((grid > best) & (np.diff(profile, axis=0, prepend=np.inf) > 1e-9))
    room = np.where(spike, 0, z**2 - 2 * (estimates.loglik - profile)).ravel()
    ends, rows = np.tile(target(estimates.params, np.arange(len(z))), (2, len(grid))), np.flatnonzero(room > 0)
    if rows.size:
        ends[:, rows] = likelihood_ratio(slices.take(rows), target.take(owner[rows]), np.sqrt(room[rows]))
    return np.fmin.reduce(ends[0].reshape(grid.shape)), np.fmax.reduce(ends[1].reshape(grid.shape))
