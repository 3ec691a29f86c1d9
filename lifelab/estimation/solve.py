"""From likelihoods to verified maxima, or to the reason why there are none."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .._types import Array, Values
from ..models import Lifetime, LinearHazard, TruncatedNormal, Weibull, Weibull3
from .existence import Outcome, collapsed, patterns
from .likelihood import Likelihood, Params, Samples
from .newton import maximize, settled_quadratic
from .shortcuts import shortcut
from .surface import Surface, pick, starts
from .threshold import corners, fit_threshold, shifted

Answer = tuple[Params, Array, Array]  # parameters, log-likelihoods and outcomes


@dataclass(frozen=True)
class Estimates:
    """One family fitted to each of several samples. Where there is no estimate, the numbers are NaN."""

    family: type[Lifetime]
    likelihood: Likelihood
    fixed: tuple[str, ...]
    params: Params
    loglik: Array
    outcome: Array

    @property
    def free(self) -> list[str]:
        return [name for name in self.family.parameter_names if name not in self.fixed]

    @property
    def exists(self) -> Array:
        return np.asarray(self.outcome == Outcome.FOUND)

    def take(self, rows: Array) -> Self:
        chosen = {"params": pick(self.params, rows), "loglik": self.loglik[rows], "outcome": self.outcome[rows]}
        return replace(self, likelihood=self.likelihood.take(rows), **chosen)  # type: ignore[arg-type]

    def refit(self, likelihood: Likelihood, **fixed: Values) -> "Estimates":
        """Fit the same family again, with the same parameters fixed and perhaps more."""
        return solve(self.family, likelihood, {**{name: self.params[name] for name in self.fixed}, **fixed})

    def on_boundary(self, name: str) -> Array:
        """Whether each estimate of this parameter lies at an end of its range, or on a corner of the likelihood."""
        value = self.params[name]
        edge = (value == 0) & (name in self.family.nonnegative_parameters)
        if self.family is Weibull3 and name == "threshold":
            sample = self.likelihood.rough_sample()
            edge |= (value == sample.first_failure) | (value[:, None] == corners(sample)).any(-1)
        return np.asarray(edge & (name in self.free))

    @cached_property
    def covariance(self) -> Array:
        """The inverse of the observed information: 0 for a fixed parameter, and NaN for one on a boundary."""
        with np.errstate(over="ignore", invalid="ignore"):
            return np.asarray(self._root @ self._root.mT)

    @property
    def standard_errors(self) -> Array:
        """The roots of the covariance's diagonal, found without squaring, for a parameter may be as small as 1e-200."""
        return np.hypot.reduce(np.abs(self._root), axis=-1)

    @cached_property
    def _root(self) -> Array:
        """Matrices R for which the covariance is R Rᵀ, with a row of NaN for a parameter that has none."""
        names = self.family.parameter_names
        result = np.zeros((len(self.loglik), len(names), len(names)))
        edges = np.stack([self.on_boundary(name) for name in names], axis=-1)
        for edge in np.unique(edges[self.exists], axis=0):
            rows = np.flatnonzero(self.exists & (edges == edge).all(-1))
            inner = np.flatnonzero(np.isin(names, self.free) & ~edge)
            if inner.size:
                result[np.ix_(rows, inner, inner)] = self.take(rows)._inner_root([names[i] for i in inner])
        result[edges | ~self.exists[:, None]] = np.nan
        return result

    def _inner_root(self, free: list[str]) -> Array:
        likelihood, params = self.likelihood, self.params
        if self.family is Weibull3 and "threshold" in free and isinstance(likelihood, Samples):
            # A threshold very near the first failure must move in steps that suit the gap, so move age 0 up close.
            origin = np.maximum(2 * params["threshold"] - likelihood.first_failure, 0)
            likelihood, params = shifted(likelihood, origin), {**params, "threshold": params["threshold"] - origin}
        with np.errstate(all="ignore"):
            surface = Surface(self.family, likelihood, params, free)
            local = settled_quadratic(surface, surface.origin, surface.size)
            return np.asarray(surface.stretch()[..., None] * local.axes / np.sqrt(local.curvature)[:, None])


def checked(family: type[Lifetime], fixed: dict[str, Values] | None) -> dict[str, Values]:
    """Check what a user asked to fit, and return the fixed parameters."""
    if not (isinstance(family, type) and issubclass(family, Lifetime)):
        raise TypeError(f"the first argument must be a family, such as ll.Weibull with no brackets, not {family!r}.")
    if family.__abstractmethods__ or not family.parameter_names:
        raise TypeError(
            f"{family.__name__} needs parameters, a hazard and a cumulative_hazard before it can be fitted."
        )
    for name in fixed or {}:
        if name not in family.parameter_names:
            raise ValueError(
                f"{family.__name__} has no parameter {name!r}; it has {', '.join(family.parameter_names)}."
            )
    return {name: family._checked(name, value) for name, value in (fixed or {}).items()}


def solve(family: type[Lifetime], likelihood: Likelihood, fixed: dict[str, Values], *, quick: bool = True) -> Estimates:
    """Maximise each likelihood. An array of fixed values with a single sample gives a profile."""
    size = max([likelihood.size, *map(np.size, fixed.values())])
    held = {name: value + np.zeros(size) for name, value in fixed.items()}
    with np.errstate(all="ignore"):  # a search may step anywhere; what is not finite is turned down
        params, loglik, outcome = _answer(family, likelihood, held, size, quick)
    if outcome.any():
        params = {name: held.get(name, np.where(outcome, np.nan, value)) for name, value in params.items()}
        loglik = np.where(outcome, np.nan, loglik)
    return Estimates(family, likelihood, tuple(fixed), {n: params[n] for n in family.parameter_names}, loglik, outcome)


def _answer(family: type[Lifetime], likelihood: Likelihood, fixed: Params, size: int, quick: bool = True) -> Answer:
    outcome = np.zeros(size, int)
    if len(fixed) == len(family.parameter_names):
        return fixed, likelihood.at(family, fixed), outcome
    if not isinstance(likelihood, Samples):
        return _search(family, likelihood, fixed, size)

    known = shortcut(family, likelihood, fixed) if quick else None
    if known is not None and np.isfinite(known[1]).all():
        return *known, outcome
    params, loglik = known or ({name: np.full(size, np.nan) for name in family.parameter_names}, np.full(size, np.nan))
    forced = patterns(family, likelihood) + outcome
    if not fixed:
        outcome = forced.copy()
        if family is TruncatedNormal:  # near its exponential limit it is a linear hazard
            level = _answer(LinearHazard, likelihood, {}, size)[0]["b"] == 0
            outcome[level & (outcome == Outcome.FOUND)] = Outcome.EXPONENTIAL_LIMIT

    rows = np.flatnonzero(~np.isfinite(loglik) & (outcome == Outcome.FOUND))
    if rows.size:
        method = _weibull3 if family is Weibull3 else _sketched_search if quick else _search
        found, loglik[rows], outcome[rows] = method(family, likelihood.take(rows), pick(fixed, rows), rows.size)
        for name in params:
            params[name][rows] = found[name]
    if len(params) - len(fixed) > 1:
        outcome[(outcome == Outcome.FOUND) & collapsed(likelihood, loglik)] = Outcome.ENDLESS
    # When a search finds nothing, the layout of the data may still say why.
    unexplained = (forced == Outcome.FOUND) & (outcome >= Outcome.ENDLESS) & (len(params) > 1)
    if unexplained.any():
        one_age = Outcome.ONE_AGE * (likelihood.last_working == likelihood.first_failure)
        forced = np.where(unexplained, one_age if fixed else patterns(Weibull, likelihood), forced)
    return params, loglik, np.where((outcome >= Outcome.SPIKE) & (forced != Outcome.FOUND), forced, outcome)


def _weibull3(family: type[Lifetime], samples: Samples, fixed: Params, size: int) -> Answer:
    def two_parameters(past: Samples, held: Params) -> Answer:
        params, loglik, outcome = _answer(Weibull, past, held, past.size)
        return {name: np.where(outcome, np.nan, value) for name, value in params.items()}, loglik, outcome

    if "threshold" not in fixed:
        return fit_threshold(samples, fixed, size, two_parameters)
    possible = fixed["threshold"] < samples.first_failure
    others = {name: value for name, value in fixed.items() if name != "threshold"}
    params, loglik, outcome = two_parameters(shifted(samples, fixed["threshold"] * possible), others)
    return {**params, **fixed}, loglik, np.where(possible, outcome, Outcome.ENDLESS)


def _sketched_search(family: type[Lifetime], samples: Samples, fixed: Params, size: int) -> Answer:
    """Search a sketch of a large sample. The sample itself is then needed only for the last step or two."""
    if (sketch := samples.sketch()) is not None:
        params, _, outcome = _search(family, sketch, fixed, size)
        free = [name for name in params if name not in fixed]
        if not outcome.any() and all(params[name].all() for name in free):  # a climb cannot leave a boundary
            params, loglik, outcome, moved = _climb(family, samples, params, free)
            if not outcome.any() and (moved < 0.1).all():
                return params, loglik, outcome
    return _search(family, samples, fixed, size)


def _search(family: type[Lifetime], likelihood: Likelihood, fixed: Params, size: int) -> Answer:
    """Climb from the best guess. A user's family may have several peaks, so climb from several."""
    free = [name for name in family.parameter_names if name not in fixed]
    guesses = starts(family, likelihood, fixed, size, number=1 if family._resembling(0.0, 1.0) else 4)
    start = {name: np.concatenate([guess[name] for guess in guesses]) for name in family.parameter_names}
    copies = likelihood.take(np.tile(np.arange(size), len(guesses))) if len(guesses) > 1 else likelihood
    params, loglik, outcome, moved = _climb(family, copies, start, free)
    margin = 1e-7 * np.maximum(copies.failures, 1) * (outcome == Outcome.FOUND)  # a tie goes to a true peak
    best = (loglik + margin).reshape(-1, size).argmax(0) * size + np.arange(size)
    params, loglik, outcome = pick(params, best), loglik[best], outcome[best]

    # Coordinates that suited the start may mislead far from it, so lay them out afresh and climb again.
    rows = np.flatnonzero(((outcome != Outcome.FOUND) | (moved[best] > 3)) & np.isfinite(loglik))
    doubtful = rows
    for _ in range(4):
        if not rows.size:
            break
        before = outcome[rows]
        anchor = pick(params, rows)
        for name in set(free) & set(family.nonnegative_parameters):  # coordinates cannot start on a boundary
            anchor[name] = np.where(anchor[name] == 0, start[name][best[rows]] * 1e-4, anchor[name])
        further, loglik[rows], after, moved = _climb(family, likelihood.take(rows), anchor, free)
        # A peak that cannot be found again from on top of it was only rounding error on level ground.
        outcome[rows] = np.where((after == Outcome.GAVE_UP) & (before != Outcome.GAVE_UP), Outcome.ENDLESS, after)
        for name in free:
            params[name][rows] = further[name]
        rows = rows[np.where(after == Outcome.FOUND, moved > 3, before != Outcome.ENDLESS)]
    rows = doubtful[outcome[doubtful] == Outcome.FOUND]
    if rows.size:
        outcome[rows] = _second_look(family, likelihood.take(rows), pick(params, rows), free)
    return params, loglik, outcome


def _second_look(family: type[Lifetime], likelihood: Likelihood, top: Params, free: list[str]) -> Array:
    """The outcome for each supposed peak: it must be level, and fall away by more than rounding error could explain.

    On a very narrow ridge a climb may use differences so short that it takes rounding error for curvature.
    Here they are first given time to settle.
    """
    surface = Surface(family, likelihood, top, free)
    local = settled_quadratic(surface, surface.origin, surface.size)
    bends_down = local.curvature[:, 0] > 1e-7 * surface.size
    level = (local.slope**2 / local.curvature).sum(-1) < 1e-5 * surface.size
    on_boundary = np.any([top[name] == 0 for name in free], axis=0)  # where these coordinates cannot move
    return np.select(
        [on_boundary, ~bends_down, ~level], [Outcome.FOUND, Outcome.ENDLESS, Outcome.GAVE_UP], Outcome.FOUND
    )


def _climb(
    family: type[Lifetime], likelihood: Likelihood, start: Params, free: list[str]
) -> tuple[Params, Array, Array, Array]:
    """One climb from each start. The last array is how far each went."""
    surface = Surface(family, likelihood, start, free)
    top = maximize(surface, surface.origin, surface.size, steps=100)
    moved = np.abs(top.x).max(-1)
    far = moved > 20  # still climbing, a factor of 10^9 from where it began
    if not top.found.all():  # or stopped only because the formulas overflow just ahead
        around = top.x + 0.01 * np.concatenate([np.eye(len(free)), -np.eye(len(free))])[:, None]
        oldest = likelihood.rough_sample().last_working[:, None]
        survivor = Samples(oldest, oldest + np.inf, np.ones_like(oldest))
        survival = survivor.at(family, surface.params(around, surface.rows))
        blocked = np.isinf(surface(around, surface.rows)).any(0) & np.isfinite(top.value)
        far |= blocked & ((moved > 2) | np.isinf(survival).any(0))
    outcome = np.where(top.found, Outcome.FOUND, np.where(top.endless | far, Outcome.ENDLESS, Outcome.GAVE_UP))
    return surface.final_params(top.x, surface.rows), top.value, outcome, moved
