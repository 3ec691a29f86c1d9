"""Exercises for chapter 11, Renewal theory."""

import lifelab as ll
from lifelab.workbook import exercise

life = ll.fit(ll.Weibull, ll.load("ball_bearings")).model


@exercise(
    hint=r"For $t \ge 2$, $M(t) = \frac12[1 + M(t - 1)] + \frac12[1 + M(t - 2)]$. "
    r"Start from $M(0) = 0$ and $M(1) = \frac12$.",
    slips={
        "That is the time over the mean life, which holds only for exponential lives.": 2.0,
        "That is M(2). Take one more step.": 1.25,
    },
)
def batteries() -> float:
    """This is marching, with a step of one year. The answer is below 3/1.5 = 2, as it is for the bearings: a new
    battery has a quiet start.
    """
    m0, m1 = 0, 0.5
    m2 = 0.5 * (1 + m1) + 0.5 * (1 + m0)
    return 0.5 * (1 + m2) + 0.5 * (1 + m1)


@exercise(
    hint="The second year runs from 100 to 200 million revolutions, and M counts from time 0.",
    slips={
        "That is for both years together.": lambda: 50 * ll.RenewalProcess(life).renewal_function(200),
        "That is the first year. The second does not start with new bearings.": lambda: (
            50 * ll.RenewalProcess(life).renewal_function(100)
        ),
        "That is for one machine.": lambda: 100 / life.mean(),
    },
    rtol=1e-2,
)
def second_year() -> float:
    """By the second year the factory is all but in steady state, and the storekeeper's rule works. A manager who did
    not expect this would see failures rise by over a third, and look for a cause that is not there.
    """
    process = ll.RenewalProcess(life)
    return 50 * (process.renewal_function(200) - process.renewal_function(100))


@exercise(
    hint="What share of the *day* is taken up by long gaps? On average you land half way through your gap.",
    slips={
        "That is the mean of all gaps. You are three times as likely to land in a long one as in a short one.": (10, 5),
        "You land in the middle of the gap on average, so the wait is half of it.": (12.5, 12.5),
    },
)
def buses() -> tuple[float, float]:
    r"""The formula agrees: $\tau = 10$ and $c = 0.5$, so $\tau(1 + c^2) = 12.5$. With exponential gaps your mean wait
    would be the whole 10 minutes, however long it was since the last bus.
    """
    gap = 5 * (5 / 20) + 15 * (15 / 20)
    return gap, gap / 2


@exercise(
    hint="There are repairs at 2, 3, 5 and 7 months. How many trucks were being watched at each?",
    slips={
        "That divides every repair by 3, but two of the trucks left the study early.": 4 / 3,
        "That is the count for the one truck that was watched so long. The others have something to add.": 2,
    },
)
def trucks() -> float:
    """Three trucks are watched at months 2 and 3, two at month 5, and one at month 7. As with Kaplan–Meier, the late
    steps are tall and unsure.
    """
    return 1 / 3 + 1 / 3 + 1 / 2 + 1 / 1


@exercise(
    hint="The tagged lamps are lives found in progress. Work out their mean from the maker's figures.",
    choices="abc",
    slips={
        "The tagged lamps are not a fair sample of all lamps.": "a",
        "The factor is 2 only for exponential lives. Here c is 0.7.": "c",
    },
)
def hotel_lamps() -> str:
    r"""A length-biased sample has the mean $1000 \times (1 + 0.7^2) = 1{,}490$. For a fair sample, the hotel should
    tag the lamps that are *put in* during March.
    """
    return "b"
