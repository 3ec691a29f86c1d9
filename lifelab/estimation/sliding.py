"""Pivots for a three-parameter Weibull whose threshold is unknown."""

import numpy as np

from .._types import Array
from ..errors import NoEstimateError
from ..models import Weibull, Weibull3
from .existence import Outcome
from .likelihood import Params, Samples
from .solve import Estimates, solve
from .threshold import at_depth, natural_depth, shifted


def slide_freely(estimates: Estimates, samples: Samples) -> Params:
    """Refit. A threshold held at or above 0 would not slide with the data, so let it go far below."""
    first = np.nan_to_num(samples.first_failure, posinf=0.0)
    scale_known = "scale" in estimates.fixed
    reach = 10 * estimates.params["scale"] if scale_known else 100 * np.abs(samples.last_working - first)
    shift = (reach - first)[:, None]
    lower = np.where(samples.lower > 0, np.maximum(samples.lower + shift, 0), 0)
    entry = None if samples.entry is None else np.where(samples.entry > 0, np.maximum(samples.entry + shift, 0), 0)
    fixed = {name: estimates.params[name] for name in estimates.fixed}
    moved = solve(Weibull3, Samples(lower, samples.upper + shift, samples.count, entry), fixed)
    # On the spike the shape heads below 1, so in rank those samples come before all that have an estimate.
    shape = np.where(moved.outcome == Outcome.SPIKE, -np.inf, moved.params["shape"])
    return {**moved.params, "shape": shape, "threshold": moved.params["threshold"] - shift[:, 0]}


def past_threshold(estimates: Estimates, samples: Samples, threshold: Array) -> Params:
    """The two-parameter fit to the ages past a threshold, with a pivot by which to judge that threshold.

    The pivot is ln H(t) under this fit, where t is the first failure or, if the scale is known, threshold + scale.
    Past the true threshold the lives are plain Weibull, so its distribution depends on no parameter.
    """
    past = shifted(samples, threshold)
    params = solve(Weibull, past, {}).params
    age = estimates.params["scale"] if "scale" in estimates.fixed else past.first_failure
    side = -1 if "scale" in estimates.fixed else 1  # so that it falls as the threshold rises
    return {**params, "pivot": side * params["shape"] * np.log(age / params["scale"])}


def matching_thresholds(estimates: Estimates, pivots: Array) -> tuple[Array, Params]:
    """The thresholds at which the real data give these values of the pivot, and the fits past them."""
    sample = estimates.likelihood.rough_sample()
    first = sample.first_failure[0]
    depth = np.linspace(0, natural_depth(first, sample.last_working[0]) + 7, 250)
    curve = past_threshold(estimates, sample, at_depth(first, depth))
    usable = np.isfinite(curve["pivot"])
    if not usable.any():
        raise NoEstimateError("these data are too few to give a pivot for the threshold. Use the likelihood.")
    # With a known scale the curve may turn back. Its first and last crossings then enclose all that are accepted.
    rising = -curve["pivot"][usable]
    earliest, latest = (
        np.interp(-pivots, steady, depth[usable], right=np.inf)
        for steady in (np.maximum.accumulate(rising), np.minimum.accumulate(rising[::-1])[::-1])
    )
    found = np.where(pivots > np.median(pivots), earliest, latest)
    fits = {name: np.exp(np.interp(found, depth[usable], np.log(curve[name][usable]))) for name in ("shape", "scale")}
    return at_depth(first, found), fits
