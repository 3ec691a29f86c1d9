"""Quicker routes to the same maximum, for samples of exact failures and survivors.

Each returns the parameters and the log-likelihood, with NaN where it cannot vouch for the answer; the
general search then takes those samples. Tests hold every one of them to the general search.
"""

import numpy as np
from scipy.special import digamma, zeta

from .._types import Array
from ..models import Exponential, Gamma, Lifetime, LinearHazard, Lognormal, Weibull
from .likelihood import Params, Samples, blocks


def shortcut(family: type[Lifetime], samples: Samples, fixed: Params) -> tuple[Params, Array] | None:
    """The quick answer, where there is a route to one."""
    if not samples.right_censored:
        return None
    if family is Weibull and "scale" not in fixed:
        return _weibull(samples, fixed.get("shape"))
    if fixed:
        return None
    if family is Exponential:
        scale = np.vecdot(samples.count, samples.lower) / samples.failures  # total time on test per failure
        return {"scale": scale}, -samples.failures * (np.log(scale) + 1)
    if family is LinearHazard:
        return _linear_hazard(samples)
    if family in (Gamma, Lognormal) and samples.complete:
        params = _gamma(samples) if family is Gamma else _lognormal(samples)
        return params, samples.at(family, params)
    return None


def _weibull(samples: Samples, shape: Array | None) -> tuple[Params, Array]:
    """Cohen (1965). For any shape β the best scale is (Σ t^β / r)^(1/β), which leaves one equation in β:

    Σ t^β ln t / Σ t^β - 1/β = the mean of ln t over the failures.
    """
    oldest, r = samples.last_working, samples.failures
    count, y = samples.count, samples.lower / oldest[:, None]
    if samples.padded or samples.lower.min() == 0:  # neither padding nor a survivor at age 0 has any say
        count = count * (samples.lower > 0)
        y = np.where(count > 0, y, 1.0)
    np.log(y, out=y)  # at most 0, so t^β cannot overflow
    gap, parts = -np.vecdot(samples.failed, y) / r, blocks(count, y)
    if shape is None:
        shape = 1.8 / gap
        for _ in range(30):
            total, mean, slope = _weighted_moments(shape, parts)
            # Newton's method on the first term alone: the 1/β is kept, and a quadratic solved for it.
            q = mean + gap - slope * shape
            step = 2 / (q + np.sqrt(q * q + 4 * slope)) - shape
            shape = shape + step
            moving = np.abs(step) > 1e-4 * shape  # the error left is about the square of the last step
            if not np.count_nonzero(moving):
                break
        shape = np.where(moving | samples.one_age, np.nan, shape)
        level = np.log(total / r) + step * (mean + step * slope / 2)  # Taylor's series spares a pass for the last step
    else:
        level = np.log(_weighted_moments(shape, parts)[0] / r)
    scale = oldest * np.exp(level / shape)
    loglik = r * (np.log(shape / oldest) - level - (shape - 1) * gap - 1)
    return {"shape": shape, "scale": scale}, np.where(scale < np.inf, loglik, np.nan)


def _weighted_moments(shape: Array, parts: list[list[Array]]) -> tuple[Array, Array, Array]:
    """Σ t^β, and the mean and variance of y = ln t under the weights t^β, which are the derivatives of ln Σ t^β."""
    sums = []
    for count, y in parts:
        weight = np.exp(shape[:, None] * y)
        weight *= count
        sums.append((np.einsum("ij->i", weight), np.vecdot(weight, y), np.vecdot(weight * y, y)))
    total, first, second = np.sum(sums, 0) if len(sums) > 1 else sums[0]
    mean = first / total
    return total, mean, second / total - mean * mean


def _linear_hazard(samples: Samples) -> tuple[Params, Array]:
    """The maximum lies on a Σt + b Σt² = r. Let w = b Σt² / r; the log-likelihood is concave in w, from 0 to 1."""
    r, oldest = samples.failures, samples.last_working
    t = samples.lower / oldest[:, None]
    first, second = np.vecdot(samples.count, t), np.vecdot(samples.count, t * t)
    excess = np.where(samples.failed > 0, 2 * t * (first / second)[:, None] - 1, 0.0)  # h(t) is (1 + w excess) r / Σt
    at_zero, at_one = np.vecdot(samples.failed, excess), np.vecdot(samples.failed, excess / (1 + excess))
    low, high = np.where(at_one >= 0, 1.0, 0.0), np.where(at_zero <= 0, 0.0, 1.0)
    share = (low + high) / 2
    for _ in range(60):
        terms = excess / (1 + share[:, None] * excess)
        slope = np.vecdot(samples.failed, terms)
        low, high = np.where(slope > 0, share, low), np.where(slope > 0, high, share)
        newton = share + slope / np.vecdot(samples.failed, terms * terms)
        previous, share = share, np.where((low <= newton) & (newton <= high), newton, (low + high) / 2)
        if not (np.abs(share - previous) > 1e-9 * np.minimum(share, 1 - share)).any():
            break
    loglik = np.vecdot(samples.failed, np.log1p(share[:, None] * excess)) + r * (np.log(r / first / oldest) - 1)
    params = {"a": (1 - share) * r / first / oldest, "b": share * r / second / oldest**2}
    return params, np.where(np.abs(excess).max(-1) > 1e-12, loglik, np.nan)  # with no excess, every w fits alike


def _lognormal(samples: Samples) -> Params:
    logs = np.log(np.where(samples.count > 0, samples.lower, 1.0))
    mu = np.vecdot(samples.count, logs) / samples.failures
    sigma = np.sqrt(np.vecdot(samples.count, (logs - mu[:, None]) ** 2) / samples.failures)
    return {"mu": mu, "sigma": np.where(samples.one_age, np.nan, sigma)}


def _gamma(samples: Samples) -> Params:
    """The rate is shape / mean, and ln(shape) - ψ(shape) = ln(mean) - mean(ln t)."""
    mean = np.vecdot(samples.count, samples.lower) / samples.failures
    ratio = np.where(samples.count > 0, samples.lower / mean[:, None], 1.0)
    gap = np.vecdot(samples.count, ratio - 1 - np.log(ratio)) / samples.failures
    shape = (3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap)  # within 1.5 %, and exact as the gap closes
    for _ in range(3):  # Newton's method on 1 / shape, in which the equation is nearly linear
        step = (np.log(shape) - digamma(shape) - gap) / (shape - shape**2 * zeta(2, shape))
        shape = np.where(shape < 1e4, 1 / (1 / shape + step), shape)
    shape = np.where(samples.one_age, np.nan, shape)
    return {"shape": shape, "rate": shape / mean}
