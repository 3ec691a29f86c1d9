"""Exercises for chapter 09, The threshold."""

from typing import Any

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise

plain = ll.fit(ll.Weibull, ll.load("ball_bearings")).model


@exercise(
    hint="Work with the time since the threshold, and add the threshold back to any age that you find.",
    slips={
        "Add the threshold to the B10.": lambda: (ll.Weibull(2, 400).quantile(0.1), 1 - np.exp(-0.25)),
        "At 300 hours the spring is only 200 hours past its threshold.": lambda: (
            100 + ll.Weibull(2, 400).quantile(0.1),
            ll.Weibull(2, 400).cdf(300),
        ),
    },
)
def spring() -> tuple[float, float]:
    r"""Every quantile, and the mean, moves later by the threshold. The scale is no longer the age by which 63.2 % have
    failed; that is now $\gamma + \eta$, or 500 hours.
    """
    return 100 + 400 * np.sqrt(-np.log(0.9)), 1 - np.exp(-(((300 - 100) / 400) ** 2))


def _total(shape: float, past_threshold: Any) -> float:
    return np.sum(np.maximum(past_threshold, 0) ** shape)


@exercise(
    hint=r"Use $\hat\eta^\beta = \sum x_i^\beta / r$ with $x = t - \gamma$. "
    r"How much risk has a unit run before the threshold?",
    inputs=[
        (2.0, 40.0, np.array([50.0, 60.0, 80.0, 110.0]), np.array([20.0, 90.0])),
        (4.0, 1.0, np.array([2.5, 3.0]), np.array([0.2, 4.0, 4.0])),
    ],
    slips={
        "A survivor younger than the threshold has run no risk, so it adds 0.": lambda b, c, failures, survivors: (
            (np.sum((np.r_[failures, survivors] - c) ** b) / len(failures)) ** (1 / b)
        ),
        "Divide by the number of failures, not of units.": lambda b, c, failures, survivors: (
            (_total(b, np.r_[failures, survivors] - c) / (len(failures) + len(survivors))) ** (1 / b)
        ),
        "That is what you get if the survivors are left out.": lambda b, c, failures, survivors: (
            (_total(b, failures - c) / len(failures)) ** (1 / b)
        ),
    },
)
def best_scale(shape: float, threshold: float, failures: Any, survivors: Any) -> float:
    """A survivor below the threshold has $S = 1$ under every scale, so it tells us nothing. It should neither be
    counted nor make the fit fail.
    """
    past_threshold = np.maximum(np.concatenate([failures, survivors]) - threshold, 0)
    return (np.sum(past_threshold**shape) / len(failures)) ** (1 / shape)


@exercise(
    hint="The ten gaps from the first failure, its own 0 included, add up to 10 × (400 − 130).",
    slips={
        "That is the maximum likelihood estimate, which is always too late.": 130,
        "Nearly. The gaps add up to 2,700, and there are nine of them, not ten.": 103,
        "The scale is the mean life *after* the threshold, and not 400.": 90,
    },
)
def shifted_exponential() -> float:
    r"""By memorylessness, the other nine start afresh at the first failure, which is why their gaps estimate $\eta$.
    The error in this threshold shrinks as $1/n$, much faster than the usual $1/\sqrt n$. That is what infinite
    information looks like.
    """
    scale = 10 * (400 - 130) / 9
    return 130 - scale / 10


@exercise(
    hint="Both answers come from `two.model.sf(15)`.",
    slips={
        "Give the first as a number of bearings, out of 10,000.": lambda: (plain.cdf(15), plain.sf(15) ** 23),
        "The second is the chance that all 23 *survive* to 15.": lambda: (1e4 * plain.cdf(15), 1 - plain.sf(15) ** 23),
        "The second is for all 23 bearings, not for one.": lambda: (1e4 * plain.cdf(15), plain.sf(15)),
    },
    rtol=1e-2,
)
def broken_promise() -> tuple[float, float]:
    """There would be nearly 300 angry customers, and yet more than half of all tests like ours would have seen nothing
    so early. Having seen no failures is weak evidence that there are none.
    """
    survive = ll.fit(ll.Weibull, ll.load("ball_bearings")).model.sf(15)
    return 10_000 * (1 - survive), survive**23


@exercise(
    hint="Look again at the right panel of the profile. What would the bearings give at a gap of 1e-12?",
    choices="abc",
    slips={
        "On the spike, any sample can be given as great a likelihood as you please.": "a",
        "A tighter tolerance would only take it further up, since there is no top.": "c",
    },
)
def on_the_spike() -> str:
    """Our own bearings, which certainly wear, give a shape of 0.62 at a gap of $10^{-12}$. He should draw the profile
    and look for a hill. If there is none, he should fix the shape or do without the threshold.
    """
    return "b"
