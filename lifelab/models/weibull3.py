"""The three-parameter Weibull distribution."""

import numpy as np

from .._types import Values
from .lifetime import Lifetime
from .weibull import Weibull


class Weibull3(Lifetime):
    """A Weibull life that starts after a failure-free period: T = threshold + Weibull(shape, scale).

    This is equation (1) of Lemon (1975), whose a, b and c are the shape, scale and threshold.

    >>> Weibull3(shape=2, scale=100, threshold=50).sf([50, 150]).round(4)
    array([1.    , 0.3679])
    """

    shape: float
    scale: float
    threshold: float

    nonnegative_parameters = ("threshold",)
    _takes_arrays = True

    @property
    def _excess(self) -> Weibull:
        return Weibull._unchecked(shape=self.shape, scale=self.scale)

    def hazard(self, t: Values) -> Values:
        return self._excess.hazard(t - self.threshold)

    def cumulative_hazard(self, t: Values) -> Values:
        return self._excess.cumulative_hazard(t - self.threshold)

    def log_pdf(self, t: Values) -> Values:
        return self._excess.log_pdf(t - self.threshold)

    def mean_residual_life(self, t: Values) -> Values:
        return self._excess.mean_residual_life(t - self.threshold)

    def std(self) -> Values:
        return self._excess.std()

    def _age_at(self, cumulative: Values) -> Values:
        return self.threshold + self._excess._age_at(cumulative)

    @classmethod
    def _resembling(cls, center: Values, spread: Values) -> dict[str, Values]:
        return {**Weibull._resembling(center, spread), "threshold": np.exp(center - 4 * spread)}
