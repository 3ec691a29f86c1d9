"""Exercises for chapter 04, Confidence."""

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise

lives = ll.load("ball_bearings").failures
fit = ll.fit(ll.Weibull, lives)


@exercise(
    hint=r"The standard error is $\hat\eta/\sqrt n$, so $\operatorname{se}/\hat\eta$ is just $1/\sqrt n$.",
    slips={
        "That is the plain Wald interval. On the log scale we multiply and divide.": (255, 745),
        "That is one standard error each way. For 95 % we need 1.96 of them.": lambda: 500 * np.exp([-0.25, 0.25]),
        "Precision goes with the square root of the number of units.": lambda: 500 * np.exp([-1.96 / 16, 1.96 / 16]),
        "Those are the ends for the logarithm. Turn them back into hours.": lambda: np.log(500) + np.r_[-0.49, 0.49],
    },
)
def sixteen_pumps() -> tuple[float, float]:
    """The factor is 1.63, and it depends only on the number of failures. That gives a rule to carry in your head:
    16 failures fix an exponential mean to within a factor of about 1.6, and 400 to within 10 %.
    """
    factor = np.exp(1.96 / np.sqrt(16))
    return 500 / factor, 500 * factor


def _best_with_b10(b10: float) -> float:
    shapes = np.arange(1, 3, 0.01)
    return max(ll.log_likelihood(ll.Weibull(s, b10 / (-np.log(0.9)) ** (1 / s)), lives) for s in shapes)


@exercise(
    hint="For each shape in `np.arange(1, 3, 0.01)`, work out the scale and call `ll.log_likelihood`. "
    "Keep the greatest.",
    slips={
        "That is the fall. G² is twice the fall.": lambda: fit.loglik - _best_with_b10(20),
        "That is the profile log-likelihood. Now compare it with the top.": lambda: _best_with_b10(20),
        "That keeps the shape at 2.10. Let it move to whatever suits a B10 of 20 best.": lambda: (
            2 * (fit.loglik - ll.log_likelihood(ll.Weibull(2.1018, 20 / (-np.log(0.9)) ** (1 / 2.1018)), lives))
        ),
    },
    rtol=1e-2,
)
def profile_b10() -> float:
    """This is well below 3.84, so 20 lies inside the 95 % interval. The best such model has a shape near 1.7: it gets
    its low B10 by being more spread out, and hardly lowers the scale. Had we frozen the shape, we would have
    rejected 20 and signed the guarantee.
    """
    models = [ll.Weibull(shape, 20 / (-np.log(0.9)) ** (1 / shape)) for shape in np.arange(1, 3, 0.01)]
    best = max(ll.log_likelihood(model, lives) for model in models)
    return 2 * (fit.loglik - best)


@exercise(
    hint=r"Solve $0.69 \le 1.8/\beta \le 2.02$ for $\beta$.",
    slips={
        "That is where estimates fall if the truth is 1.8. We know the estimate and want the truth: divide.": (
            1.8 * 0.69,
            1.8 * 2.02,
        ),
        "Those are the right numbers. Give the lower one first.": (1.8 / 0.69, 1.8 / 2.02),
    },
)
def ten_springs() -> tuple[float, float]:
    """The interval includes 1, so ten springs with an estimated shape of 1.8 do not prove wear. An estimate from so
    few units can be double the truth.
    """
    return 1.8 / 2.02, 1.8 / 0.69


@exercise(
    hint="Find the point (1.5, 66) on the map of the hill, or work out its log-likelihood.",
    choices="abc",
    slips={
        "A smaller shape means more spread, and so more early failures. The report has the right corner.": "b",
        "That holds for a rising function of *one* parameter. Here two would have to be extreme at once.": "c",
    },
)
def worst_corner() -> str:
    """The corner is 2.6 below the top, not 1.92. That 14.7 is close to the pivotal limit is luck. For the gamma's thin
    sliver the corners are absurd. Ask for the interval of the very quantity that you need.
    """
    return "a"


@exercise(
    hint="This is a question about one bearing's life, so it needs `fit.model.sf` and no interval at all.",
    slips={
        "That is the report's claim. The interval is about the mean, not about single bearings.": 0.95,
        "That is the fraction that fail outside the range.": lambda: 1 - fit.model.sf(58) + fit.model.sf(89),
    },
    rtol=1e-2,
)
def mean_or_bearing() -> float:
    """Fewer than a third do. More testing would shrink the interval for the mean towards a point, and would do nothing
    to make the bearings more alike. Keep apart our uncertainty about the model and the scatter within it.
    """
    return fit.model.sf(58) - fit.model.sf(89)
