"""Kumar (1988), Reliability Estimation Using Doubly Censored Field Data.

He watches a fleet of sockets through a window, and tries six ways to estimate the Weibull shape. He writes the
survivor function as exp(-α t^B), so his B is our shape and his α is scale^-shape.

>>> from lifelab import Weibull
>>> from lifelab.published import kumar
>>> round(kumar.lomnicki(Weibull(shape=2, scale=1), 1), 6)
0.753691
"""

from .fleet import simulate
from .methods import estimate, estimate_with_ages
from .series import count_probabilities, lomnicki, smith_leadbetter
from .study import tables

__all__ = [
    "count_probabilities",
    "estimate",
    "estimate_with_ages",
    "lomnicki",
    "simulate",
    "smith_leadbetter",
    "tables",
]
