"""From likelihoods to verified maxima, or to the reason why there are none."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from .._types import Array, Values
from ..models import Lifetime, LinearHazard, TruncatedNormal, Weibull, Weibull3
from .existence import Outcome, patterns
from .likelihood import Likelihood, Params, Samples
from .newton import maximize, settled_quadratic
from .shortcuts import shortcut
from .surface import Surface, pick, starts
from .threshold import fit_threshold, shifted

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
        """Whether each estimate of this parameter lies at an end of its range."""
        value = self.params[name]
        edge = (value == 0) & (name in self.family.nonnegative_parameters)
        if self.family is Weibull3 and name == "threshold":
            edge |= value == self.likelihood.rough_sample().first_failure
        return np.asarray(edge & (name in self.free))

    @cached_property
    def covariance(self) -> Array:
        """The inverse of the observed information: 0 for a fixed parameter, and NaN for one on a boundary."""
        names = self.family.parameter_names
        result = np.zeros((len(self.loglik), len(names), len(names)))
        edges = np.stack([self.on_boundary(name) for name in names], axis=-1)
        for edge in np.unique(edges[self.exists], axis=0):
            rows = np.flatnonzero(self.exists & (edges == edge).all(-1))
            inner = np.flatnonzero(np.isin(names, self.free) & ~edge)
            if inner.size:
                result[np.ix_(rows, inner, inner)] = self.take(rows)._inverse_information([names[i] for i in inner])
        result[edges[:, :, None] | edges[:, None, :] | ~self.exists[:, None, None]] = np.nan
        return result

    def _inverse_information(self, free: list[str]) -> Array:
        with np.errstate(all="ignore"):
            surface = Surface(self.family, self.likelihood, self.params, free)
            local = settled_quadratic(surface, surface.origin, surface.size)
            spread = surface.stretch()[..., None] * local.axes / np.sqrt(local.curvature)[:, None]
            return np.asarray(spread @ spread.mT)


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
        method = _weibull3 if family is Weibull3 else _search
        found, loglik[rows], outcome[rows] = method(family, likelihood.take(rows), pick(fixed, rows), rows.size)
        for name in params:
            params[name][rows] = found[name]
    # When a search finds nothing, the layout of the data may still say why.
    one_age = (likelihood.last_working == likelihood.first_failure) & (outcome >= Outcome.ENDLESS)
    forced = np.where((forced == Outcome.FOUND) & one_age & (len(params) > 1), Outcome.ONE_AGE, forced)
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


def _search(family: type[Lifetime], likelihood: Likelihood, fixed: Params, size: int) -> Answer:
    """Climb from the best guess. A user's family may have several peaks, so climb from several."""
    free = [name for name in family.parameter_names if name not in fixed]
    best: Answer | None = None
    for start in starts(family, likelihood, fixed, size, number=1 if family._resembling(0.0, 1.0) else 4):
        surface = Surface(family, likelihood, start, free)
        top = maximize(surface, surface.origin, surface.size)
        far = np.abs(top.x).max(-1) > 20  # still climbing, a factor of 10^9 from where it began
        outcome = np.where(top.found, Outcome.FOUND, np.where(top.endless | far, Outcome.ENDLESS, Outcome.GAVE_UP))
        answer = surface.final_params(top.x, surface.rows), top.value, outcome
        if best is not None:
            margin = 1e-6 * surface.size * (top.found * 1.0 - (best[2] == Outcome.FOUND))  # a tie goes to a true peak
            wins = top.value + margin > best[1]
            params = {name: np.where(wins, value, best[0][name]) for name, value in answer[0].items()}
            answer = params, np.where(wins, top.value, best[1]), np.where(wins, outcome, best[2])
        best = answer
    assert best is not None
    return best
