"""His six estimators, the one that he derived but did not try, and the two ways in which we search for a root."""

import math

import numpy as np
from scipy.optimize import brentq

from ..._types import Seed
from . import equations
from .equations import Equation
from .fleet import Fleet

METHODS = ("moments", "likelihood")
CENSORINGS = ("complete", "right", "double")
_LOWEST, _HIGHEST = 0.15, 4.8
_SHAPES = np.linspace(_LOWEST, _HIGHEST, 32)
_CLOSE = 0.001  # his EPS


def estimate(
    fleet: Fleet, method: str, censoring: str, *, parameter: str = "shape", listing: bool = False, rng: Seed = None
) -> float:
    """The Weibull shape by one of the six methods of section 3, or with `parameter="scale"` the scale.

    `method` is "moments" or "likelihood". `censoring` says what the method is told:

    "complete"  the full length of every life that touches the window
    "right"     the ages at the opening, but nothing after the close
    "double"    the window alone. The likelihood then guesses the ages, using `rng`

    The answer is NaN if the equation does not rise through zero between the shapes 0.15 and 4.8, or if the sample
    lacks what the method needs: a failure for "right" likelihood, and a whole life for "double" likelihood.
    That last method changes its answer with the unit of time. His unit is the hour.

    `listing=True` does as his program does, and so gives a number even where there is no root. See `tables`.

    >>> from lifelab import Weibull
    >>> from lifelab.published.kumar import simulate
    >>> fleet = simulate(Weibull(shape=1, scale=20_000), sockets=30_000, rng=1)
    >>> round(estimate(fleet, "likelihood", "complete"), 1)  # the truth is 1
    1.4
    """
    _check(fleet, parameter)
    _choose("method", method, METHODS)
    _choose("censoring", censoring, CENSORINGS)
    with np.errstate(all="ignore"):
        equation: Equation | None
        if censoring == "complete":
            equation = equations.complete(fleet, method, listing)
        elif method == "moments":
            equation = equations.censored_moments(fleet, ages_known=censoring == "right")
        elif censoring == "right":
            equation = equations.censored_likelihood(fleet, truncated=False)
        else:
            guess = equations.guessed_ages_as_listed if listing else equations.guessed_ages
            equation = guess(fleet, np.random.default_rng(rng))
        return _solve(equation, parameter, listing)


def estimate_with_ages(fleet: Fleet, *, parameter: str = "shape") -> float:
    """The shape, or the scale, by the likelihood for known ages: his equations (62) to (72).

    A unit of age x at the opening contributes f(t) / S(x) if it fails at age t, and S(t) / S(x) if it outlasts the
    window. This is left truncation, and it is right, but it is not among the six methods that he tried.
    The answer is NaN if there is no failure, or no root between the shapes 0.15 and 4.8.

    >>> from lifelab import Weibull
    >>> from lifelab.published.kumar import simulate
    >>> round(estimate_with_ages(simulate(Weibull(shape=1, scale=20_000), sockets=30_000, rng=1)), 1)
    1.0
    """
    _check(fleet, parameter)
    with np.errstate(all="ignore"):
        return _solve(equations.censored_likelihood(fleet, truncated=True), parameter, listing=False)


def _solve(equation: Equation | None, parameter: str, listing: bool) -> float:
    if equation is None:
        return math.nan
    shape = _halve(equation) if listing else _root(equation)
    if parameter == "shape" or math.isnan(shape):
        return shape
    scale = float(equation.scale(shape))
    return scale if 0 < scale < math.inf else math.nan


def _root(equation: Equation) -> float:
    """Where the equation first rises through zero. The censored moments also fall through it, at a smaller shape."""
    gaps = equation.gap(_SHAPES)
    rises = np.flatnonzero((gaps[:-1] < 0) & (gaps[1:] >= 0))
    if not rises.size:
        return math.nan
    return float(brentq(lambda shape: min(equation.gap(shape), 1e6), *_SHAPES[rises[0] : rises[0] + 2], xtol=1e-10))


def _halve(equation: Equation) -> float:
    """His search. It stops once the value at the top is under 0.001 above that at the bottom, root or no root."""
    low, high = _LOWEST, _HIGHEST
    at_low, at_high = equation.gap(low), equation.gap(high)
    for _ in range(60):
        middle = (low + high) / 2
        if (value := equation.gap(middle)) < 0:
            low, at_low = middle, value
        else:
            high, at_high = middle, value
        if at_high - at_low < _CLOSE:
            return (low + high) / 2
    return math.nan


def _check(fleet: Fleet, parameter: str) -> None:
    if not isinstance(fleet, Fleet):
        raise TypeError(f"fleet must come from kumar.simulate, but it is a {type(fleet).__name__}.")
    _choose("parameter", parameter, ("shape", "scale"))


def _choose(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}.")
