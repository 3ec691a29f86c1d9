"""Exercises for chapter 06, Censoring."""

from typing import Any

import numpy as np

from lifelab.workbook import exercise


@exercise(
    hint="Add up the hours run by all ten pumps. Then divide by the right count.",
    slips={
        "That is what you get if the survivors are left out.": 500,
        "That counts the seven survivors as failures. Divide by the number that really failed.": 850,
        "The three that failed did not run for the whole 1,000 hours.": 10_000 / 3,
    },
)
def ten_pumps() -> float:
    """The estimate is nearly three times the length of the test. That is reasonable, since most pumps outlasted it,
    but it leans wholly on the hazard's staying constant at ages that no pump has reached.
    """
    return (200 + 500 + 800 + 7 * 1000) / 3


def _terms(shape: float, scale: float, t: Any) -> tuple[float, float]:
    return np.sum(np.log(shape / scale * (t / scale) ** (shape - 1))), np.sum((t / scale) ** shape)


@exercise(
    hint=r"Sum $\ln h$ over the failures. Subtract the sum of $H = (t/\eta)^\beta$ over failures and survivors alike.",
    inputs=[
        (2.0, 5.0, np.array([1.0, 4.0]), np.array([3.0, 6.0, 6.0])),
        (0.7, 30.0, np.array([2.0, 11.0, 45.0]), np.array([20.0])),
    ],
    slips={
        "That is what you get if the survivors are left out.": lambda b, s, failures, survivors: np.subtract(
            *_terms(b, s, failures)
        ),
        "That counts the survivors as failures. They earn no ln h.": lambda b, s, failures, survivors: np.subtract(
            *_terms(b, s, np.r_[failures, survivors])
        ),
        "The failures lived through some risk too, so each of them also pays H.": lambda b, s, failures, survivors: (
            _terms(b, s, failures)[0] - _terms(b, s, survivors)[1]
        ),
    },
)
def censored_loglik(shape: float, scale: float, failures: Any, survivors: Any) -> float:
    """This is the function of chapter 03 with one more sum. The survivors' term always favours a greater scale, and
    only the failures hold it back. With no failures at all, the hill has no top.
    """
    hazard = shape / scale * (failures / scale) ** (shape - 1)
    everyone = np.concatenate([failures, survivors])
    return np.sum(np.log(hazard)) - np.sum((everyone / scale) ** shape)


@exercise(
    hint="There are failures at 2, 5 and 7. How many units are at risk just before each?",
    slips={
        "The unit suspended at 5 was still at risk for the failure at 5.": 5 / 6 * 2 / 3 * 1 / 2,
        "Suspended units must leave the count of those at risk, as well as the failed ones.": 1 / 2,
        "That counts the suspensions as failures.": 1 / 6,
        "That is the fraction failed.": 1 - 5 / 16,
    },
)
def six_units() -> float:
    """There are 6 at risk at age 2, then 4 at age 5, and 2 at age 7. The answer lies between 1/6, which supposes that
    the units suspended at 3 and 5 failed at once, and 1/2, which supposes that they never would.
    """
    return (1 - 1 / 6) * (1 - 1 / 4) * (1 - 1 / 2)


@exercise(
    hint="In which case does the reason for leaving tell you something about the life that the pump had left?",
    choices="abc",
    slips={
        "The date of the copy has nothing to do with the state of any pump.": "a",
        "The flood took healthy and worn pumps alike.": "b",
    },
)
def which_suspension() -> str:
    """Rising vibration foretells failure, so these pumps were frailer than others of their age. Fit the data twice,
    once with them as suspensions and once as failures. The truth lies between the two.
    """
    return "c"


@exercise(
    hint="Total time on test, over the number of failures.",
    slips={
        "That is the engineer's figure, which leaves the survivors out.": 3,
        "That divides by all the units. Divide by the failures.": (120 + 9960 * 6) / 10_000,
        "That is in years. Give it in months.": (120 + 9960 * 6) / 40 / 12,
    },
)
def returns() -> float:
    """The engineer is out by a factor of 500. But do not promise 125 years either: recall the disk maker of chapter 02.
    What the data really show is a hazard of about 0.8 % a year, during the first year.
    """
    return (40 * 3 + 9960 * 6) / 40
