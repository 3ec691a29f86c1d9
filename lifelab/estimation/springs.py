"""How far a function of the model can be pulled before the log-likelihood falls by a given amount."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._types import Array
from ..models import Weibull3
from .likelihood import pick
from .newton import Objective, maximize, settled_quadratic
from .solve import Estimates
from .surface import Surface, starts
from .target import IDENTITY, LOG, LOGIT, Link, Target


def surface_around(estimates: Estimates) -> Surface:
    """The surface around the estimates. Coordinates cannot start on a boundary, so those step just inside."""
    family, likelihood, anchor = estimates.family, estimates.likelihood, dict(estimates.params)
    for name in estimates.free:
        edge = estimates.on_boundary(name)
        if edge.any():
            value, typical = anchor[name], starts(family, likelihood, {}, len(edge))[0][name]
            step = np.where(value == 0, typical, -value / 2) * edge
            top = likelihood.at(family, anchor)
            for _ in range(40):
                anchor[name] = value + step
                steep = edge & ~(likelihood.at(family, anchor) > top - 0.05)
                if not steep.any():
                    break
                step = np.where(steep, step / 3, step)
    return Surface(family, likelihood, anchor, estimates.free)


def standard_error(surface: Surface, u: Objective) -> Array:
    """The delta method: the change in u over one standard error along each principal axis, added in squares."""
    local = settled_quadratic(surface, surface.origin, surface.size)
    moves = np.moveaxis(local.axes * local.probes[:, None], -1, 0)
    slopes = (u(moves, surface.rows) - u(-moves, surface.rows)).T / (2 * local.probes)
    return np.asarray(np.sqrt((slopes**2 / np.abs(local.curvature)).sum(-1)))


class _Reading(NamedTuple):
    """Where each spring came to rest."""

    height: Array  # the square root of twice the fall in log-likelihood, over z; NaN if there was no resting place
    lag: Array  # the pull that is left, which is huge if the target can go no farther
    extreme: Array  # whether the target is as good as at the end of its range, for a model that is likely enough


class Springs:
    """Traces the profile of any function with a spring: maximise ℓ - K (u - goal)² / 2.

    Here u is the target on its unbounded scale. Wherever the spring comes to rest is the best model with its
    value of u. There is one spring for each estimate, which pulls down if its `side` is -1 and up if it is 1.
    """

    def __init__(self, estimates: Estimates, target: Target, scale: Link, side: Array, z: Array) -> None:
        self.estimates, self.target, self.side, self.z = estimates, target, side, z
        self.surface = surface = surface_around(estimates)
        self.ends = target(estimates.params, surface.rows)  # the target where each spring last came to rest
        self.likely = pick(estimates.params, surface.rows)  # the last model there that was above the floor
        self.limits = scale[1](side * np.inf)
        may_vanish = target.name in estimates.family.nonnegative_parameters
        self.scale = IDENTITY if may_vanish or (scale is LOG and not self.ends.all()) else scale
        self.center, self.error = self._link(self.ends), standard_error(surface, self._u)
        self.movable = (self.error > 0) & np.isfinite(self.error + self.center) & (z > 0)
        self.stiffness = (1e4 if target.name else 100) / self.error**2
        self.rest, self.reached = surface.origin.copy(), self._u(surface.origin, surface.rows)
        self.floor, self.unbounded = estimates.loglik - z**2 / 2, np.zeros(len(z), bool)
        self.spiked = has_spike(estimates)
        if self.spiked and target.name != "threshold":  # on a sharp corner of the likelihood no spring can settle
            self.movable &= ~(estimates.on_boundary("threshold") & (estimates.params["threshold"] > 0))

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

    def stretch(self) -> tuple[Array, Array]:
        """Pull each spring down to the floor. Gives the ends, and which of them are open."""
        lost = _crossing(self._pull, np.flatnonzero(self.movable), len(self.z))
        return np.where(lost, self.limits, self.ends), lost

    def _pull(self, distance: Array, rows: Array) -> _Reading:
        """Pull each target this many Wald half-widths from its estimate."""
        surface, error, z = self.surface, self.error[rows], self.z[rows]
        goal = self.center[rows] + self.side[rows] * distance * z * error
        top = maximize(self._pulled(goal, rows), self.rest[rows], surface.size[rows], steps=150)
        fall, got = self.estimates.loglik[rows] - surface(top.x[None], rows)[0], self._u(top.x[None], rows)[0]
        lag = np.abs(goal - got) * self.stiffness[rows] * error
        at_rest = top.found if self.spiked else top.found | (lag < 10) | (top.endless & (2 * fall < z**2))
        sound = at_rest & (fall > -1e-6 * surface.size[rows])
        height = np.where(sound, np.sqrt(2 * np.maximum(fall, 0)) / z, np.nan)
        # A distant rest below the floor may be on another ridge, so it is no place to start from.
        warm = height < np.where(np.abs(top.x - self.rest[rows]).max(-1) < 1, 1.5, 1)
        self._remember(top.x[warm], got[warm], rows[warm])
        params = surface.final_params(top.x, rows)
        self.ends[rows[sound]] = self.target(params, rows)[sound]
        for name in surface.free:
            self.likely[name][rows] = np.where(height < 1 + 1e-5, params[name], self.likely[name][rows])
        far = 500 if self.scale is LOG else 6 if self.scale is LOGIT else 1e12 * error
        return _Reading(height, lag, ((np.abs(got - self.center[rows]) > far) & (height < 1)) | self.unbounded[rows])


def has_spike(estimates: Estimates) -> bool:
    """Whether the likelihood may rise without limit beside the first failure, where its height means nothing."""
    return estimates.family is Weibull3 and "threshold" in estimates.free


def _crossing(height: Callable[[Array, Array], _Reading], rows: Array, size: int) -> Array:
    """Find where each height, 0 at distance 0, reaches 1, by secants kept in a bracket. Says which never do."""
    near, far = np.zeros(size), np.full(size, np.inf)  # the bracket: the height is below 1 at near, and not at far
    distance = np.ones(size)  # the next to try; Wald's interval is the first guess
    before, height_before, last_rise = np.zeros((3, size))  # from the last try
    lost = np.zeros(size, bool)  # the spring found no rest at far, or the height never reaches 1
    low = np.zeros(size, bool)  # the height at near is well short of 1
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
        leapt = here > np.maximum(30, 2 * before[rows])
        level = leapt & (rise < np.minimum(last_rise[rows] / 2 + 1e-6, (1 - value) / 10))
        never = extreme | (inside & level & (lag < 1))
        before[rows], height_before[rows], last_rise[rows] = here, value, rise
        done = (np.abs(value - 1) < 1e-6) | (inside & (lag > 1e6)) | never
        lost[rows[done]] = never[done]
        # A profile has no cliffs, so a leap from well inside to outside is rounding error in an extreme model.
        low[rows] = np.where(inside, value < 0.95, low[rows]) & ~done
        done |= lost[rows] & (far[rows] < 1e-3)  # no resting place, even right beside the estimate
        rows = rows[~done & (far[rows] - near[rows] > np.where(lost[rows], 1e-3, 1e-8) * here)]
    return lost | low
