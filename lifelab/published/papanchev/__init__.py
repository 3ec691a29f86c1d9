"""Papanchev, Georgiev and Todorinov, Analysis of Parameter Estimation Methods for Weibull Distribution and Interval
Data.

They compare eight ways of fitting a Weibull to the counts found at inspections. Their α is our scale, and β our shape.

>>> from lifelab.published import papanchev
>>> papanchev.METHODS[1]
'1 grouped, Newton'
>>> papanchev.estimate(1, ages=[100, 200, 300], counts=[2, 5, 6, 7]).params["shape"].round(2)
array([2.13])
"""

from .methods import METHODS, estimate
from .placing import place, sherwin_points
from .simulation import TABLE_II, grid

__all__ = ["METHODS", "TABLE_II", "estimate", "grid", "place", "sherwin_points"]
