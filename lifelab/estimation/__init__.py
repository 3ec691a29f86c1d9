"""From data to estimates, and how far to trust them."""

from . import plans
from .comparison import compare
from .distance import ks_distance
from .fitting import Fit, fit
from .information import expected_information
from .intervals import Interval
from .known_shape import weibayes
from .likelihood import log_likelihood
from .many import ManyFits, fit_many
from .moments import fit_moments
from .nesting import likelihood_ratio_test
from .positions import plotting_positions, rank_regression
from .product_limit import kaplan_meier, nelson_aalen
from .slots import turnbull
from .studies import study

__all__ = [
    "Fit",
    "Interval",
    "ManyFits",
    "compare",
    "expected_information",
    "fit",
    "fit_many",
    "fit_moments",
    "kaplan_meier",
    "ks_distance",
    "likelihood_ratio_test",
    "log_likelihood",
    "nelson_aalen",
    "plans",
    "plotting_positions",
    "rank_regression",
    "study",
    "turnbull",
    "weibayes",
]
