"""Intervals and tests from pivots: functions of estimate and truth whose distribution is known. Lemon (1975), Table I.

Where a family only slides and stretches, on the axis of t or of ln t, the pivots are

    estimated stretch / stretch     and     (estimated position - position) / estimated stretch.

Setting each to its value in one simulated test, and solving for the truth, gives one candidate model. The
quantiles of a target over many candidates bound it.
"""

from collections.abc import Callable, Iterator
from functools import cache

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from .._types import Array, Seed
from ..models import Exponential, Gamma, Lognormal, Weibull, Weibull3
from .bootstrap import gather, refits, simulate, with_estimates
from .existence import Outcome
from .intervals import Interval, normal_point
from .likelihood import Likelihood, Params, Samples
from .plans import Plan
from .solve import Estimates, solve
from .target import Target


class Pivot:
    """The pivotal distribution of one target, for one fit and plan."""

    def __init__(self, estimates: Estimates, target: Target, plan: Plan, runs: int, rng: Seed) -> None:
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
        self.seen = self._estimate(estimates.likelihood) if self.sliding else estimates.params
        if not np.isfinite(self.seen["shape" if self.sliding else free[0]]).all():
            self.seen = estimates.params
        self.caveats = [] if plan._by_count else ["the censoring is by the clock"]
        if self.shape_unknown and not self.inverted:
            self.caveats.append("the estimated shape stands in for the true one")
        if not target.name and len(free) > 1 and not self._moves_with_the_axis():
            self.caveats.append("this function is not a quantile or a survival probability")
        self.lost = ""

    def _estimate(self, samples: Likelihood) -> Params:
        """Refit. A threshold held at or above 0 would not slide with the data, so let it go far below."""
        if not self.sliding:
            return self.estimates.refit(samples).params
        assert isinstance(samples, Samples)
        first = np.nan_to_num(samples.first_failure, posinf=0.0)
        scale_known = "scale" in self.estimates.fixed
        reach = 10 * self.estimates.params["scale"] if scale_known else 100 * np.abs(samples.last_working - first)
        shift = (reach - first)[:, None]
        lower = np.where(samples.lower > 0, np.maximum(samples.lower + shift, 0), 0)
        entry = None if samples.entry is None else np.where(samples.entry > 0, np.maximum(samples.entry + shift, 0), 0)
        fixed = {name: self.estimates.params[name] for name in self.estimates.fixed}
        moved = solve(Weibull3, Samples(lower, samples.upper + shift, samples.count, entry), fixed)
        # On the spike the shape heads below 1, so in rank those samples come before all that have an estimate.
        shape = np.where(moved.outcome == Outcome.SPIKE, -np.inf, moved.params["shape"])
        return {**moved.params, "shape": shape, "threshold": moved.params["threshold"] - shift[:, 0]}

    def _tests(self, truth: Params) -> Iterator[Likelihood]:
        life = self.estimates.family(**{name: value[0] for name, value in truth.items()})
        return simulate(life, self.plan, self.runs, self.seed)

    def _moves_with_the_axis(self) -> bool:
        """Whether the target is an age or a chance that keeps its order under every slide and stretch."""
        if self.sliding or self.estimates.family is Gamma:
            return self.estimates.family is Gamma or self._is_quantile_or_chance(lambda p: p["scale"] * 1.7)
        return self._is_quantile_or_chance(lambda p: p["sigma"] * 1.7 if "sigma" in p else p["shape"] * 1.7)

    def _is_quantile_or_chance(self, stretched: Callable[[Params], Array]) -> bool:
        family, params = self.estimates.family, self.estimates.params
        name = "scale" if self.sliding else "sigma" if family is Lognormal else "shape"
        other = {**params, name: stretched(params)}
        one, two = (family._unchecked(**{k: v[0] for k, v in p.items()}) for p in (params, other))
        first, second = self.target(params)[0], self.target(other)[0]
        same = [(one.cdf(first), two.cdf(second))]
        if 0 < first < 1 and 0 < second < 1:
            same += [(one.quantile(first), two.quantile(second)), (one.quantile(1 - first), two.quantile(1 - second))]
        return any(abs(a - b) < 1e-7 * min(a, abs(1 - a) or 1) for a, b in same)

    def _candidates(self) -> Array:
        hat = self.seen
        if self.sliding:  # simulate where the real data lie, which is where a plan's clock was set
            truth = (
                {**hat, "threshold": np.maximum(hat["threshold"], 0)} if self.plan._by_count else self.estimates.params
            )
            star, self.lost = with_estimates(gather([self._estimate(test) for test in self._tests(truth)]))
            scale = hat["scale"] * truth["scale"] / star["scale"]
            threshold = hat["threshold"] - (star["threshold"] - truth["threshold"]) * hat["scale"] / star["scale"]
            shape = hat["shape"] * truth["shape"] / star["shape"]
            values = self.target({"shape": shape, "scale": scale, "threshold": threshold})
            return np.maximum(values, 0) if self.target.name else values
        star, self.lost = refits(self.estimates, self._tests(hat))
        return self.target(_solved_for_truth(self.estimates, hat, hat, star))

    def _chance_of_more(self, shape: float) -> float:
        """If this were the shape, the chance of an estimate above ours. It depends on no other parameter."""
        truth = {**self.estimates.params, "shape": np.array([shape])}
        if not self.sliding:  # keep the mean, so that a plan's clock censors about as much
            truth["rate"] = truth["rate"] * shape / self.estimates.params["shape"]
        shapes = gather([self._estimate(test) for test in self._tests(truth)])["shape"]
        return float(np.sum(shapes > self.seen["shape"]) / max(1, np.sum(~np.isnan(shapes))))

    def interval(self, z: float) -> Interval:
        tails = ndtr(np.array([-z, z]))
        with np.errstate(all="ignore"):
            ends = (
                self._inversion(tails)
                if self.inverted
                else np.quantile(self._candidates(), tails, method="inverted_cdf")
            )
        return Interval(ends, exact=not self.caveats, note=self.note)

    def _inversion(self, tails: Array) -> list[float]:
        """Lemon's inversion: the shapes under which our estimate would be a low and a high quantile."""
        chance = cache(lambda log_shape: self._chance_of_more(np.exp(log_shape)))
        center, ends = float(np.log(self.seen["shape"][0])), []
        for tail in tails:
            side, near = (1 if chance(center) < tail else -1), center
            for far in center + side * np.array([0.5, 1, 2, 4, 7]):
                if side * (chance(far) - tail) >= 0:
                    ends.append(np.exp(brentq(lambda s, tail=tail: chance(s) - tail, near, far, xtol=2e-3)))
                    break
                near = far
            else:
                ends.append(np.inf if side > 0 else 0.0)
        return ends

    def p_value(self, value: float) -> float:
        """Twice the smaller tail: below 1 - level just when the value lies outside the interval."""
        with np.errstate(all="ignore"):
            if self.inverted:
                below = self._chance_of_more(value)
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
                ends[:, row] = Pivot(estimates.take(np.array([row])), target, plan, 1000, rng).interval(
                    normal_point(level)
                )
    return ends
