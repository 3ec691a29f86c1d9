"""Intervals and tests from pivots: functions of estimate and truth whose distribution is known. Lemon (1975), Table I.

Where a family only slides and stretches, on the axis of t or of ln t, the pivots are

    estimated stretch / stretch     and     (estimated position - position) / estimated stretch.

Setting each to its value in one simulated test, and solving for the truth, gives one candidate model. The
quantiles of a target over many candidates bound it.

With the threshold and the shape both unknown, Lemon's ratios depend on the shape, and he puts its estimate in
its place. That covers too seldom, and many simulated tests have no estimate. So here the threshold has
a pivot of its own, which needs only two-parameter fits, and the shape has his inversion. An exact level
is a share of all tests, including those with no estimate. Among the rest it can be a little more or less.
"""

from collections.abc import Iterator

import numpy as np
from scipy.special import ndtr

from .._types import Array, Seed
from ..models import Exponential, Gamma, Lognormal, Weibull, Weibull3
from .bootstrap import gather, refits, simulate, with_estimates
from .intervals import Interval, normal_point
from .inversion import Inversion
from .likelihood import Likelihood, Params
from .plans import Plan, whole_number
from .sliding import matching_thresholds, past_threshold, slide_freely
from .solve import Estimates
from .target import IDENTITY, Target


class Pivot:
    """The pivotal distribution of one target, for one fit and plan."""

    def __init__(self, estimates: Estimates, target: Target, plan: Plan, runs: int, rng: Seed) -> None:
        whole_number("runs", runs, least=20)
        family, free = estimates.family, estimates.free
        self.estimates, self.target, self.plan, self.runs = estimates, target, plan, runs
        self.seed = int(np.random.default_rng(rng).integers(2**63))
        self.sliding = family is Weibull3 and "threshold" in free
        self.shape_unknown = (self.sliding or family is Gamma) and "shape" in free
        if family not in (Exponential, Weibull, Weibull3, Lognormal, Gamma) or (
            family is Gamma and self.shape_unknown and (target.name != "shape" or "rate" not in free)
        ):
            raise ValueError(
                f'{family.__name__} has no pivot for this quantity. Use method="likelihood" or "bootstrap".'
            )
        self.inverted = self.shape_unknown and target.name == "shape"
        self.seen = estimates.params
        if self.sliding and (self.inverted or not self.shape_unknown):
            freed = self._estimate(estimates.likelihood)
            self.seen = freed if np.isfinite(freed["shape"] + freed["threshold"]).all() else self.seen
        self.caveats = self._caveats()
        self.lost = "Tests with no estimate count as giving the least shape." if self.sliding and self.inverted else ""

    def _caveats(self) -> list[str]:
        """The reasons why the level is not exact."""
        name, free = self.target.name, self.estimates.free
        caveats = [] if self.plan._by_count else ["the censoring is by the clock"]
        if self.shape_unknown and name not in ("shape", "threshold"):
            caveats.append("this quantity has no pivot while the shape and threshold are both unknown")
        elif self.shape_unknown and name == "threshold" and "scale" not in free:
            caveats.append("with a known scale the interval errs on the wide side")
        elif not name and len(free) > 1 and not self._moves_with_the_axis():
            caveats.append("this function is not a quantile or a survival probability")
        return caveats

    def _estimate(self, samples: Likelihood) -> Params:
        if self.sliding:
            return slide_freely(self.estimates, samples.rough_sample())
        return self.estimates.refit(samples).params

    def _tests(self, truth: Params) -> Iterator[Likelihood]:
        life = self.estimates.family(**{name: value[0] for name, value in truth.items()})
        return simulate(life, self.plan, self.runs, self.seed)

    def _moves_with_the_axis(self) -> bool:
        """Whether the target is an age or a chance that keeps its order under every slide and stretch."""
        family, params = self.estimates.family, self.estimates.params
        name = "scale" if self.sliding else "sigma" if family is Lognormal else "shape"
        other = {**params, name: params[name] * 1.7}  # a quantile, or a chance, is the same one for any other model
        one, two = (family._unchecked(**{k: v[0] for k, v in p.items()}) for p in (params, other))
        first, second = self.target(params)[0], self.target(other)[0]
        same = [(one.cdf(first), two.cdf(second))]
        if 0 < first < 1 and 0 < second < 1:
            same += [(one.quantile(first), two.quantile(second)), (one.quantile(1 - first), two.quantile(1 - second))]
        return any(abs(a - b) < 1e-7 * min(a, abs(1 - a) or 1) for a, b in same)

    def _candidates(self) -> Array:
        estimates, hat = self.estimates, self.seen
        if not self.sliding:
            star, self.lost = refits(estimates, self._tests(hat))
            return self.target(_solved_for_truth(estimates, hat, hat, star))
        values = self.target(self._by_matching() if self.shape_unknown else self._by_sliding())
        # The truth lies within these limits, so cutting an interval back to them loses no coverage.
        least = -np.inf if self.target.link(estimates.params, estimates.free) is IDENTITY else 0
        most = estimates.likelihood.rough_sample().first_failure if self.target.name == "threshold" else np.inf
        return np.clip(values, least, most)

    def _by_sliding(self) -> Params:
        """Candidates for a known shape, from Lemon's pivots."""
        hat, truth = self.seen, self.estimates.params  # simulate where the data lie, for a plan's clock was set there
        star, self.lost = with_estimates(gather([self._estimate(test) for test in self._tests(truth)]))
        stretch = hat["scale"] / star["scale"]
        threshold = hat["threshold"] - (star["threshold"] - truth["threshold"]) * stretch
        return {"shape": hat["shape"], "scale": truth["scale"] * stretch, "threshold": threshold}

    def _by_matching(self) -> Params:
        """Candidates for an unknown shape: each run's pivot picks a threshold, and the rest follows as if known."""
        estimates, truth = self.estimates, self.estimates.params
        if self.plan._by_count:  # any model will do, and this one loses no digits
            truth = {"shape": np.ones(1), "scale": truth["scale"], "threshold": np.zeros(1)}
        fits = [past_threshold(estimates, test.rough_sample(), truth["threshold"]) for test in self._tests(truth)]
        star, self.lost = with_estimates(gather(fits))
        threshold, hat = matching_thresholds(estimates, star["pivot"])
        drawn = {**_solved_for_truth(estimates, hat, truth, star), "threshold": threshold}
        return drawn | {name: truth[name] for name in estimates.fixed}

    def _inversion(self) -> Inversion:
        def tests(shape: float) -> Iterator[Likelihood]:
            truth = {**self.estimates.params, "shape": np.array([shape])}
            if not self.sliding:  # keep the mean, so that a plan's clock censors about as much
                truth["rate"] = truth["rate"] * shape / self.estimates.params["shape"]
            return self._tests(truth)

        ordered = self.sliding and self.plan._by_count and not self.estimates.fixed
        return Inversion(tests, lambda test: self._estimate(test)["shape"], self.seen["shape"][0], self.runs, ordered)

    def interval(self, z: float) -> Interval:
        tails = ndtr(np.array([-z, z]))
        with np.errstate(all="ignore"):
            if self.inverted:
                return Interval(self._inversion().ends(tails), exact=not self.caveats, note=self.note)
            ends = np.quantile(self._candidates(), tails, method="inverted_cdf")
        note = self.note
        if self.target.name == "threshold" and ends[1] == 0:
            note += " The data lean to a threshold below 0."
        return Interval(ends, exact=not self.caveats, note=note)

    def p_value(self, value: float) -> float:
        """Twice the smaller tail: below 1 - level just when the value lies outside the interval."""
        with np.errstate(all="ignore"):
            if self.inverted:
                below = self._inversion().chance_of_more(value)
                above = 1 - below
            else:
                candidates = self._candidates()
                below, above = float(np.mean(candidates <= value)), float(np.mean(candidates >= value))
        return min(1.0, 2 * (min(below, above) * self.runs + 1) / (self.runs + 1))

    @property
    def note(self) -> str:
        kind = f"Approximate: {', and '.join(self.caveats)}." if self.caveats else "Exact but for simulation error."
        return f"{kind} {self.lost}".rstrip()


def _solved_for_truth(estimates: Estimates, hat: Params, truth: Params, star: Params) -> Params:
    """The models that stand to the estimate `hat` as `truth` stands to each of its own estimates `star`."""
    drawn = {name: hat[name] * (truth[name] / star[name]) if name in estimates.free else hat[name] for name in hat}
    if estimates.family is Lognormal:
        drawn["mu"] = hat["mu"] - (star["mu"] - truth["mu"]) * hat["sigma"] / star["sigma"]
    elif estimates.family in (Weibull, Weibull3):
        drawn["scale"] = hat["scale"] * (truth["scale"] / star["scale"]) ** (star["shape"] / hat["shape"])
    return drawn


def pivotal_ends(estimates: Estimates, target: Target, plan: Plan, level: float, rng: np.random.Generator) -> Array:
    """Pivotal intervals for many samples, as an array (2, samples). Where it is exact, they share their simulations."""
    ends, rows = np.full((2, len(estimates.loglik)), np.nan), np.flatnonzero(estimates.exists)
    for group in np.array_split(rows, 1 + len(rows) // 200) if rows.size else []:
        first = Pivot(estimates.take(group[:1]), target, plan, 2000, rng)
        if plan._by_count and not (first.sliding or first.shape_unknown or estimates.fixed):
            star, _ = refits(first.estimates, first._tests(first.seen))
            hat = {name: value[group, None] for name, value in estimates.params.items()}
            values = target(_solved_for_truth(estimates, hat, first.seen, star))
            ends[:, group] = np.quantile(values, [(1 - level) / 2, (1 + level) / 2], axis=1, method="inverted_cdf")
        else:
            for row in group:
                pivot = Pivot(estimates.take(np.array([row])), target, plan, 1000, rng)
                ends[:, row] = pivot.interval(normal_point(level))
    return ends
