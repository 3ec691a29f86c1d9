"""Exercises for chapter 07, Choosing a model."""

from typing import Any

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise

bearings = ll.load("ball_bearings")


@exercise(
    hint=r"The shape is the rise in $\ln[-\ln(1 - F)]$ over the rise in $\ln t$. At 63.2 % the first of these is 0.",
    slips={
        "That is the run over the rise.": lambda: np.log(4.5) / -np.log(-np.log(0.9)),
        "Both axes need natural logarithms.": lambda: -np.log(-np.log(0.9)) / np.log10(4.5),
        "The height on the paper is ln(-ln(1 - F)), and not ln F.": lambda: np.log(6.32) / np.log(4.5),
    },
)
def slope_on_paper() -> float:
    """The scale is 900, where the line crosses 63.2 %. Any two quantiles fix a Weibull in this way, which is handy when
    a data sheet gives you nothing else.
    """
    return (0 - np.log(-np.log(1 - 0.1))) / (np.log(900) - np.log(200))


@exercise(
    hint="The exponential has one parameter, and the lognormal two.",
    slips={
        "Add 2 for each parameter.": (270.36, 269.10),
        "The penalty is 2 for each parameter, not 1.": (271.36, 271.10),
        "The penalty must raise the AIC.": (268.36, 265.10),
    },
    rtol=5e-4,
)
def two_criteria() -> tuple[float, float]:
    """The lognormal fits better, but not by enough to pay for its second parameter, so the exponential is ahead. The
    gap is under 1. Twelve failures cannot settle this.
    """
    return 2 * 1 + 2 * 135.18, 2 * 2 + 2 * 134.55


@exercise(
    hint="Count with `np.sum(simulated >= observed)`. Add 1 to that count, and 1 to the number of simulations.",
    inputs=[(0.15, np.array([0.1, 0.2, 0.12, 0.15, 0.08, 0.11])), (0.4, np.array([0.1, 0.3, 0.2]))],
    slips={
        "That can be 0. Count the observed sample as one of them.": lambda d, simulated: np.mean(simulated >= d),
        "A tie is at least as large, so it counts.": lambda d, sims: (np.sum(sims > d) + 1) / (len(sims) + 1),
        "It is *large* distances that speak against the model.": lambda d, s: (np.sum(s <= d) + 1) / (len(s) + 1),
    },
)
def bootstrap_p(observed: float, simulated: Any) -> float:
    """If the family is true, our sample is just one more draw, as likely to take any place in the order as the others.
    With 999 simulations the least p-value that you can report is 0.001.
    """
    return (np.sum(simulated >= observed) + 1) / (len(simulated) + 1)


@exercise(
    hint="Three of the four were shown in this chapter or in chapter 04.",
    choices="abcd",
    slips={
        "That one is valid: the slider showed how much closer a fit lies than the truth does.": "a",
        "That one is valid: a p-value is a chance of the data, supposing the model. Rival models can all get 0.8.": "b",
        "That one is valid: the earliest of 15 failures lies near 5 %, fifty times further in.": "d",
    },
)
def four_criticisms() -> str:
    """The distance can be measured for any family. But it is nearly blind in the tails, where the model and the
    staircase are both close to 0 or 1 and no gap can be wide. It is the wrong tool for vouching for a B0.1.
    """
    return "c"


@exercise(
    hint="`fits[ll.Weibull].model` has a method `cdf`.",
    slips={
        "Those are the fractions that survive.": lambda: [
            ll.fit(family, bearings).model.sf(15) for family in (ll.Weibull, ll.Lognormal)
        ]
    },
    rtol=2e-2,
)
def early_risk() -> tuple[float, float]:
    """The two models differed by a factor of 2 in the age for a given risk. They differ by a factor of 10 in the risk
    at a given age. If the cost lies in the failures, this second way of looking is the one that counts.
    """
    weibull, lognormal = ll.fit(ll.Weibull, bearings).model, ll.fit(ll.Lognormal, bearings).model
    return weibull.cdf(15), lognormal.cdf(15)
