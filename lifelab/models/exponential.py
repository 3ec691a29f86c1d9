"""The exponential distribution."""

import numpy as np

from .._types import Values
from .lifetime import Lifetime


class Exponential(Lifetime):
    """A unit that does not age: h(t) = 1 / scale, and `scale` is the mean life.

    >>> round(Exponential(scale=1000).sf(1000), 4)
    0.3679
    """

    scale: float

    _takes_arrays = True

    def hazard(self, t: Values) -> Values:
        return np.where(np.isnan(t), t, 1 / self.scale)

    def cumulative_hazard(self, t: Values) -> Values:
        return t / self.scale

    def mean_residual_life(self, t: Values) -> Values:
        return np.where(np.isnan(t), t, self.scale)

    def std(self) -> Values:
        return self.scale

    def _age_at(self, cumulative: Values) -> Values:
        return self.scale * cumulative

    @classmethod
    def _resembling(cls, center: Values, spread: Values) -> dict[str, Values]:
        return {"scale": np.exp(center + np.euler_gamma)}
