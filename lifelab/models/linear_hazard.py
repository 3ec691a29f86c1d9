"""The distribution whose hazard is a straight line."""

import numpy as np
from scipy.special import erfcx

from .._types import Values
from ._family import plain
from .lifetime import Lifetime
from .special import normal_excess


class LinearHazard(Lifetime):
    """Chance failures from the first day, plus wear: h(t) = a + 2bt, so H(t) = at + bt². See Farmelo (1970).

    With b = 0 it is an exponential, and with a = 0 a Weibull of shape 2.

    >>> round(LinearHazard(a=0.02, b=0.03).mean(), 4)
    4.7996
    """

    a: float
    b: float

    nonnegative_parameters = ("a", "b")
    _takes_arrays = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if np.any(self.a + self.b == 0):
            raise ValueError("LinearHazard: a and b cannot both be 0, for then nothing ever fails.")

    def hazard(self, t: Values) -> Values:
        return self.a + 2 * self._wear(t)

    def cumulative_hazard(self, t: Values) -> Values:
        return (self.a + self._wear(t)) * t

    def _wear(self, t: Values) -> Values:
        return self.b * np.minimum(t, np.finfo(float).max)  # so that b = 0 gives 0 at an infinite age too

    def mean_residual_life(self, t: Values) -> Values:
        # Complete the square in H. Written with erfcx(x) = exp(x²) erfc(x), nothing overflows as b shrinks.
        now, root = self.hazard(t), 2 * np.sqrt(self.b)
        return np.where(root == 0, np.divide(1, now), np.sqrt(np.pi) / root * erfcx(now / root))

    def std(self) -> Values:
        # E[T²] = (1 - a E[T]) / b cancels badly for small b; this is the same quantity without the subtraction.
        mean, root = self.mean(), np.sqrt(2 * self.b)
        with np.errstate(all="ignore"):
            square = 2 * mean * normal_excess(self.a / root)[0] / root
            return plain(np.where(root == 0, mean, np.sqrt(square - mean**2)))

    def _age_at(self, cumulative: Values) -> Values:
        root = 2 * cumulative / (self.a + np.sqrt(self.a**2 + 4 * self.b * cumulative))
        return np.where((cumulative == 0) | np.isinf(cumulative), cumulative, root)

    @classmethod
    def _resembling(cls, center: Values, spread: Values) -> dict[str, Values]:
        rate = np.exp(-center - np.euler_gamma)
        return {"a": rate / 2, "b": rate**2 / 2}
