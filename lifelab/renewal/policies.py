"""When to replace a unit before it fails. Each policy is judged by its long-run cost per unit of time."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from .._types import Array, Values
from ..models import Lifetime
from ..models._family import plain
from ..table import ShownAsTable, Table


@dataclass(frozen=True, repr=False, eq=False)
class Policy(ShownAsTable):
    """A rule for planned replacement, at its best setting.

    `age` is the best age or interval, and is infinite where planned replacement never pays. `cost_rate` is
    the long-run cost per unit of time there, and `baseline` is that of replacing only at failure.
    """

    name: str
    age: float
    cost_rate: float
    baseline: float
    _curve: Callable[[Array], Values]

    @property
    def saving(self) -> float:
        """The fraction of the baseline cost that the policy saves."""
        return 1 - self.cost_rate / self.baseline if self.cost_rate != self.baseline else 0.0

    def cost_at(self, age: Values) -> Values:
        """The cost per unit of time if the policy is run at this age or interval instead of the best."""
        ages = np.asarray(age, dtype=float)
        if not np.all(ages >= 0):
            raise ValueError("a replacement age must be at least 0.")
        with np.errstate(all="ignore"):
            return plain(self._curve(ages))

    def _table(self) -> Table:
        row = [
            self.name,
            self.age if self.age < math.inf else "never",
            self.cost_rate,
            self.baseline,
            f"{self.saving:.1%}",
        ]
        return Table(["policy", "replace at", "cost rate", "if run to failure", "saving"], [row])


def _check(life: Lifetime, **costs: float) -> None:
    if not isinstance(life, Lifetime) or any(map(np.ndim, life.params.values())):
        raise TypeError(f"a policy needs one model, such as fit.model or Weibull(2, 100), not a {type(life).__name__}.")
    for name, cost in costs.items():
        if not 0 < cost < math.inf:
            raise ValueError(f"{name} must be positive and finite, not {cost!r}.")


def age_replacement(life: Lifetime, *, planned_cost: float, failure_cost: float) -> Policy:
    """Replace each unit when it fails or reaches a set age t, whichever comes first. See Read (2004), section 2b.

    `failure_cost` is the whole cost of a failure, the new unit included. The cost rate is

        C(t) = (planned_cost S(t) + failure_cost F(t)) / ∫₀ᵗ S(u) du.

    >>> from lifelab import Weibull
    >>> policy = age_replacement(Weibull(shape=2, scale=2), planned_cost=1, failure_cost=2)
    >>> round(policy.age, 3), round(policy.cost_rate, 3)
    (2.182, 1.091)
    """
    _check(life, planned_cost=planned_cost, failure_cost=failure_cost)
    mean, extra = life.mean(), failure_cost - planned_cost

    def cost(t: Values) -> Values:
        return np.divide(planned_cost + extra * life.cdf(t), _service(life, mean, t))

    def slope(t: Values) -> Values:  # has the sign of C'(t)
        return extra * (life.hazard(t) * _service(life, mean, t) - life.cdf(t)) - planned_cost

    baseline = failure_cost / mean
    age, least = math.inf, baseline
    if extra > 0 and baseline > 0:
        with np.errstate(all="ignore"):
            # Look at ages evenly spread in ln H(t), so that the search follows the model in any unit. It runs
            # from where failures are too rare to matter to where survivors are.
            clock = np.geomspace(min(1e-6, 1e-6 * planned_cost / extra), 30, 400)
            ages = np.r_[life._age_at(clock[0]) / 2, life._age_at(clock)]
            rising = slope(ages) > 0
            for i in np.flatnonzero(~rising[:-1] & rising[1:]):
                root = brentq(
                    lambda t: np.clip(slope(t), -1e300, 1e300), ages[i], ages[i + 1], xtol=1e-14 * ages[i + 1] + 1e-300
                )
                if cost(root) < least * (1 - 1e-12):
                    age, least = root, float(cost(root))
    return Policy("age replacement", age, least, baseline, cost)


def _service(life: Lifetime, mean: float, t: Values) -> Values:
    """The mean time in service of a unit retired at age t: the area under S up to t."""
    if mean < math.inf:
        area = mean - life.integrated_sf(t)
        if np.all((area > 1e-5 * mean) | (t == 0)):
            return area * (t > 0)
    # That difference has lost its digits, so integrate; with u = t exp(-v), the steep start is spread out.
    nodes, weights = np.polynomial.laguerre.laggauss(80)
    direct = t * (life.sf(np.multiply.outer(t, np.exp(-nodes))) @ weights)
    return np.where(np.isinf(t), mean, direct) if mean == math.inf else np.where(area > 1e-5 * mean, area, direct)
