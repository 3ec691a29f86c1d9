"""Age replacement against brute force: the cost rate on a fine grid, by the trapezoid rule."""

import numpy as np
import pytest
from referee import FAMILIES, member
from scipy.integrate import cumulative_trapezoid

import lifelab as ll


@pytest.mark.parametrize("family", FAMILIES, ids=lambda family: family.__name__)
@pytest.mark.parametrize(
    ("shape", "unit", "failure_cost"), [(3, 1e-9, 5), (0.7, 1, 10), (1.5, 1e9, 1e4), (25, 1e3, 1.2)]
)
def test_no_age_on_a_grid_does_better(family, shape, unit, failure_cost):
    life = member(family, shape, unit)
    policy = ll.age_replacement(life, planned_cost=1, failure_cost=failure_cost)
    t = np.geomspace(1e-8 * unit, life.quantile(1 - 1e-9), 20_000)
    if family is ll.Weibull3:  # the best age may be the corner at the threshold
        t = np.sort(np.append(t, life.threshold))
    cost = (1 + (failure_cost - 1) * life.cdf(t)) / (t[0] + cumulative_trapezoid(life.sf(t), t, initial=0))
    assert policy.cost_rate == pytest.approx(min(cost.min(), failure_cost / life.mean()), rel=2e-4, abs=0)
    assert policy.cost_at(policy.age) == pytest.approx(policy.cost_rate, rel=1e-9, abs=0)
    np.testing.assert_allclose(policy.cost_at(t[500::2000]), cost[500::2000], rtol=2e-4)


@pytest.mark.parametrize(
    ("life", "failure_cost"),
    [
        (ll.Exponential(7), 1e6),
        (ll.Weibull(1, 7), 100),
        (ll.Gamma(0.5, 7), 100),
        (ll.Gamma(2, 7), 1.9),  # its hazard levels off too low: it pays only above a cost ratio of 2
        (ll.LinearHazard(1, 0), 100),
        (ll.Lognormal(0, 2), 5),
        (ll.Weibull(5, 7), 1),
        (ll.Weibull(5, 7), 0.5),
    ],
    ids=repr,
)
def test_never(life, failure_cost):
    policy = ll.age_replacement(life, planned_cost=1, failure_cost=failure_cost)
    assert (policy.age, policy.saving) == (np.inf, 0) and "never" in repr(policy)
    assert policy.cost_rate == pytest.approx(failure_cost / life.mean())


def test_bad_arguments_are_named():
    with pytest.raises(ValueError, match="planned_cost must be positive"):
        ll.age_replacement(ll.Weibull(2, 1), planned_cost=0, failure_cost=1)
    with pytest.raises(TypeError, match="fit.model"):
        ll.age_replacement(ll.fit(ll.Weibull, [1, 2]), planned_cost=1, failure_cost=2)
