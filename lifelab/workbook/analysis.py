"""The standard analysis of one sample, which the report and `lifelab fit` both show."""

import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from .._types import Seed, Values
from ..errors import AccuracyWarning, NoEstimateError
from ..estimation import Fit, compare, fit
from ..estimation.comparison import Comparison
from ..estimation.intervals import normal_point
from ..estimation.risk import inexact, informative, last_seen
from ..estimation.target import Quantity
from ..lifedata import LifeData, as_lifedata
from ..models import Exponential, Gamma, Lifetime, Lognormal, Weibull
from ..renewal import Policy, age_replacement
from ..renewal.uncertainty import PolicyUncertainty, policy_uncertainty

CLOSE = 2  # a gap in AIC that the data cannot be said to decide
FEW = 20  # failures, below which large-sample intervals run narrow


class Estimate(NamedTuple):
    """A number and the ends of its interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Analysis:
    """All the numbers, and none of the words. `shape` is the Weibull's, whichever family was chosen."""

    data: LifeData
    level: float
    comparison: Comparison
    fit: Fit
    by_aic: bool
    parameters: Mapping[str, Estimate]
    b10: Estimate
    mean_life: Estimate
    shape: Estimate | None
    costs: Mapping[str, float]
    policies: Mapping[type[Lifetime], Policy]
    decision: PolicyUncertainty | None

    @property
    def family(self) -> type[Lifetime]:
        """The chosen family."""
        return type(self.fit.model)

    @property
    def rivals(self) -> list[type[Lifetime]]:
        """The other families whose AIC is less than the chosen one's, or within 2 of it."""
        close = [family for family, found in self.comparison.fits.items() if found.aic <= self.fit.aic + CLOSE]
        return [family for family in close if family is not self.family]

    @property
    def oldest(self) -> float:
        """The greatest age at which anything was observed."""
        return float(last_seen(informative(self.data)).max())

    @property
    def wear(self) -> str:
        """Whether wear is "established", "not established" or "ruled out", by the interval for the Weibull shape."""
        if self.shape is None or self.shape.low <= 1 <= self.shape.high:
            return "not established"
        return "established" if self.shape.low > 1 else "ruled out"

    @property
    def schedule(self) -> Policy | None:
        """The policy to advise, if wear is established and planned replacement saves at least 1 %."""
        if self.decision and self.wear == "established" and self.decision.policy.saving >= 0.01:
            return self.decision.policy
        return None


def count_failures(data: LifeData) -> int:
    """How many units failed, whether or not the exact age is known."""
    return int(data.count[np.isfinite(data.upper)].sum())


def b10(life: Lifetime) -> Values:
    """The age by which a tenth have failed."""
    return life.quantile(0.1)


def analyse(
    data: Values,
    *,
    family: type[Lifetime] | None = None,
    planned_cost: float | None = None,
    failure_cost: float | None = None,
    level: float = 0.95,
    rng: Seed = 0,
) -> Analysis:
    """Compare the usual families, fit the chosen one with intervals and, given the costs, find when to replace.

    >>> from lifelab import load
    >>> analyse(load("ball_bearings")).wear
    'established'
    """
    data, costs = as_lifedata(data), _costs(planned_cost, failure_cost)
    normal_point(level)
    if family is not None and not (isinstance(family, type) and issubclass(family, Lifetime)):
        raise ValueError(f"family must be one such as ll.Weibull, or None to choose by AIC, not {family!r}.")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", AccuracyWarning)  # the fit's notes say the same, among the cautions
        comparison = compare(data, [Exponential, Weibull, Gamma, Lognormal, family or Weibull], rng=rng)
        if family is None and not comparison.fits:
            raise NoEstimateError(f"no family has an estimate: {comparison.reasons[Exponential]}")
        # Fitting again raises the family's own reason for having no estimate.
        chosen = comparison.best if family is None else comparison.fits.get(family) or fit(family, data)

        def estimate(quantity: Quantity) -> Estimate:
            value = chosen.params[quantity] if isinstance(quantity, str) else float(quantity(chosen.model))
            return Estimate(value, *chosen.interval(quantity, level))

        fits = comparison.fits if costs else {}
        return Analysis(
            data=data,
            level=level,
            comparison=comparison,
            fit=chosen,
            by_aic=family is None,
            parameters=MappingProxyType({name: estimate(name) for name in chosen.params}),
            b10=estimate(b10),
            mean_life=estimate(lambda life: life.mean()),
            shape=_shape(comparison.fits[Weibull], level, rng) if Weibull in comparison.fits else None,
            costs=MappingProxyType(costs),
            policies=MappingProxyType({kind: age_replacement(found.model, **costs) for kind, found in fits.items()}),
            decision=policy_uncertainty(chosen, age_replacement, level=level, **costs) if costs else None,
        )


def _costs(planned: float | None, failure: float | None) -> dict[str, float]:
    if planned is None and failure is None:
        return {}
    if planned is None or failure is None:
        raise ValueError("a replacement age needs both planned_cost and failure_cost. Give both, or neither.")
    costs = {"planned_cost": planned, "failure_cost": failure}
    age_replacement(Exponential(1), **costs)  # refuses a bad cost before any slow work
    return costs


def _shape(weibull: Fit, level: float, rng: Seed) -> Estimate:
    """The Weibull shape, with the interval that decides whether wear is established.

    From a few failures the estimate runs high, and the likelihood interval would too often find wear where there
    is none. The pivotal interval allows for that, so the wider of the two is taken at each end.
    """
    data, (low, high) = weibull.data, weibull.interval("shape", level)
    if count_failures(data) < FEW and len(data) <= 1000 and not inexact(data).any():
        with suppress(ValueError):  # not every pattern of censoring can be simulated
            ends = weibull.interval("shape", level, "pivotal", rng=rng)
            low, high = min(low, ends[0]), max(high, ends[1])
    return Estimate(weibull.params["shape"], low, high)
