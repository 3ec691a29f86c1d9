"""Exercises for chapter 12, Field data."""

from typing import Any

import numpy as np

import lifelab as ll
from lifelab.workbook import exercise


@exercise(
    hint='Pass the sample to `ll.fit(ll.Weibull, ...)`, and read `.params["shape"]`.',
    slips={"That is the shape of the gamma. We want the Weibull that fits it best.": 2.0},
    rtol=1e-2,
)
def length_biased() -> float:
    """Parts that do not age at all appear to have a shape near 1.5. Kumar printed 1.44 for this case, with a younger
    fleet and some fresh lives mixed in. His puzzling number is just what length bias predicts.
    """
    sample = ll.Gamma(2, 1).quantile((np.arange(2000) + 0.5) / 2000)
    return ll.fit(ll.Weibull, sample).params["shape"]


@exercise(
    hint="Total time on test over the number of failures, where the time on test is only the time that was watched.",
    slips={
        "That credits the pumps with the years before the records began, when no failure could have been seen.": 33,
        "Divide by the one failure, not by the three pumps.": 13 / 3,
    },
)
def late_pumps() -> float:
    """Counting the 20 unwatched years would have given 33. Those years were bound to be free of failures, since a pump
    that failed in them would not be on our list.
    """
    return ((7 - 4) + (11 - 6) + (15 - 10)) / 1


def _socket(life: Any, times: Any, length: float, first: float, last: bool = True) -> float:
    return np.log(first * np.prod(life.pdf(np.diff(times))) * (life.sf(length - times[-1]) if last else 1))


@exercise(
    hint="There are three parts: `g(times[0])`, the density of each gap in `np.diff(times)`, and survival to "
    "the close.",
    inputs=[(ll.Weibull(2, 10), np.array([3.0]), 8.0), (ll.Weibull(0.8, 5), np.array([1.0, 2.5, 7.0]), 9.0)],
    slips={
        "The first wait is not a whole life, so its density is g and not f.": lambda life, times, length: _socket(
            life, times, length, life.pdf(times[0])
        ),
        "Divide S by the mean life, to make g a density.": lambda life, times, length: _socket(
            life, times, length, life.sf(times[0])
        ),
        "That is the contribution itself. Return its logarithm.": lambda life, times, length: np.exp(
            _socket(life, times, length, life.sf(times[0]) / life.mean())
        ),
        "The last part survived until the window closed, and that counts too.": lambda life, times, length: _socket(
            life, times, length, life.sf(times[0]) / life.mean(), last=False
        ),
    },
)
def one_socket(life: Any, times: Any, length: float) -> float:
    r"""Notice the symmetry: the broken lives at the two ends each give an $S$, and the whole is divided by $\tau$. A
    steady fleet looks the same when time runs backwards.
    """
    first = life.sf(times[0]) / life.mean()
    whole = life.pdf(np.diff(times))
    last = life.sf(length - times[-1])
    return np.log(first) + np.sum(np.log(whole)) + np.log(last)


@exercise(
    hint="In steady state, each socket fails at the rate of one over the mean life, whatever the shape.",
    slips={"Count the hours in all 400 sockets.": 40, "That is the failure rate. Turn it upside down.": 50 / 800_000},
)
def steady_mean() -> float:
    """This needs no family at all, and with 50 failures it is good to about 14 %. In a window, the mean life is the
    easy part and the shape is the hard one.
    """
    return 400 * 2000 / 50


@exercise(
    hint="Could a pipe laid in 1900 have appeared in her data with a burst at age 30?",
    choices="abc",
    slips={
        "The right end is handled properly. But the old pipes are there only because they did not fail young.": "a",
        "Left-censored means known to have *failed* by some age. These pipes were sound in 2010.": "b",
    },
)
def water_pipes() -> str:
    """Her fit counted a century of guaranteed survival as evidence. With entry ages, what she learns about young pipes
    comes only from pipes that were young after 2010, as it should.
    """
    return "c"
