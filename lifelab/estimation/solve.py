"""From likelihoods to verified maxima, or to the reason why there are none."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .._types import Array, Values
from ..models import Lifetime, LinearHazard, TruncatedNormal, Weibull, Weibull3
from .existence import Outcome, collapsed, patterns, with_reasons
from .likelihood import Answer, Likelihood, Params, Samples, pick
from .newton import settled_quadratic
from .search import search, sketched_search
from .shortcuts import shortcut
from .surface import Surface
from .threshold import corners, fit_threshold, shifted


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
        likelihood, params = self.likelihood.take(rows), pick(self.params, rows)
        return replace(self, likelihood=likelihood, params=params, loglik=self.loglik[rows], outcome=self.outcome[rows])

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
    """Maximise each likelihood. An array of fixed values with a single sample gives a profile.

    With `quick=False` there are no shortcuts and no sketches, which is how the tests check both.
    """
    size = max([likelihood.size, *map(np.size, fixed.values())])
    held = {name: value + np.zeros(size) for name, value in fixed.items()}
    with np.errstate(all="ignore"):  # a search may step anywhere; what is not finite is turned down
        params, loglik, outcome = _answer(family, likelihood, held, size, quick)
    if outcome.any():
        params = {name: held.get(name, np.where(outcome, np.nan, value)) for name, value in params.items()}
        loglik = np.where(outcome, np.nan, loglik)
    return Estimates(family, likelihood, tuple(fixed), {n: params[n] for n in family.parameter_names}, loglik, outcome)


def _answer(family: type[Lifetime], likelihood: Likelihood, fixed: Params, size: int, quick: bool = True) -> Answer:
    """Take a shortcut if there is one, set aside the samples that can have no estimate, and search for the rest."""
    outcome, free = np.zeros(size, int), len(family.parameter_names) - len(fixed)
    if not free:
        return fixed, likelihood.at(family, fixed), outcome
    if not isinstance(likelihood, Samples):
        return search(family, likelihood, fixed, size)

    known = shortcut(family, likelihood, fixed) if quick else None
    if known is not None and np.isfinite(known[1]).all():
        return *known, outcome
    params, loglik = known or ({name: np.full(size, np.nan) for name in family.parameter_names}, np.full(size, np.nan))

    layout = np.broadcast_to(patterns(family, likelihood), size)
    if not fixed:  # with a parameter fixed, the same layout may well have an estimate
        outcome = layout.copy()
        if family is TruncatedNormal:  # near its exponential limit it is a linear hazard
            level = _answer(LinearHazard, likelihood, {}, size)[0]["b"] == 0
            outcome[level & (outcome == Outcome.FOUND)] = Outcome.EXPONENTIAL_LIMIT

    rows = np.flatnonzero(~np.isfinite(loglik) & (outcome == Outcome.FOUND))
    if rows.size:
        method = _weibull3 if family is Weibull3 else sketched_search if quick else search
        found, loglik[rows], outcome[rows] = method(family, likelihood.take(rows), pick(fixed, rows), rows.size)
        for name in params:
            params[name][rows] = found[name]
    if free > 1:
        outcome[(outcome == Outcome.FOUND) & collapsed(likelihood, loglik)] = Outcome.ENDLESS
    return params, loglik, with_reasons(outcome, layout, family, likelihood, any_fixed=bool(fixed))


def _weibull3(family: type[Lifetime], samples: Samples, fixed: Params, size: int) -> Answer:
    """Past any threshold the lives are plain Weibull, so every fit comes down to fits of two parameters."""

    def two_parameters(past: Samples, held: Params) -> Answer:
        params, loglik, outcome = _answer(Weibull, past, held, past.size)
        return {name: np.where(outcome, np.nan, value) for name, value in params.items()}, loglik, outcome

    if "threshold" not in fixed:
        return fit_threshold(samples, fixed, size, two_parameters)
    possible = fixed["threshold"] < samples.first_failure
    others = {name: value for name, value in fixed.items() if name != "threshold"}
    params, loglik, outcome = two_parameters(shifted(samples, fixed["threshold"] * possible), others)
    return {**params, **fixed}, loglik, np.where(possible, outcome, Outcome.ENDLESS)
