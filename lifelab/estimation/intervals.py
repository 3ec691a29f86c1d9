"""Intervals read from the log-likelihood: Wald's from its curvature, the likelihood ratio's from its height."""

from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtri

from .._types import Array, Values
from ..models import Weibull3
from ..table import format_value
from .newton import Objective, maximize, settled_quadratic
from .solve import Estimates
from .surface import Surface, pick, starts
from .target import IDENTITY, LOG, LOGIT, Link, Target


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


def _surface(estimates: Estimates) -> Surface:
    """The surface around the estimates. Coordinates cannot start on a boundary, so those step just inside."""
    family, likelihood, anchor = estimates.family, estimates.likelihood, dict(estimates.params)
    for name in estimates.free:
        edge = estimates.on_boundary(name)
        if edge.any():
            value, typical = anchor[name], starts(family, likelihood, {}, len(edge))[0][name]
            step = np.where(value == 0, typical, -value / 2) * edge
            for _ in range(40):
                anchor[name] = value + step
                steep = edge & ~(likelihood.at(family, anchor) > estimates.loglik - 0.5)
                if not steep.any():
                    break
                step = np.where(steep, step / 3, step)
    return Surface(family, likelihood, anchor, estimates.free)


def _standard_error(surface: Surface, u: Objective) -> Array:
    """The delta method: the change in u over one standard error along each principal axis, added in squares."""
    local = settled_quadratic(surface, surface.origin, surface.size)
    moves = np.moveaxis(local.axes * local.probes[:, None], -1, 0)
    slopes = (u(moves, surface.rows) - u(-moves, surface.rows)).T / (2 * local.probes)
    return np.asarray(np.sqrt((slopes**2 / np.abs(local.curvature)).sum(-1)))


def _link(estimates: Estimates, target: Target) -> Link:
    return target.link(pick(estimates.params, np.zeros(1, int)), estimates.free)


def wald(estimates: Estimates, target: Target, z: float) -> Array:
    """Estimate ± z standard errors, on the scale that keeps both ends in range. Gives an array (2, samples)."""
    with np.errstate(all="ignore"):
        surface, (link, unlink) = _surface(estimates), _link(estimates, target)
        value = target(estimates.params, surface.rows)
        error = _standard_error(surface, lambda x, rows: link(target(surface.params(x, rows), rows)))
        ends = np.where(np.isfinite(error), unlink(link(value) + np.array([[-z], [z]]) * error), value)
    # At a boundary the log-likelihood is not a parabola with its top at the estimate, which Wald's method needs.
    edge = np.flatnonzero(np.any([estimates.on_boundary(name) for name in estimates.free], axis=0))
    if edge.size:
        ends[:, edge] = likelihood_ratio(estimates.take(edge), target.take(edge), z)
    return ends


class _Reading(NamedTuple):
    """Where each spring came to rest."""

    height: Array  # the square root of twice the fall in log-likelihood, over z; NaN if there was no resting place
    lag: Array  # the pull that is left, which is huge if the target can go no farther
    extreme: Array  # whether the target is as good as at the end of its range, for a model that is likely enough


class _Springs:
    """Traces the profile of any function with a spring: maximise ℓ - K (u - goal)² / 2.

    Here u is the target on its unbounded scale. Wherever the spring comes to rest is the best model with its
    value of u. There is one spring for each estimate, which pulls down if its `side` is -1 and up if it is 1.
    """

    def __init__(self, estimates: Estimates, target: Target, scale: Link, side: Array, z: Array) -> None:
        self.estimates, self.target, self.scale, self.side, self.z = estimates, target, scale, side, z
        self.surface = surface = _surface(estimates)
        self.ends = target(estimates.params, surface.rows)  # the target where each spring last came to rest
        self.center, self.error = self._link(self.ends), _standard_error(surface, self._u)
        self.movable = (self.error > 0) & np.isfinite(self.error + self.center) & (z > 0)
        self.stiffness = (1e4 if target.name else 100) / self.error**2
        self.rest, self.reached = surface.origin.copy(), self._u(surface.origin, surface.rows)
        self.floor, self.unbounded = estimates.loglik - z**2 / 2, np.zeros(len(z), bool)
        self.spiked = _has_spike(estimates)

    def _link(self, values: Array) -> Array:
        return np.arcsinh(self.scale[0](values)) if self.scale is LOGIT else self.scale[0](values)

    def _u(self, x: Array, rows: Array) -> Array:
        return self._link(self.target(self.surface.params(x, rows), rows))

    def _pulled(self, goal: Array, rows: Array) -> Objective:
        """The log-likelihood less the spring's energy."""
        chosen = [rows, rows]  # the surface slices its data afresh for each new array of rows, so reuse the array

        def objective(x: Array, some: Array) -> Array:
            if some is not chosen[0]:
                chosen[:] = some, rows[some]
            at = chosen[1]
            loglik, moved = self.surface(x, at), self._u(x, at) - self.reached[at]
            # Measured from where the spring last was, its energy stays small and costs no digits.
            energy = self.stiffness[at] * moved * (moved / 2 - (goal[some] - self.reached[at]))
            if not (self.spiked or np.isfinite(moved).all()):  # a mean, say, can be infinite for a likely model
                self.unbounded[at] |= ((self.side[at] * moved == np.inf) & (loglik > self.floor[at])).any(0)
            return np.where(np.isfinite(energy) & ~self.unbounded[at], loglik - energy, -np.inf)

        return objective

    def _remember(self, x: Array, u: Array, rows: Array) -> None:
        """Start the next pull from here, but off any boundary, where there is no slope by which to leave."""
        may_vanish = [name in self.estimates.family.nonnegative_parameters for name in self.surface.free]
        self.rest[rows], self.reached[rows] = np.where(may_vanish & (np.abs(1 + x) < 0.01), -0.99, x), u

    def pull(self, distance: Array, rows: Array) -> _Reading:
        """Pull each target this many Wald half-widths from its estimate."""
        surface, error, z = self.surface, self.error[rows], self.z[rows]
        goal = self.center[rows] + self.side[rows] * distance * z * error
        top = maximize(self._pulled(goal, rows), self.rest[rows], surface.size[rows], steps=150)
        fall, got = self.estimates.loglik[rows] - surface(top.x[None], rows)[0], self._u(top.x[None], rows)[0]
        lag = np.abs(goal - got) * self.stiffness[rows] * error
        at_rest = top.found if self.spiked else top.found | top.endless | (lag < 10)
        sound = at_rest & (fall > -1e-6 * surface.size[rows])
        height = np.where(sound, np.sqrt(2 * np.maximum(fall, 0)) / z, np.nan)
        self._remember(top.x[height < 1.5], got[height < 1.5], rows[height < 1.5])
        self.ends[rows[sound]] = self.target(surface.final_params(top.x, rows), rows)[sound]
        far = 500 if self.scale is LOG else 6 if self.scale is LOGIT else 1e12 * error
        return _Reading(height, lag, ((np.abs(got - self.center[rows]) > far) & (height < 1)) | self.unbounded[rows])


def _has_spike(estimates: Estimates) -> bool:
    """Whether the likelihood may rise without limit beside the first failure, where its height means nothing."""
    return estimates.family is Weibull3 and "threshold" in estimates.free


def likelihood_ratio(estimates: Estimates, target: Target, z: Values) -> Array:
    """The least and greatest values of the target among models within z²/2 of the top of the log-likelihood."""
    size = len(estimates.loglik)
    sample, side = np.tile(np.arange(size), 2), np.repeat([-1.0, 1.0], size)
    both, each, z = estimates.take(sample), target.take(sample), (z + np.zeros(size))[sample]
    with np.errstate(all="ignore"):
        scale = _link(estimates, target)
        limits = scale[1](side * np.inf)
        if target.name == "threshold" and _has_spike(both):
            limits = np.minimum(limits, both.likelihood.rough_sample().first_failure)
        may_vanish = target.name in both.family.nonnegative_parameters
        if may_vanish or (scale is LOG and not target(estimates.params, np.arange(size)).all()):
            scale = IDENTITY
        springs = _Springs(both, each, scale, side, z)
        lost = _crossing(springs.pull, np.flatnonzero(springs.movable), 2 * size)
        ends, rows = np.where(lost, limits, springs.ends), np.flatnonzero(lost | ~springs.movable)
        if rows.size and _has_spike(both) and target.name != "threshold" and len(both.free) > 1:
            ends[rows] = np.where(side[rows] < 0, *_over_thresholds(both.take(rows), each.take(rows), z[rows]))
    return ends.reshape(2, size)


def _over_thresholds(estimates: Estimates, target: Target, z: Array) -> tuple[Array, Array]:
    """The widest ends over a grid of fixed thresholds, for when a spring slips onto the three-parameter spike.

    The grid stops at the lowest point of the profile between the estimate and the spike.
    """
    sample, best = estimates.likelihood.rough_sample(), estimates.params["threshold"]
    first = sample.first_failure + np.zeros(len(z))
    deepest = 6 + np.clip(np.log(first / np.abs(sample.last_working - first)), 0, 15)
    grid = np.sort(np.vstack([best, -first * np.expm1(-np.linspace(0, deepest, 60))]), axis=0)
    owner = np.tile(np.arange(len(z)), len(grid))
    copies = estimates.take(owner)
    slices = copies.refit(copies.likelihood, threshold=grid.ravel())
    fall = estimates.loglik - slices.loglik.reshape(grid.shape)
    spike = np.logical_or.accumulate((grid > best) & (np.diff(fall, axis=0, prepend=0) < -1e-9))
    rows = np.flatnonzero(~spike & (2 * fall < z**2))
    ends = np.tile(target(estimates.params, np.arange(len(z))), (2, len(grid)))
    if rows.size:
        ends[:, rows] = likelihood_ratio(
            slices.take(rows), target.take(owner[rows]), np.sqrt(z**2 - 2 * fall).flat[rows]
        )
    return ends[0].reshape(grid.shape).min(0), ends[1].reshape(grid.shape).max(0)


def _crossing(height: Callable[[Array, Array], _Reading], rows: Array, size: int) -> Array:
    """Find where each height, 0 at distance 0, reaches 1, by secants kept in a bracket. Says which never do."""
    near, far, lost = np.zeros(size), np.full(size, np.inf), np.zeros(size, bool)
    distance, (before, height_before, last_rise) = np.ones(size), np.zeros((3, size))
    for _ in range(80):
        if not rows.size:
            break
        here = distance[rows]
        value, lag, extreme = height(here, rows)
        inside = value < 1
        near[rows], far[rows] = np.where(inside, here, near[rows]), np.where(inside, far[rows], here)
        lost[rows] = np.where(inside, lost[rows], np.isnan(value))
        secant = here + (1 - value) * (here - before[rows]) / (value - height_before[rows])
        usable = (secant > near[rows]) & (secant < np.minimum(far[rows], 4 * here))
        distance[rows] = np.where(usable, secant, np.minimum((near[rows] + far[rows]) / 2, 4 * here))
        # Far out, rises that keep halving from one leap to the next will never close a gap ten times their size.
        rise = np.abs(value - height_before[rows])
        level = (here > np.maximum(30, 2 * before[rows])) & (
            rise < np.minimum(last_rise[rows] / 2 + 1e-6, (1 - value) / 10)
        )
        never = extreme | (inside & level & (lag < 1))
        before[rows], height_before[rows], last_rise[rows] = here, value, rise
        done = (np.abs(value - 1) < 1e-6) | (inside & (lag > 1e6)) | never
        lost[rows[done]] = never[done]
        rows = rows[~done & (far[rows] - near[rows] > np.where(lost[rows], 1e-3, 1e-8) * here)]
    return lost
