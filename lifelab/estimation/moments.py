"""The method of moments: choose the model whose mean and standard deviation are the sample's."""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from .._types import Array, Values
from ..errors import DataError, NoEstimateError
from ..lifedata import as_lifedata
from ..models import Exponential, Gamma, Lifetime, LinearHazard, Lognormal, TruncatedNormal, Weibull, Weibull3
from .likelihood import Params
from .solve import checked


def fit_moments(family: type[Lifetime], data: Values) -> Lifetime:
    """Match the mean and the variance (divisor n - 1) of a complete sample; for `Weibull3`, the skewness too.

    >>> from lifelab import load
    >>> fit_moments(Gamma, load("ball_bearings"))
    Gamma(shape=3.7108, rate=0.051382)
    """
    checked(family, None)
    data = as_lifedata(data)
    if not data.is_complete:
        raise DataError("moments need every life to be known exactly, and these data are censored. Use fit.")
    lives = data.failures
    if family is Exponential:
        return Exponential(lives.mean())
    if np.ptp(lives) == 0:
        raise NoEstimateError(f"every life is {lives[0]:g}, so there is no spread to match. Fit an Exponential.")
    mean, std = lives.mean(), lives.std(ddof=1)
    params = _weibull3(lives) if family is Weibull3 else matching(family, mean, std / mean)
    if np.isnan(list(params.values())).any():
        what = (
            "skewness with a threshold of at least 0"
            if family is Weibull3
            else f"ratio of spread to mean, {std / mean:.3g}"
        )
        raise NoEstimateError(f"no {family.__name__} has this sample's {what}. Use fit, which can end on a boundary.")
    return family(**params)


def _root(f: Callable[..., Array], low: float, high: float, *args: Values) -> Array:
    result = find_root(f, (low, high), args=args)
    return np.where(result.success, result.x, np.nan)


def matching(family: type[Lifetime], mean: Values, ratio: Values) -> Params:
    """The parameters with this mean and this ratio of standard deviation to mean; NaN where there are none."""
    if family is Gamma:
        return {"shape": ratio**-2, "rate": ratio**-2 / mean}
    if family is Lognormal:
        return {"mu": np.log(mean) - np.log1p(ratio**2) / 2, "sigma": np.sqrt(np.log1p(ratio**2))}
    # For the others, one number settles the ratio, and the unit of time then settles the mean.
    forms: dict[type[Lifetime], tuple[Callable[[Array, Values], Params], float, float]] = {
        Weibull: (lambda x, unit: {"shape": np.exp(x), "scale": unit}, -4, 13),
        LinearHazard: (lambda x, unit: {"a": (1 - x) / unit, "b": x / unit**2}, 0, 1),
        TruncatedNormal: (lambda x, unit: {"mu": np.sinh(x) * unit, "sigma": unit}, -9, 30),
    }
    if family not in forms:
        raise ValueError(
            f"moment estimates are built in only for the seven families, not for {family.__name__}. Use fit."
        )
    form, low, high = forms[family]

    def mismatch(x: Array, ratio: Array) -> Array:
        life = family._unchecked(**form(x, np.ones_like(x)))
        return np.asarray(np.log(life.std() / life.mean() / ratio))

    with np.errstate(all="ignore"):
        x = _root(mismatch, low, high, ratio)
        return form(x, mean / family._unchecked(**form(x, np.ones_like(x))).mean())


def _weibull3(lives: Array) -> Params:
    def mismatch(log_shape: Array) -> Array:
        first, second, third = (Weibull._unchecked(shape=np.exp(log_shape) / k, scale=1.0).mean() for k in (1, 2, 3))
        skewness = (third - 3 * first * second + 2 * first**3) / (second - first**2) ** 1.5
        return np.asarray(skewness - np.mean((lives - lives.mean()) ** 3) / lives.std() ** 3)

    unit = Weibull._unchecked(shape=np.exp(_root(mismatch, -2.5, 6)), scale=1.0)
    scale = lives.std(ddof=1) / unit.std()
    threshold = lives.mean() - scale * unit.mean()
    return {"shape": np.asarray(unit.shape), "scale": scale, "threshold": np.where(threshold >= 0, threshold, np.nan)}
