"""Read (2004), Computational Support for the Study of Lifetime Distribution Characteristics.

His bias formulas are in `bias_reduced`, and his route for right-censored Weibull data in `extreme_value_fit`.
He gives four ways to climb the log-likelihood of a complete Weibull, gamma or lognormal sample, each with its path:

>>> import lifelab as ll
>>> from lifelab.published import read
>>> bearings = ll.load("ball_bearings")
>>> read.fisher_scoring(ll.Weibull(1, 60), bearings).model
Weibull(shape=2.1018, scale=81.875)
"""

from .bias import bias_reduced
from .derivatives import hessian, score
from .extreme_value import extreme_value_fit
from .iterations import fisher_scoring, golden_newton, natural_iteration, newton_raphson

__all__ = [
    "bias_reduced",
    "extreme_value_fit",
    "fisher_scoring",
    "golden_newton",
    "hessian",
    "natural_iteration",
    "newton_raphson",
    "score",
]
