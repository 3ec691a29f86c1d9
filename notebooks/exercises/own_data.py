"""Exercises for chapter 14, Your own data."""

from datetime import date
from pathlib import Path
from typing import Any

import lifelab as ll
from lifelab.workbook import exercise

pump_log = Path(__file__).resolve().parents[2] / "data" / "pump_log.csv"
first_try = ll.read_data(pump_log, failed=2)
pumps = ll.read_data(pump_log, failed=2, entry="Meter when log began")
weibull = ll.fit(ll.Weibull, pumps)


@exercise(
    hint="`ll.fit(ll.Weibull, data).model.quantile(0.1)`, once for each reading.",
    slips={
        "Those are the ages that 10 % *outlive*.": lambda: [
            ll.fit(ll.Weibull, data).model.quantile(0.9) for data in (first_try, pumps)
        ]
    },
    rtol=1e-2,
)
def two_readings() -> list[Any]:
    """Without the entry ages the seals look better than they are, because the old pumps are credited with early years
    in which no failure could have been recorded.
    """
    return [ll.fit(ll.Weibull, data).model.quantile(0.1) for data in (first_try, pumps)]


@exercise(
    hint="A fit has the method `bias_corrected`, which returns a model.",
    slips={"That is the shape before the correction.": lambda: weibull.params["shape"]},
    rtol=2e-2,
)
def corrected_shape() -> float:
    """The correction is a few per cent, which is small beside the width of the interval. It is worth knowing, and it
    does not change the advice.
    """
    return weibull.bias_corrected(rng=1).params["shape"]


def _policy() -> Any:
    return ll.age_replacement(weibull.model, planned_cost=400, failure_cost=3000)


@exercise(
    hint="This is a regret. Compare `policy.cost_at(8000)` with `policy.cost_rate`.",
    slips={
        "That is the ratio of the costs. Subtract 1.": lambda: _policy().cost_at(8000) / _policy().cost_rate,
        "That is the saving against running to failure.": lambda: 1 - _policy().cost_at(8000) / _policy().baseline,
    },
    rtol=3e-2,
)
def at_overhaul() -> float:
    """The optimum is flat, so the convenient age costs little. If the pump is open anyway, the planned change is
    probably cheaper than 400 as well, and then the overhaul wins outright.
    """
    policy = ll.age_replacement(weibull.model, planned_cost=400, failure_cost=3000)
    return policy.cost_at(8000) / policy.cost_rate - 1


@exercise(
    hint="Find each unit's age in days, at its failure or at the cut-off. Then use total time over failures.",
    slips={
        "That is what you get if the survivors are left out.": 274,
        "That counts the survivors as failures.": (274 + 306 + 184) / 3,
    },
)
def from_dates() -> float:
    """To have the reader do it, give it a dict with the columns `"installed"` and `"failure date"`, with dates written
    as `"2024-01-01"` and `None` for the survivors, and add `cutoff="2025-01-01"`. A blank failure date says nothing
    until you know when the records were last brought up to date.
    """
    cutoff = date(2025, 1, 1)
    ages = [date(2024, 10, 1) - date(2024, 1, 1), cutoff - date(2024, 3, 1), cutoff - date(2024, 7, 1)]
    return sum(age.days for age in ages) / 1


@exercise(
    hint="Try it. With the codes swapped, what is being fitted, and could a Weibull describe that too?",
    choices="abc",
    slips={
        "AIC compares models of the same data. Swapping the codes makes different data.": "a",
        "The ages at which pumps leave the log have a distribution too, and a Weibull may fit it well.": "b",
    },
)
def wrong_code() -> str:
    """He has made a good model of the wrong thing: the ages that pumps had reached when the log ended. The reading
    would have said 40 failures, and the office knows of 20. No statistic can replace that check.
    """
    return "c"
