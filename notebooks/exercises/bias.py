"""Exercises for chapter 05, Bias."""

from typing import Any

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise


@exercise(
    hint=r"The maximum likelihood estimate is 5/2000, and on average it is $n/(n-1)$ times the truth.",
    slips={
        "That is the maximum likelihood estimate, which is too high on average.": 5 / 2000,
        "The estimate is too high on average, so the correction must lower it.": 5 / 2000 * 5 / 4,
        "That is a mean life. We want a rate.": 400,
        "That is one over the rate.": 500,
    },
)
def five_supplies() -> float:
    """Count one failure fewer than you saw. The unbiased *mean* is still 400 hours, and not 1/0.002 = 500, so the two
    unbiased estimates do not belong to the same model.
    """
    return (5 - 1) / 2000


@exercise(
    hint="`samples = ll.Weibull(1.5, 2).sample((20_000, 15), rng=1)`, then `ll.fit_many(ll.Weibull, "
    'samples).params["shape"]`.',
    slips={
        "You divided by the bracket. That would be an improvement, but the formula as printed multiplies.": (
            1.656,
            1.656 / (1 + 2.1546 / 15),
        ),
        "Those are the biases. Report the means themselves.": (0.156, 0.394),
    },
    rtol=1e-2,
    atol=0.012,
)
def referee() -> tuple[float, float]:
    r"""The bias grows from about 0.16 to about 0.39. Could that be bad luck? The Monte Carlo error of such a mean is
    the standard deviation of the estimates over $\sqrt{20{,}000}$, which is about 0.003. It could not.
    """
    samples = ll.Weibull(1.5, 2).sample((20_000, 15), rng=1)
    shapes = ll.fit_many(ll.Weibull, samples).params["shape"]
    return shapes.mean(), shapes.mean() * (1 + 2.1546 / 15)


@exercise(
    hint="In the simulated world the truth is `estimate`. How far above it are the refits, on average?",
    inputs=[(2.0, np.array([2.1, 2.9, 1.9, 2.3])), (-1.0, np.array([-1.6, -0.9, -1.7]))],
    slips={
        "The mean of the refits has the bias twice over. Step the other way.": lambda estimate, refits: np.mean(refits),
        "That is the bias. Now subtract it from the estimate.": lambda estimate, refits: np.mean(refits) - estimate,
        "That corrects by a ratio. Use a difference.": lambda estimate, refits: estimate**2 / np.mean(refits),
    },
)
def bootstrap_step(estimate: float, refits: Any) -> float:
    """The refits stand to the estimate as the estimate stands to the truth. So the truth is probably as far on one
    side of the estimate as the refits are on the other.
    """
    bias = np.mean(refits) - estimate
    return estimate - bias


@exercise(
    hint="Add the squared bias to the variance, and take the root.",
    slips={
        "Those are the mean squared errors. Take their roots.": (169, 125),
        "Bias and standard deviation add in squares.": (13, 15),
        "The bias is squared, so its sign does not help.": lambda: (13, np.sqrt(75)),
    },
)
def two_estimators() -> tuple[float, float]:
    """For a single test the biased estimator is the closer. But average 100 tests, and the RMSEs become 1.3 and 5.1.
    Which is better depends on what you will do with it.
    """
    return np.sqrt(0**2 + 13**2), np.sqrt(5**2 + 10**2)


@exercise(
    hint="Set the first slider of this chapter to 5 units. By what factor is the mean estimate too high?",
    choices="abc",
    slips={
        "Averaging removes scatter. What does it do to bias?": "a",
        "The bias depends on the size of each test: 5 units against 200.": "c",
    },
)
def data_sheet() -> str:
    r"""With 5 units the mean estimate is about 1.44 times the truth, and $1.7 \times 1.44 = 2.4$. With 200 units the
    factor is 1.007. There is no sign here that your batch differs.
    """
    return "b"
