"""Each estimator as one equation in the shape, rising through zero at the estimate, and a formula for the scale."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import erfinv, gamma

from ..._types import Array, Values
from .fleet import Fleet


class Equation(NamedTuple):
    gap: Callable[[Values], Values]  # takes one shape or an array of them
    scale: Callable[[float], float]


def complete(fleet: Fleet, method: str, listing: bool) -> Equation:
    """Equations (83) to (88), or (57) and (58), on the full length of every life that touches the window."""
    failed, first, whole, last = fleet._pieces()
    hidden = (fleet.ages + fleet.remaining)[~failed]
    ended = [(fleet.ages + first)[failed], whole, last + fleet.remaining[failed], fleet.length + hidden]
    lives = np.concatenate(ended)
    if method == "likelihood":
        return _likelihood(lives, lives)
    mean = lives.mean()
    # Line 3070 divides the sum of squares by k - 1, but does not scale the squared mean to match.
    variance = (lives @ lives - (lives.size - listing) * mean**2) / np.float64(lives.size - 1)
    return Equation(
        lambda shape: np.sqrt(variance) / mean - _variation(shape), lambda shape: mean / gamma(1 + 1 / shape)
    )


def censored_moments(fleet: Fleet, ages_known: bool) -> Equation:
    """Equations (89) to (97): each hidden piece is replaced by the mean recurrence time of a steady state."""
    failed, first, whole, last = fleet._pieces()
    seen = np.concatenate([first + fleet.ages * ages_known, whole, last])
    hidden = np.concatenate([1.0 * ~failed + (not ages_known), np.zeros(whole.size), np.ones(last.size)])

    def share(shape: Values) -> Values:
        """The share of the total of all lives that was seen, since a hidden piece is (1 + c²) / 2 mean lives."""
        return 1 - hidden.mean() * (1 + _variation(shape) ** 2) / 2

    def gap(shape: Values) -> Values:
        # Counting in mean lives gives (93) and (96) without their division by `share`, which can be zero.
        a, b = share(shape) / seen_mean, (1 + _variation(shape) ** 2) / 2
        squares = a**2 * seen_seen + 2 * a * b * seen_hidden + b**2 * hidden_hidden
        return np.sqrt(np.maximum(squares - seen.size, 0) / (seen.size - 1)) - _variation(shape)

    seen_mean, seen_seen, seen_hidden, hidden_hidden = seen.mean(), seen @ seen, seen @ hidden, hidden @ hidden
    return Equation(gap, lambda shape: seen_mean / share(shape) / gamma(1 + 1 / shape))


def censored_likelihood(fleet: Fleet, truncated: bool) -> Equation | None:
    """Equations (60) and (61), or with `truncated` (70) and (72), which take off the risk run before the opening."""
    failed, first, whole, last = fleet._pieces()
    if not failed.any():
        return None
    oldest = fleet.ages + first
    failures, exits = np.concatenate([oldest[failed], whole]), np.concatenate([oldest, whole, last])
    return _likelihood(failures, exits, fleet.ages if truncated else None)


def guessed_ages(fleet: Fleet, rng: np.random.Generator) -> Equation | None:
    """Equations (80) to (82): ages drawn at random, and a correction for random errors δ in them."""
    failed, first, whole, last = fleet._pieces()
    if not whole.size:
        return None
    guess = first + rng.random(len(fleet)) * whole.max() * (len(fleet) + whole.size + 0.4) / (whole.size - 0.3)
    delta = np.zeros(len(fleet))
    while (again := delta <= 0).any():  # one draw in 2,300 would have no logarithm
        delta[again] = rng.normal(1, 0.3, again.sum())
    known, guessed = _Powers(np.concatenate([whole, last])), _Powers(guess)
    shaken = _Powers(delta * guess)
    failures = np.concatenate([whole, (delta * guess)[failed]])
    mean_log = np.log(failures).mean()

    def exposure(shape: Values) -> Values:  # the bracket of (80), as K_α is the sum of (δT)^B - T^B
        return known.sums(shape)[0] + 2 * guessed.sums(shape)[0] - shaken.sums(shape)[0]

    def gap(shape: Values) -> Values:
        # Putting K_B into (81) turns each T^B ln T on top into (δT)^B ln δT.
        top, bottom = known.sums(shape)[1] + shaken.sums(shape)[1], exposure(shape)
        return np.where(bottom > 0, top / bottom - 1 / shape - mean_log, np.inf)

    return Equation(gap, lambda shape: (exposure(shape) / failures.size) ** (1 / shape))


def guessed_ages_as_listed(fleet: Fleet, rng: np.random.Generator) -> Equation | None:
    """Lines 8000 to 8970 of his program, which depart from (80) to (82) in the ways that `tables` lists."""
    failed, first, whole, last = fleet._pieces()
    if not failed.any():
        return None
    span = whole[-1] * (len(fleet) + whole.size + 0.4) / (whole.size - 0.3) if whole.size else 0.0
    guess = first + rng.random(len(fleet)) * span
    u = rng.random(len(fleet))
    delta = 1 + 0.3 * np.sign(u - 0.5) * np.minimum(erfinv(np.maximum(u, 1 - u)), 3.099)
    log_guess, log_delta, lasts = np.log(guess), np.log(delta), _Powers(last)
    mean_log = np.log(np.concatenate([whole, (delta * guess)[failed]])).mean()

    def sums(shape: Values) -> tuple[Values, Values]:
        powers = np.exp(np.multiply.outer(shape, log_guess))
        errors = np.expm1(np.multiply.outer(shape, log_delta)) * powers
        bottom, top = lasts.sums(shape)
        top = top + powers @ log_guess - errors @ log_delta + log_delta[failed].sum()
        return top, bottom + (powers - errors).sum(axis=-1)

    def gap(shape: Values) -> Values:
        top, bottom = sums(shape)
        return top / bottom - 1 / shape - mean_log

    return Equation(gap, lambda shape: (sums(shape)[1] / (failed.sum() + whole.size)) ** (1 / shape))


class _Powers:
    """Σ t^shape and Σ t^shape ln t over some times."""

    def __init__(self, times: Array) -> None:
        self.logs = np.log(times[times > 0])

    def sums(self, shape: Values) -> tuple[Values, Values]:
        powers = np.exp(np.multiply.outer(shape, self.logs))
        return powers.sum(axis=-1), powers @ self.logs


def _likelihood(failures: Array, exits: Array, entries: Array | None = None) -> Equation:
    """Cohen's equation, Σ t^B ln t / Σ t^B - 1/B = the mean of ln t over the failures, less any entry ages."""
    unit = exits.max()
    mean_log, left = np.log(failures / unit).mean(), _Powers(exits / unit)
    entered = None if entries is None else _Powers(entries / unit)

    def sums(shape: Values) -> Values:
        return left.sums(shape) if entered is None else np.subtract(left.sums(shape), entered.sums(shape))

    def gap(shape: Values) -> Values:
        bottom, top = sums(shape)
        return top / bottom - 1 / shape - mean_log

    return Equation(gap, lambda shape: unit * (sums(shape)[0] / failures.size) ** (1 / shape))


def _variation(shape: Values) -> Values:
    """The Weibull's standard deviation over its mean, equation (83)."""
    return np.sqrt(gamma(1 + 2 / shape) / gamma(1 + 1 / shape) ** 2 - 1)
