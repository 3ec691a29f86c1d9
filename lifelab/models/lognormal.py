"""The lognormal distribution."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from .._types import Values
from ._family import plain
from .lifetime import Lifetime
from .special import normal_hazard


class Lognormal(Lifetime):
    """A life whose natural logarithm is normal: S(t) = 1 - Φ((ln t - mu) / sigma).

    The median is exp(mu). The hazard rises from 0, peaks, and falls back. See Read (2004), section 6a.

    >>> life = Lognormal(mu=0, sigma=1)
    >>> round(life.mean(), 3), round(life.std(), 3)
    (1.649, 2.161)
    """

    mu: float
    sigma: float

    real_parameters = ("mu",)
    _takes_arrays = True

    def _z(self, t: Values) -> Values:
        return (np.log(t) - self.mu) / self.sigma

    def hazard(self, t: Values) -> Values:
        return np.where((t == 0) | np.isinf(t), 0.0, normal_hazard(self._z(t)) / (self.sigma * t))

    def cumulative_hazard(self, t: Values) -> Values:
        return 0.0 - log_ndtr(-self._z(t))

    def log_pdf(self, t: Values) -> Values:
        return np.where(t == 0, -np.inf, -(self._z(t) ** 2) / 2 - np.log(t) - np.log(self.sigma * np.sqrt(2 * np.pi)))

    def mean_residual_life(self, t: Values) -> Values:
        z = self._z(t)
        young = self.mean() * np.exp(log_ndtr(self.sigma - z) - log_ndtr(-z)) - t  # Read's (6.13), divided by S
        old = t * (normal_hazard(z) / normal_hazard(z - self.sigma) - 1)  # the same, with exp(-z²/2) cancelled
        return np.where(np.isinf(t), np.inf, np.where(z > self.sigma, old, young))

    def mean(self) -> Values:
        with np.errstate(over="ignore"):
            return plain(np.exp(self.mu + self.sigma**2 / 2))

    def std(self) -> Values:
        with np.errstate(over="ignore"):
            return plain(self.mean() * np.sqrt(np.expm1(self.sigma**2)))

    def _age_at(self, cumulative: Values) -> Values:
        return np.exp(self.mu - self.sigma * ndtri_exp(-cumulative))

    @classmethod
    def _resembling(cls, center: Values, spread: Values) -> dict[str, Values]:
        return {"mu": center, "sigma": spread}
