"""From data to estimates, and how far to trust them."""

from . import plans
from .fitting import Fit, fit
from .information import expected_information
from .intervals import Interval
from .likelihood import log_likelihood
from .many import ManyFits, fit_many
from .moments import fit_moments
from .studies import study

__all__ = [
    "Fit",
    "Interval",
    "ManyFits",
    "expected_information",
    "fit",
    "fit_many",
    "fit_moments",
    "log_likelihood",
    "plans",
    "study",
]
