"""Exercises for chapter 13, Replacement policy."""

from typing import Any

import lifelab as ll
from lifelab.workbook import exercise

life = ll.fit(ll.Weibull, ll.load("ball_bearings")).model


@exercise(
    hint="$S(t) = 1 - t/10$. The area under it up to 5 is a trapezoid, and the mean life is 5.",
    slips={
        "A cycle that ends in failure is shorter than 5 years. Divide by the area under S.": (0.5, 0.8),
        "The 4 is the whole cost of a failure, so do not add the planned cost to it.": (3 / 3.75, 1.0),
    },
)
def belt() -> tuple[float, float]:
    """Half of the cycles cost 1 and half cost 4, and the mean cycle lasts 3.75 years. Replacing at 5 saves a sixth.
    The best age is 5.5, and saves only a little more.
    """
    return (0.5 * 1 + 0.5 * 4) / (5 * (1 + 0.5) / 2), 4 / 5


@exercise(
    hint=r"In the limit the condition is $(c_f - 1) \times 1 > c_f/2$.",
    slips={"A failure must cost more than a planned change, but here that is not enough.": 1.0},
)
def break_even() -> float:
    """With a failure cost of 1.9, `ll.age_replacement(ll.Gamma(2, 1), ...)` says never, though the hazard rises at
    every age. A Weibull's hazard rises without limit, so in theory any shape above 1 gives some finite age, however
    useless.
    """
    mean, final_hazard = 2, 1
    return final_hazard / (final_hazard - 1 / mean)


@exercise(
    hint=r"The slope is zero when $t\,c_r\,h(t) = c_p + c_r H(t)$, and for a Weibull $t\,h(t) = \beta H(t)$.",
    inputs=[(2.5, 80.0, 100.0, 500.0), (1.5, 10.0, 30.0, 4.0)],
    slips={
        "The bracket has shape - 1, not the shape.": lambda b, s, cp, cr: s * (cp / (cr * b)) ** (1 / b),
        "The ratio of the costs is upside down.": lambda b, s, cp, cr: s * (cr / (cp * (b - 1))) ** (1 / b),
    },
)
def repair_interval(shape: float, scale: float, planned_cost: float, repair_cost: float) -> float:
    r"""At the optimum, the repairs in one cycle cost $c_p/(\beta - 1)$ on average. With a shape of 2, replace the
    machine when you expect to have spent its price on repairs. As the shape falls to 1 the interval grows without
    limit.
    """
    return scale * (planned_cost / (repair_cost * (shape - 1))) ** (1 / shape)


@exercise(
    hint="There are 25 cycles. Each uses one planned bearing, and M(40) more.",
    slips={
        "Add the bearings that replace failures.": 25,
        "Nearly, but a replacement can fail too. Use M, and not F.": lambda: 25 * (1 + life.cdf(40)),
        "Add the planned changes.": lambda: 25 * ll.RenewalProcess(life).renewal_function(40),
    },
    rtol=2e-3,
)
def bearings_used() -> float:
    """Running to failure would use 14. The policy saves money by using *more* bearings, so tell the storekeeper."""
    return 1000 / 40 * (1 + ll.RenewalProcess(life).renewal_function(40))


def _fans() -> Any:
    return ll.age_replacement(ll.fit(ll.Weibull, ll.load("generator_fans")).model, planned_cost=100, failure_cost=500)


@exercise(
    hint="Make the `age_replacement` policy for the fitted fans, and compare `.cost_at(3100)` with `.baseline`.",
    slips={
        "That is the cost per hour. Divide it by the cost of running to failure.": lambda: _fans().cost_at(3100),
        "That is the extra cost. We asked for the factor.": lambda: _fans().cost_at(3100) / _fans().baseline - 1,
    },
    rtol=2e-2,
)
def consultant() -> float:
    """His plan more than doubles the cost. The interval for the shape is 0.6 to 1.7, so there is no evidence of wear;
    and even if 1.06 were exact, a new fan would be barely safer than an old one. B10 is a rating, not a replacement
    age.
    """
    fans = ll.fit(ll.Weibull, ll.load("generator_fans")).model
    policy = ll.age_replacement(fans, planned_cost=100, failure_cost=500)
    return policy.cost_at(3100) / policy.baseline
