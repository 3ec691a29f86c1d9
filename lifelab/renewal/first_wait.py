"""The law of the wait for a window's first failure, in a form quick and smooth enough for a search to climb.

`RenewalProcess` refines its grids until they agree, so its answers move in tiny jumps as the model changes. Here
there is one grid, whose step changes smoothly with the model.
"""

from collections.abc import Callable

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.special import wrightomega

from .._types import Array
from .lattice import SHARES, Lattice, gauss, renewals
from .process import RenewalProcess
from .recurrence import over_renewals

_HALVES = 0.5 ** np.arange(24)


def log_chances(lattice: Lattice, start: Array, wait: Array, failed: Array, fineness: float = 1) -> Array:
    """For sockets with like starts: ln g(wait) for those that `failed` then, and ln P(a longer wait) for the rest."""
    life = lattice.life
    if start[0] == 0:
        return np.where(failed, life.log_pdf(wait), -life.cumulative_hazard(wait))
    values = np.empty(len(wait))
    if start[0] == np.inf:
        values[failed] = -life.cumulative_hazard(wait[failed])
        values[~failed] = np.log(life.integrated_sf(wait[~failed]))
        return np.asarray(values - np.log(life.mean()))
    if lattice.threshold:  # then m has corners, which need the full solver
        process = RenewalProcess(life)
        for rows, function in ((failed, None), (~failed, life.sf)):
            values[rows] = over_renewals(process, start[rows], wait[rows], function)
        return np.log(values)

    step = _step(lattice, start.min()) / fineness
    masses = renewals(*lattice.chances(step, int(start.max() / step) + 5))
    masses[0] -= 1  # the original unit is added apart, and exactly
    shared = _ages(lattice, masses, step, start[:1]) if start.min() == start.max() else None

    def mixed(function: Callable[[Array], Array], start: Array, y: Array) -> Array:
        totals = function(start + y)
        for first in range(0, len(y), 200):  # in blocks, to bound the memory
            rows = slice(first, first + 200)
            ages, weights = shared or _ages(lattice, masses, step, start[rows])
            totals[rows] += (weights * function(ages + y[rows, None])).sum(1)
        return np.log(totals)

    for rows, formula in ((failed, life.pdf), (~failed, life.sf)):
        nodes = _nodes(wait[rows], lattice.width, fineness) if shared else None
        if nodes is None:
            values[rows] = mixed(formula, start[rows], wait[rows])
        else:
            curve = make_interp_spline(np.log(nodes), mixed(formula, start[:1], nodes), k=5, check_finite=False)
            values[rows] = curve(np.log(wait[rows]))
    return values


def _step(lattice: Lattice, start: float) -> float:
    """A step that is short beside the start, and beside the waves of failures so long as there are any."""
    spread = lattice.width * np.sqrt(1 + start / lattice.median)
    return float(start / np.fmin(48 + 8 * start / spread / (1 + np.power(spread / lattice.median, 8)), 2000))


def _ages(lattice: Lattice, masses: Array, step: float, start: Array) -> tuple[Array, Array]:
    """Ages a and weights w for which Σ w φ(a) = ∫ m(start - a) φ(a) da, with one row for each start."""
    start = start[:, None]
    cells = start - step * np.arange(-3, len(masses) - 3)
    bulk = lattice.width * np.arange(1, 40) / 2 if step > lattice.width / 2 else []
    extra = np.r_[0, min(2 * step, lattice.width) * _HALVES, 2 * step * _HALVES[:12] if len(bulk) else [], bulk]
    breaks = np.hstack([cells, extra + np.zeros_like(start)])
    ages, weights = gauss(np.sort(np.clip(breaks, 0, start + 3 * step)))
    # Between grid points, m follows the polynomial through the six nearest. Before time 0 the masses are 0.
    polynomials = np.lib.stride_tricks.sliding_window_view(np.r_[np.zeros(5), masses / step], 6) @ SHARES[2]
    place = (start[..., None] - ages) / step + 3
    cell = np.clip(place[..., 2:3].astype(int), 0, len(polynomials) - 1)
    rate = np.polynomial.polynomial.polyval(place - cell, np.moveaxis(polynomials[cell], -1, 0), tensor=False)
    return ages.reshape(len(start), -1), (weights * rate).reshape(len(start), -1)


def _nodes(waits: Array, width: float, fineness: float) -> Array | None:
    """A few waits from which to interpolate very many: spread by ratios near 0, and evenly further out."""
    if len(waits) < 100:
        return None
    unit = 1 / (2 / width + 6 / waits.max())
    low, high = (np.log(y / unit) + y / unit for y in (waits.min() / 2, waits.max()))
    count = 3 * fineness * (high - low) + 6
    return unit * wrightomega(high - np.arange(int(count))[::-1] / 3 / fineness) if count < len(waits) else None
