"""Exercises for chapter 03, Maximum likelihood."""

from typing import Any

import numpy as np

from lifelab.workbook import exercise


@exercise(
    hint=r"Each lamp adds $\ln f(t) = -\ln\eta - t/\eta$. Use natural logarithms.",
    slips={
        "That is the likelihood itself. Take its logarithm.": lambda: np.exp(-4.5) / 8,
        "Mind the sign: each density here is below 1, so its logarithm is negative.": lambda: 3 * np.log(2) + 4.5,
        "Use natural logarithms, not base 10.": lambda: np.log10(np.exp(-4.5) / 8),
        "Each density has a factor 1 / scale as well as the exponential.": -4.5,
        "The factor 1 / scale comes once for each lamp.": lambda: -np.log(2) - 4.5,
        "Multiply the densities, or add their logarithms. You added the densities.": lambda: np.log(
            np.sum(np.exp(-np.array([1, 2, 6]) / 2) / 2)
        ),
    },
)
def three_lamps() -> float:
    r"""The lives enter only through their total, 9. A scale of 3, their mean, does a little better, with
    $-3\ln 3 - 3 = -6.30$.
    """
    return -3 * np.log(2) - (1 + 2 + 6) / 2


@exercise(
    hint=r"$h = (\beta/\eta)(t/\eta)^{\beta-1}$ and $H = (t/\eta)^\beta$. "
    r"Work out $\ln h - H$ for the array, then `np.sum`.",
    inputs=[(2.0, 5.0, np.array([1.0, 4.0, 7.0])), (0.7, 30.0, np.array([2.0, 11.0, 45.0, 90.0]))],
    slips={
        "The hazard has a factor 1 / scale in front, as well as the shape.": lambda shape, scale, t: np.sum(
            np.log(shape * (t / scale) ** (shape - 1)) - (t / scale) ** shape
        ),
        "That is the likelihood. Return its logarithm.": lambda shape, scale, t: np.prod(
            shape / scale * (t / scale) ** (shape - 1) * np.exp(-((t / scale) ** shape))
        ),
        "Those are the right terms. Now add them up.": lambda shape, scale, t: (
            np.log(shape / scale * (t / scale) ** (shape - 1)) - (t / scale) ** shape
        ),
    },
)
def weibull_loglik(shape: float, scale: float, t: Any) -> float:
    r"""Each unit pays $H(t)$ for having lasted so long, and earns $\ln h(t)$ for failing when it did. Keep that
    split in mind. In chapter 06 we meet units that have lasted and have not yet failed.
    """
    hazard = shape / scale * (t / scale) ** (shape - 1)
    return np.sum(np.log(hazard) - (t / scale) ** shape)


@exercise(
    hint="With the shape known, only the equation for the scale is needed.",
    slips={
        "That is the mean life, which estimates the scale only when the shape is 1.": 5.5,
        "That is the mean of the squares. Take its square root.": 37.5,
        "Divide the sum of the squares by the number of seals before you take the root.": lambda: np.sqrt(150),
        "That matches the model's mean to the sample's. Use the score equation instead.": lambda: 11 / np.sqrt(np.pi),
    },
)
def known_shape() -> float:
    """The squares of Weibull lives with shape 2 are exponential lives. So square, take the mean as you would for
    an exponential, and undo the square. `ll.fit(ll.Weibull, [3, 4, 5, 10], fixed={"shape": 2})` agrees.
    """
    return np.sqrt((3**2 + 4**2 + 5**2 + 10**2) / 4)


@exercise(
    hint=r"$\ell' = -3/\eta + 9/\eta^2$. Differentiate once more, and use $\eta - \ell'/\ell''$.",
    slips={
        "The step is *minus* the slope over the curvature.": (1.5, -12.0),
        "Those are the steps. Add each to its starting point.": (0.5, 20.0),
    },
)
def newton_step() -> tuple[float, ...]:
    r"""From 2 the step goes half way to the top. At 8 the slope points the right way, but beyond $\eta = 6$ the
    curve bends *upwards*. The parabola then has a bottom and no top, and Newton heads for that, away from the
    answer. Fisher scoring uses the average curvature, $-3/\eta^2$, and lands on 3 in one step from anywhere.
    """
    scale = np.array([2.0, 8.0])
    slope = -3 / scale + 9 / scale**2
    curvature = 3 / scale**2 - 18 / scale**3
    return tuple(scale - slope / curvature)


@exercise(
    hint="Try `ll.fit(ll.Weibull, lives * 10).loglik`, and compare it with `fit.loglik`.",
    choices="abc",
    slips={
        "They can, if both are densities of the same data in the same unit. We did so in the table above.": "a",
        "The greater log-likelihood is the better, and -113 is greater than -167.": "c",
    },
)
def two_units() -> str:
    r"""Here a million revolutions take 10 hours. That makes every density 10 times smaller, and lowers $\ell$ by
    $23\ln 10 = 53.0$. In a common unit the two fits differ by 0.6. The same trap catches anyone who compares a
    fit to the lives with a fit to their logarithms.
    """
    return "b"
