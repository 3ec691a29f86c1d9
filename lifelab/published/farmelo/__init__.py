"""Farmelo (1970), Methods of Estimating the Two Parameters of a Life Distribution Characterized by a Linear Increasing
Failure Rate.

He estimates the hazard a + 2bt in three ways. His programs differ from his text, and his tables follow the programs.

>>> from lifelab.published import farmelo
>>> farmelo.by_moments([1, 2, 4, 9])["b"].round(4).item()
0.0139
"""

from .methods import by_moments, by_truncated_normal, polynomial
from .tables import randu, table_i, table_ii

__all__ = ["by_moments", "by_truncated_normal", "polynomial", "randu", "table_i", "table_ii"]
