"""Intervals read from the log-likelihood: Wald's from its curvature, the likelihood ratio's from its height."""

from collections.abc import Callable
from typing import Self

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
        extra = None if target.extra is None else target.extra[edge]
        ends[:, edge] = likelihood_ratio(estimates.take(edge), Target(target.family, target.quantity, extra), z)
    return ends


def likelihood_ratio(estimates: Estimates, target: Target, z: Values) -> Array:
    """The least and greatest values of the target among models within z²/2 of the top of the log-likelihood.

    The profile of an arbitrary function is traced with a spring: maximise ℓ - K (u - goal)² / 2, where u is
    the target on its unbounded scale. Wherever that comes to rest is the best model with its value of u.
    """
    size = len(estimates.loglik)
    sample, side = np.tile(np.arange(size), 2), np.repeat([-1.0, 1.0], size)
    both, z = estimates.take(sample), (z + np.zeros(size))[sample]
    with np.errstate(all="ignore"):
        surface, scale = _surface(both), _link(estimates, target)
        ends = target(both.params, sample)
        limits = scale[1](side * np.inf)
        if target.name in both.family.nonnegative_parameters or (scale is LOG and not ends.all()):
            scale = IDENTITY
        if both.family is Weibull3 and target.name == "threshold":
            limits = np.minimum(limits, both.likelihood.rough_sample().first_failure)

        def link(values: Array) -> Array:
            return np.arcsinh(scale[0](values)) if scale is LOGIT else scale[0](values)

        def u(x: Array, rows: Array) -> Array:
            return link(target(surface.params(x, rows), sample[rows]))

        center, error = link(ends), _standard_error(surface, u)
        stiffness = (1e4 if target.name else 100) / error**2
        rest, reached = surface.origin.copy(), u(surface.origin, surface.rows)

        def height(distance: Array, rows: Array) -> tuple[Array, Array]:
            """The square root of the fall at this distance, as a fraction of z; and whether to look no farther."""
            goal = center[rows] + side[rows] * distance * z[rows] * error[rows]
            chosen: list[Array] = [rows, rows]

            def pulled(x: Array, some: Array) -> Array:
                if some is not chosen[0]:
                    chosen[:] = some, rows[some]
                at = chosen[1]
                moved = u(x, at) - reached[at]  # measured from here, the spring's energy stays small
                energy = stiffness[at] * moved * (moved / 2 - (goal[some] - reached[at]))
                return np.where(np.isfinite(energy), surface(x, at) - energy, -np.inf)

            top = maximize(pulled, rest[rows], surface.size[rows], steps=150)
            fall, got = both.loglik[rows] - surface(top.x[None], rows)[0], u(top.x[None], rows)[0]
            lag = np.abs(goal - got) * stiffness[rows] * error[rows]
            sound = (top.found | top.endless | (lag < 10)) & (fall > -1e-6 * surface.size[rows])
            sound &= top.found | (both.family is not Weibull3)  # on its spike, a higher likelihood means nothing
            root = np.where(sound, np.sqrt(2 * np.maximum(fall, 0)) / z[rows], np.nan)
            warm = rows[root < 1.5]
            rest[warm], reached[warm] = top.x[root < 1.5], got[root < 1.5]
            for i, name in enumerate(surface.free):  # on a boundary there is no slope by which to leave it
                if name in both.family.nonnegative_parameters:
                    rest[warm, i] = np.where(np.abs(1 + rest[warm, i]) < 0.01, -0.99, rest[warm, i])
            ends[rows[sound]] = target(surface.final_params(top.x, rows), sample[rows])[sound]
            far = np.abs(got - center[rows]) > (500 if scale is LOG else 1e12 * error[rows] if scale is IDENTITY else 6)
            return np.where(far & (root < 1), np.nan, root), lag > 1e6

        open_ended = _crossing(height, np.flatnonzero((error > 0) & np.isfinite(error + center) & (z > 0)), len(ends))
    return np.where(open_ended, limits, ends).reshape(2, size)


def _crossing(height: Callable[[Array, Array], tuple[Array, Array]], rows: Array, size: int) -> Array:
    """Find where each height, 0 at distance 0, reaches 1, by secants kept in a bracket. Says which never do."""
    near, far, lost = np.zeros(size), np.full(size, np.inf), np.zeros(size, bool)
    distance, before, height_before = np.ones(size), np.zeros(size), np.zeros(size)
    for _ in range(80):
        if not rows.size:
            break
        here = distance[rows]
        value, at_limit = height(here, rows)
        inside = value < 1
        near[rows], far[rows] = np.where(inside, here, near[rows]), np.where(inside, far[rows], here)
        lost[rows] = np.where(inside, lost[rows], np.isnan(value))
        secant = here + (1 - value) * (here - before[rows]) / (value - height_before[rows])
        usable = (secant > near[rows]) & (secant < np.minimum(far[rows], 4 * here))
        distance[rows] = np.where(usable, secant, np.minimum((near[rows] + far[rows]) / 2, 4 * here))
        before[rows], height_before[rows] = here, value
        done = (np.abs(value - 1) < 1e-6) | (inside & at_limit)
        lost[rows[done]] = False
        rows = rows[~done & (far[rows] - near[rows] > np.where(lost[rows], 1e-3, 1e-8) * here)]
    return lost
