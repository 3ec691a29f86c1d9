"""Exercises for chapter 10, Linear hazard."""

from typing import Any

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise


@exercise(
    hint=r"The two parts of the hazard are $a$ and $2bt$. At the median, $H = \ln 2$, which is a quadratic in $t$.",
    slips={
        "The wear part of the hazard is 2bt, not bt.": lambda: (5, ll.LinearHazard(0.1, 0.02).quantile(0.5)),
        "At the median it is S that equals 1/2, so H equals ln 2.": lambda: (2.5, (np.sqrt(0.05) - 0.1) / 0.04),
    },
)
def pump() -> tuple[float, float]:
    """A failure before 2.5 years is more likely to be an accident, and a later one to be wear. Replacing old pumps can
    prevent only the second kind.
    """
    a, b = 0.1, 0.02
    return a / (2 * b), (np.sqrt(a**2 + 4 * b * np.log(2)) - a) / (2 * b)


@exercise(
    hint="The slope of each term is (2t/M₂ − 1/M₁) over the bracket, and at w = 0 the bracket is 1/M₁.",
    inputs=[(np.array([1.0, 2.0, 4.0]),), (np.array([0.1, 0.3, 0.5, 9.0]),)],
    slips={
        "Divide each term by the bracket, which is 1 / M₁.": lambda t: np.sum(2 * t / np.mean(t**2) - 1 / np.mean(t)),
        "That is the slope for one unit, on average. Add up all n.": lambda t: 2 * np.mean(t) ** 2 / np.mean(t**2) - 1,
    },
)
def slope_at_zero(t: Any) -> float:
    """The slope is positive just when $M_2/M_1^2 < 2$, that is, when the sample's standard deviation is less than its
    mean. So likelihood and moments agree exactly on which samples show wear.
    """
    m1, m2 = np.mean(t), np.mean(t**2)
    return len(t) * (2 * m1**2 / m2 - 1)


def _slopes() -> Any:
    normal = ll.fit(ll.TruncatedNormal, ll.LinearHazard(0.02, 0.03).quantile((np.arange(400) + 0.5) / 400)).model
    return (normal.hazard([1.5, 6]) - normal.hazard(0)) / [1.5, 6]


@exercise(
    hint="`ll.fit(ll.TruncatedNormal, sample).model` has a method `hazard`.",
    slips={"That is the method of the text. The program does not halve.": lambda: _slopes() / 2},
    rtol=2e-2,
)
def other_ages() -> Any:
    r"""The true $b$ is 0.03. Over a longer span the fitted hazard's average slope comes near the true slope, which is
    $2b$. So with a greater $t_\ast$ the method of the text would have done well, and the program badly.
    """
    grid = (np.arange(400) + 0.5) / 400
    normal = ll.fit(ll.TruncatedNormal, ll.LinearHazard(0.02, 0.03).quantile(grid)).model
    return [(normal.hazard(t0) - normal.hazard(0)) / t0 for t0 in (1.5, 6)]


def _tested() -> Any:
    result = ll.fit(ll.LinearHazard, ll.load("cracked_parts")).test("a", 0)
    return np.array([result.statistic, result.p_value])


@exercise(
    hint='Fit, and then call `.test("a", 0)`.',
    slips={"That is the plain chi-square's p-value. On a boundary it must be halved.": lambda: _tested() * [1, 2]},
    rtol=2e-2,
)
def no_accidents() -> tuple[float, float]:
    """Pure wear is rejected, and so is pure accident. But recall from chapter 08 that no smooth hazard fits these
    counts well, so the p-value is too hopeful. And a Weibull with shape 1.48 does as well with a single cause. Only
    looking at the broken parts could show that there are two.
    """
    result = ll.fit(ll.LinearHazard, ll.load("cracked_parts")).test("a", 0)
    return result.statistic, result.p_value


@exercise(
    hint='Try `ll.fit(ll.LinearHazard, ll.load("generator_fans")).interval("b")`.',
    choices="abc",
    slips={
        "The slider showed many honest samples with their top at an end.": "a",
        "The standard error is missing because the parabola does not apply, not because the estimate is certain.": "c",
    },
)
def never_wear() -> str:
    """At the top of the interval, wear would already be the greater part of the hazard for the oldest fans. "We found
    no wear" and "we found that there is no wear" are different claims.
    """
    return "b"
