"""The three-parameter Weibull fit: a local maximum of the profile likelihood of the threshold.

The likelihood is unbounded as the threshold nears an exact first failure with a shape below 1, so a
climb could end on that spike. Instead, fit two parameters at each of many thresholds, and look for a
place where the slope of the profile turns from rising to falling.
"""

from collections.abc import Callable

import numpy as np
from scipy.optimize.elementwise import find_root

from .._types import Array
from ..models import Weibull
from .existence import Outcome
from .likelihood import Answer, Params, Samples, pick


def at_depth(first_failure: Array, depth: Array) -> Array:
    """A threshold. Depth 0 is age 0, and each unit of depth closes the gap to the first failure by a factor of e."""
    return np.asarray(-first_failure * np.expm1(-depth))


def natural_depth(first_failure: Array, last_working: Array) -> Array:
    """The depth at which that gap is as wide as the spread of the ages."""
    return np.asarray(np.clip(np.log(first_failure / np.abs(last_working - first_failure)), 0, 15))


def shifted(samples: Samples, threshold: Array) -> Samples:
    """The ages past the threshold. A survivor or an interval may begin before it."""
    shift = threshold[:, None]
    lower = np.maximum(samples.lower - shift, 0)
    entry = None if samples.entry is None else np.maximum(samples.entry - shift, 0)
    return Samples(lower, samples.upper - shift, np.broadcast_to(samples.count, lower.shape), entry)


def corners(samples: Samples) -> Array:
    """Ages at which a unit was seen working. With a shape below 1 the profile has a sharp corner at each."""
    return np.where((samples.count > 0) & (samples.lower < samples.upper), samples.lower, 0.0)


def _slope(past: Samples, params: Params, free_scale: bool) -> Array:
    """The derivative of the log-likelihood in the threshold."""
    life = Weibull._unchecked(**{name: value[:, None] for name, value in params.items()})
    # With a large shape the terms are huge and nearly cancel. So do those of the derivative in the scale, which
    # is 0 at the best scale, so subtracting it term by term changes nothing but the rounding error.
    per_age = ((life.shape > 30) & free_scale) / life.scale

    def hazard(t: Array) -> Array:
        return np.where(t > 0, life.hazard(t) * (1 - per_age * t), 0.0)

    exact = np.where(past.lower == past.upper, (life.shape - 1) / past.lower - life.shape * per_age, 0.0)
    terms = hazard(past.lower) - exact
    if not past.right_censored:
        odds = 1 / np.expm1(life.cumulative_hazard(past.upper) - life.cumulative_hazard(past.lower))
        between = (past.lower < past.upper) & (odds > 0)
        terms += np.where(between, odds * (hazard(past.lower) - hazard(past.upper)), 0.0)
        terms -= 0.0 if past.entry is None else hazard(past.entry)
    return np.asarray(np.where(past.count > 0, past.count * terms, 0.0).sum(-1))


def fit_threshold(samples: Samples, fixed: Params, size: int, solve: Callable[[Samples, Params], Answer]) -> Answer:
    """Fit every sample, given a solver for the two-parameter Weibull."""
    everyone = np.arange(size)
    samples, log_widths = _without_hairlines(samples)
    first = np.nan_to_num(samples.first_failure, posinf=1.0) + np.zeros(size)

    def profile(depth: Array, rows: Array, snap: bool = False) -> tuple[Array, Params, Array, Array]:
        """The slope of the profile at each depth, and the fit there."""
        threshold = at_depth(first[rows], depth)
        if snap:  # a root finder stops just beside a corner, where the height is quite different
            ages = corners(samples.take(rows))
            near = np.abs(ages - threshold[:, None]) < 1e-8 * (first[rows] - threshold)[:, None]
            threshold = np.where(near.any(-1), (ages * near).max(-1), threshold)
        past = shifted(samples.take(rows), threshold)
        params, loglik, outcome = solve(past, pick(fixed, rows))
        slope = _slope(past, params, "scale" not in fixed) * (first[rows] - threshold)
        return slope, {**params, "threshold": threshold}, loglik, outcome

    def slopes(depth: Array, rows: Array) -> Array:
        flat, each = depth.ravel(), np.broadcast_to(rows, depth.shape).ravel()
        blocks = np.array_split(np.arange(flat.size), min(flat.size, 1 + flat.size * samples.lower.shape[1] // 100_000))
        return np.concatenate([profile(flat[block], each[block])[0] for block in blocks]).reshape(depth.shape)

    depth, slope = _scan(slopes, natural_depth(first, samples.last_working))
    cell, rows = np.nonzero((slope[:-1] > 0) & (slope[1:] <= 0))
    peaks = depth[cell, rows]
    if rows.size:
        peaks = find_root(slopes, (peaks, depth[cell + 1, rows]), args=(rows,), tolerances={"xatol": 1e-10}).x
    # A threshold of 0 is a candidate too, if the profile falls from there. Each sample takes its highest.
    peaks, rows = np.r_[np.zeros(size), np.nan_to_num(peaks)], np.r_[everyone, rows]
    at_peak, params, loglik, outcome = profile(peaks, rows, snap=True)
    loglik = np.where((outcome == Outcome.FOUND) & ((peaks > 0) | (at_peak <= 0)), loglik, -np.inf)

    order = np.lexsort((-loglik, rows))
    best = order[np.searchsorted(rows[order], everyone)]
    params, loglik, outcome = pick(params, best), loglik[best], outcome[best]
    outcome = np.where((outcome == Outcome.FOUND) & np.isinf(loglik), Outcome.SPIKE, outcome)

    # With the shape fixed at 1 the density stays finite, and the first failure itself is a true maximum.
    rows = np.flatnonzero((outcome == Outcome.SPIKE) & (fixed.get("shape", 0) == 1))
    if rows.size:
        _, edge, loglik[rows], outcome[rows] = profile(np.full(rows.size, 34.0), rows)
        params["scale"][rows], params["threshold"][rows] = edge["scale"], first[rows]
    return params, loglik + log_widths, outcome


def _without_hairlines(samples: Samples) -> tuple[Samples, Array]:
    """Intervals too narrow to survive the subtraction of a threshold become exact ages. Also gives Σ ln(width)."""
    width = samples.upper - samples.lower
    hairline = (width > 0) & (width <= 1e-9 * samples.lower)
    if not hairline.any():
        return samples, np.zeros(1)
    log_widths = (samples.count * np.log(np.where(hairline, width, 1))).sum(-1)
    return Samples(
        np.where(hairline, samples.upper, samples.lower), samples.upper, samples.count, samples.entry
    ), log_widths


def _scan(slopes: Callable[[Array, Array], Array], natural: Array) -> tuple[Array, Array]:
    """A grid of depths, with a column for each sample, and the slope of the profile at each."""
    # The profile does its turning where the gap is within a few powers of ten of the spread of the ages.
    depth = np.maximum(natural + np.r_[-15, -8, -5, -3.5, -2.5, np.arange(-2, 7, 0.6), 8, 10, 13, 17][:, None], 0)
    depth = np.maximum(depth, np.arange(len(depth))[:, None] * 0.25)
    depth[-1] = 32  # after a censored first failure it can turn much later, so go as near as rounding allows
    slope = slopes(depth, np.arange(len(natural)))
    for _ in range(3):  # a shallow peak can hide between two points, so look more closely at the least slope
        rows = np.flatnonzero((slope > 0).all(0))
        if not rows.size:
            break
        least = np.clip(slope[:, rows].argmin(0), 1, len(depth) - 2)
        depth[:, rows] = np.linspace(depth[least - 1, rows], depth[least + 1, rows], len(depth))
        slope[:, rows] = slopes(depth[:, rows], rows)
        if not (slope[:, rows].min(0) < 1e-3).any():
            break
    return depth, slope
