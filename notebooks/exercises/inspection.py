"""Exercises for chapter 08, Inspection data."""

import math
from typing import Any

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise


@exercise(
    hint=r"The best estimate of $S(100)$ is 15/20. "
    r"By invariance, choose the $\eta$ for which $e^{-100/\eta}$ equals it.",
    slips={
        "That dates all five failures at 100 hours.": 400,
        "That dates all five failures at 50 hours. It is close, but there is no need to guess.": 350,
        "15 of the 20 survived, not 5.": lambda: -100 / np.log(0.25),
    },
    rtol=3e-3,
)
def one_look() -> float:
    """One inspection fixes one point of the curve, which is enough for one parameter. Every Weibull through that point
    would fit equally well, so a shape needs at least two inspection ages.
    """
    return -100 / np.log(15 / 20)


def _shares(could_be_in: Any, chances: Any) -> Any:
    return could_be_in * chances / (could_be_in @ chances)[:, None]


@exercise(
    hint="Work out each row's shares as above. Then average the rows with `counts` as the weights.",
    inputs=[
        (np.array([[1, 1, 0], [0, 1, 1], [0, 0, 1]]), np.array([5, 2, 3]), np.array([0.2, 0.3, 0.5])),
        (np.array([[1, 0], [1, 1], [0, 1]]), np.array([1, 6, 2]), np.array([0.5, 0.5])),
    ],
    slips={
        "That gives every row the same weight. Use the counts.": lambda rows, counts, p: _shares(rows, p).mean(axis=0),
        "Those are numbers of units. Divide by the total.": lambda rows, counts, p: counts @ _shares(rows, p),
    },
)
def em_step(could_be_in: Any, counts: Any, chances: Any) -> Any:
    """The first half of the round finds the *expected* number of units in each slot, and the second *maximises* the
    likelihood as though those numbers had been seen. Hence the name EM. No round can lower the likelihood.
    """
    shares = could_be_in * chances
    shares = shares / shares.sum(axis=1, keepdims=True)
    return counts @ shares / counts.sum()


@exercise(
    hint="The shares failed are 0.2, 0.6 and 0.4. Merge the two that are out of order into one group of valves.",
    slips={
        "That is the raw share, but the fraction failed cannot fall from 0.6 at 2 years to 0.4 at 3.": 0.6,
        "Pool the valves, not the shares: one group is three times the size of the other.": 0.5,
        "The first group is in order, so it stays out of the pool.": 0.4,
        "That is the fraction surviving.": 0.55,
    },
)
def pooled_valves() -> float:
    """The estimate is 0.2 at 1 year, and 0.45 at both 2 and 3 years. If pooling had brought the share below 0.2, we
    would have pooled again, with the first group.
    """
    return (6 + 12) / (10 + 30)


@exercise(
    hint="One unit survives with chance `truth.sf(200)`. All five must.",
    slips={
        "That is the chance for one test. There are 2,000 tests.": lambda: ll.Weibull(1.2, 500).sf(200) ** 5,
        "That is for tests of one unit.": lambda: 2000 * ll.Weibull(1.2, 500).sf(200),
    },
)
def no_failures() -> float:
    """A count like this has a standard deviation of about 18, so the paper's 363 and our own are both in good
    agreement. Checking the part of a simulation that theory can reach is the quickest way to find a bug.
    """
    return 2000 * ll.Weibull(1.2, 500).sf(200) ** 5


@exercise(
    hint=r"If the scale were only 1,000, the chance that all $n$ survive would be $\exp(-n\,(500/1000)^2)$. "
    r"Make that 0.05.",
    slips={
        "That is for a shape of 1. With a shape of 2, half the age gives a quarter of the dose of risk.": 6,
        "That makes the limit a 63 % one. For 95 %, the total dose must be 3 and not 1.": 4,
        "Round up, since we cannot test part of a shaft.": lambda: -np.log(0.05) * 4,
    },
    rtol=5e-4,
)
def shafts() -> int:
    """Run for 1,000 hours each, three shafts would do. When parts wear, a long test of a few is worth more than a short
    test of many. But to pass, the shafts must be much better than the claim: with a true scale of 2,000, all twelve
    survive less than half of the time.
    """
    return math.ceil(-np.log(0.05) / (500 / 1000) ** 2)


@exercise(
    hint="Set the first slider of this chapter to a true shape of 1 and a few inspections.",
    choices="abc",
    slips={
        "An interval measures the luck of the sample. It cannot see a mistake in what was fitted.": "a",
        "*Multiplying* every age would leave the shape alone. Adding a delay does not.": "c",
    },
)
def log_book() -> str:
    """With five inspections, a constant hazard can come out with a shape like this one, and then replacing old parts
    gains nothing. Enter each crack as the interval since the inspection before, and fit again.
    """
    return "b"
