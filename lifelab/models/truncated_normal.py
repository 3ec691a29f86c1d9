"""The normal distribution, cut off at age 0."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from .._types import Values
from ._family import plain
from .lifetime import Lifetime
from .special import normal_excess, normal_hazard


class TruncatedNormal(Lifetime):
    """A normal life, given that it is positive: S(t) = Φ((mu - t) / sigma) / Φ(mu / sigma).

    `mu` and `sigma` belong to the normal before it is cut, so mu may be negative. The hazard rises
    towards a straight line, which is why Farmelo (1970) used it to estimate a linear hazard.

    >>> round(TruncatedNormal(mu=4, sigma=3).mean(), 4)
    4.5414
    """

    mu: float
    sigma: float

    real_parameters = ("mu",)
    _takes_arrays = True

    def hazard(self, t: Values) -> Values:
        return normal_hazard((t - self.mu) / self.sigma) / self.sigma

    def cumulative_hazard(self, t: Values) -> Values:
        start, step = -self.mu / self.sigma, t / self.sigma
        first, last = normal_hazard(start), normal_hazard(start + step)
        usual = log_ndtr(-start) - log_ndtr(-start - step)
        # That difference cancels in two cases: when the cut lies in the normal's tail, and at very young ages.
        cut_in_tail = step * (start + step / 2) + np.log(last / first)
        simpson = step * (first + 4 * normal_hazard(start + step / 2) + last) / 6
        young = step * np.maximum(1, -start) < 0.01
        return np.where(young, simpson, np.where(start > 0, cut_in_tail, usual))

    def mean_residual_life(self, t: Values) -> Values:
        return self.sigma * normal_excess((t - self.mu) / self.sigma)[0]

    def std(self) -> Values:
        with np.errstate(all="ignore"):
            return plain(self.sigma * np.sqrt(normal_excess(np.divide(-self.mu, self.sigma))[1]))

    def _age_at(self, cumulative: Values) -> Values:
        age = self.mu - self.sigma * ndtri_exp(log_ndtr(self.mu / self.sigma) - cumulative)
        for _ in range(2):  # Newton's method restores the digits that subtracting from mu lost
            age = np.maximum(age, 0)
            age = age - np.nan_to_num(np.divide(self.cumulative_hazard(age) - cumulative, self.hazard(age)))
        return np.where(cumulative == 0, 0.0, age)

    @classmethod
    def _resembling(cls, center: Values, spread: Values) -> dict[str, Values]:
        return {"mu": np.exp(center), "sigma": np.exp(center) * np.expm1(spread)}
