"""Fit a family to failures seen through a window, when nobody knows how old the units were as it opened."""

import warnings
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass

import numpy as np

from .._types import Array, Seed, Values
from ..errors import AccuracyWarning, NoEstimateError
from ..estimation.existence import Outcome, explain
from ..estimation.fitting import Fit
from ..estimation.likelihood import Likelihood, Samples
from ..estimation.plans import Plan, whole_number
from ..estimation.solve import Estimates, checked, solve
from ..lifedata import WindowData
from ..models import Lifetime
from .first_wait import log_chances
from .lattice import Lattice
from .process import RenewalProcess, checked_starts


def fit_window(
    family: type[Lifetime], window: WindowData, *, start: Values, fixed: dict[str, float] | None = None
) -> Fit:
    """Find the member of a family under which a window's record is most likely. Kumar (1988) posed this problem.

    `start` is how long the sockets had run, from new, when the window opened: one number, or one for each socket.
    Use `math.inf` for steady state, but only if they are several mean lives old. A socket with failures at
    y₁ < ... < yₖ in a window of length w contributes

        g(y₁) f(y₂ - y₁) ... f(yₖ - yₖ₋₁) S(w - yₖ),

    where g is the density of the forward recurrence time at `start`. One with no failure contributes the chance that
    this time exceeds w. With every parameter `fixed`, the result's `loglik` is the log-likelihood of that model.

    With few whole lives the likelihood can have several peaks, one for each wave of failures that the window might
    have caught. For the built-in families of two parameters they are compared; intervals describe the highest.
    A bootstrap fits each simulated window in turn, so give it a few hundred `runs`. A family with a threshold is
    slow to fit unless `start` is 0 or infinite.

    >>> from lifelab import Exponential, WindowData
    >>> window = WindowData(failures=[[1400], [], [600, 1700]], length=4000)
    >>> fit_window(Exponential, window, start=10_000).model
    Exponential(scale=4000)
    """
    held = checked(family, fixed)
    if not isinstance(window, WindowData):
        raise TypeError(f"fit_window needs a WindowData, not a {type(window).__name__}. For ordinary lives, use fit.")
    if any(map(np.ndim, held.values())):
        raise ValueError("each fixed parameter must be one number. For many values, use fit.profile.")
    window._refuse_ties()
    likelihood = WindowLikelihood(window, checked_starts(start, len(window)))
    if not likelihood.failures[0] and len(held) < len(family.parameter_names):
        raise NoEstimateError(
            "no socket failed in the window, so the likelihood keeps rising as the lives are made longer.\n"
            "Watch for longer, or watch more sockets."
        )
    estimates = _highest_peak(solve(family, likelihood, held), likelihood, held)
    if estimates.outcome[0]:
        raise _no_estimate(estimates.outcome[0], family, likelihood, estimates.free)
    fit = WindowFit(window, estimates, likelihood.start)
    with np.errstate(all="ignore"):
        error = abs(likelihood(fit.model, fineness=2)[0] - fit.loglik)
    if error > 1e-3 + 1e-6 * len(window):
        message = f"the log-likelihood may be out by {error:.1g}: {fit.model!r} is too sharp for the grid."
        warnings.warn(message, AccuracyWarning, stacklevel=2)
    return fit


class WindowLikelihood(Likelihood):
    """A window's record, cut into first waits, whole lives and unfinished lives."""

    size = 1
    hint: Array | None = None  # some lives like those of the model from which a search should start

    def __init__(self, window: WindowData, start: Array) -> None:
        self.start, self.length = start, window.length
        socket, begins, ends, failed = window._stretches()
        first = begins == 0
        self.whole, self.unfinished = (ends - begins)[~first & failed], (ends - begins)[~first & ~failed]
        self.waits, self.failed = ends[first], failed[first]

        # Equal records are worked out once, and sockets whose starts are within a factor of 2 share a grid.
        records, count = np.unique(np.c_[start[socket[first]], self.waits, self.failed], axis=0, return_counts=True)
        with np.errstate(divide="ignore"):
            octave = np.floor(np.log2(records[:, 0]))
        self.groups = [(*records[octave == value].T, count[octave == value]) for value in np.unique(octave)]

    @property
    def failures(self) -> Array:
        return np.array([self.failed.sum() + len(self.whole)])

    def __call__(self, model: Lifetime, fineness: float = 1) -> Array:
        total = model.log_pdf(self.whole).sum() - model.cumulative_hazard(self.unfinished).sum()
        lattice = Lattice(model)
        if not (np.isfinite(total) and 0 < lattice.median < np.inf and 0 < lattice.width < np.inf):
            return np.array([-np.inf])
        with warnings.catch_warnings(action="ignore", category=AccuracyWarning):  # a search may step anywhere
            for start, wait, failed, count in self.groups:
                total += count @ log_chances(lattice, start, wait, failed > 0, fineness)
        return np.array([total])

    def rough_sample(self) -> Samples:
        if self.hint is not None:
            return Samples(self.hint[None], self.hint[None], np.ones((1, len(self.hint))))
        # Pretend that each unit found at the opening was the original, or else about one mean life old.
        ages = np.minimum(self.start, self.length.sum() / max(self.failures[0], 1)) + self.waits
        lower = np.r_[ages, self.whole, self.unfinished]
        failed = np.r_[self.failed, np.ones(len(self.whole)), np.zeros(len(self.unfinished))]
        return Samples(lower[None], np.where(failed, lower, np.inf)[None], np.ones((1, len(lower))))


@dataclass(frozen=True, repr=False, eq=False)
class WindowFit(Fit):
    """A fit whose bootstrap watches a simulated fleet through the same windows."""

    _start: Array

    def _simulate(self, plan: Plan | None, runs: int, rng: Seed) -> Iterator[Likelihood]:
        if plan is not None:
            raise ValueError("a window is simulated with its own start and length, so it takes no plan.")
        whole_number("runs", runs, least=20)
        process, generator = RenewalProcess(self.model), np.random.default_rng(rng)
        for _ in range(runs):
            window = process.simulate(self.data.length, len(self.data), start=self._start, rng=generator)
            likelihood = WindowLikelihood(window, self._start)
            likelihood.hint = getattr(self._estimates.likelihood, "hint", None)
            yield likelihood


def _highest_peak(best: Estimates, likelihood: WindowLikelihood, held: dict[str, Values]) -> Estimates:
    """Look for a higher peak than the one found.

    Parts that wear sharply fail in waves. With few whole lives to go by, the window may have caught the first wave
    of long lives or a later wave of shorter ones, and each reading has its own peak.
    """
    family, middle = best.family, np.median(likelihood.start + likelihood.length / 2)
    waves = middle < np.inf and likelihood.start.any() and len(likelihood.whole) < 5
    if not waves or len(best.free) != 2 or len(family.parameter_names) != 2:
        return best
    center, spread = np.meshgrid(np.log(middle / np.arange(1.0, 8.1, 0.25)), [0.07, 0.16])
    center, spread = center.reshape(-1, 1), spread.reshape(-1, 1)
    with np.errstate(all="ignore"):
        guesses = family._resembling(center, spread)
        if guesses is None:
            return best
        heights = likelihood.at(family, guesses)[:, 0]
    for i in np.argsort(-heights)[:4]:
        if heights[i] > np.nan_to_num(best.loglik[0], nan=-np.inf) - 0.2 * likelihood.failures[0]:
            other = copy(likelihood)
            other.hint = np.exp(center[i] + spread[i] * np.array([-1.2, 0, 1.2]))
            rival = solve(family, other, held)
            if rival.loglik[0] > np.nan_to_num(best.loglik[0], nan=heights.max()) + 1e-6:
                best = rival
    return best


def _no_estimate(outcome: int, family: type[Lifetime], likelihood: WindowLikelihood, free: list[str]) -> Exception:
    if outcome != Outcome.ENDLESS:
        return explain(outcome, family, likelihood.rough_sample())
    name = next((name for name in ("threshold", "shape", "sigma") if name in free), free[0])
    evidence = f"The window holds {likelihood.failures[0]:,} failure(s) and {len(likelihood.whole):,} whole life(s)."
    if not len(likelihood.whole):
        evidence = "No socket failed twice, so the window holds no whole life to show how much the lives vary."
    return NoEstimateError(
        f"the {family.__name__} likelihood has no peak: it keeps rising, or stays level, as a parameter runs towards "
        f"an end of its range. {evidence}\nWatch for longer, find the units' ages and use window.with_ages(ages), "
        f'or fix the {name} with fixed={{"{name}": ...}}.'
    )
