"""Lifetime distributions: `Lifetime`, and one file for each family."""

from .exponential import Exponential
from .gamma import Gamma
from .lifetime import Lifetime
from .linear_hazard import LinearHazard
from .lognormal import Lognormal
from .special import gamma_sf_derivatives
from .truncated_normal import TruncatedNormal
from .weibull import Weibull
from .weibull3 import Weibull3

__all__ = [
    "Exponential",
    "Gamma",
    "Lifetime",
    "LinearHazard",
    "Lognormal",
    "TruncatedNormal",
    "Weibull",
    "Weibull3",
    "gamma_sf_derivatives",
]
