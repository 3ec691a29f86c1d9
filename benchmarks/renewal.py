"""Time the Weibull renewal function beside ReLife's with 4,001 steps, and measure the error of each.

    python benchmarks/renewal.py

ReLife must be installed. Each call starts from a new process and gives M(t) at 4,001 times up to ten mean lives.
The true values are Smith and Leadbetter's series, summed with mpmath at enough digits to survive its cancellation.
"""

import sys

import mpmath
import numpy as np
from relife.lifetime_models import Weibull
from relife.stochastic_processes import RenewalProcess
from results import Result, report
from timing import best_times

import lifelab as ll

STEPS = 4001
CHECKED = [1, 10, 100, 400, 800, 1200]  # places among the times; further out the series needs thousands of terms


def series(shape, times, terms=500):
    """M(t) = Σ (-1)^(k-1) A_k t^(k shape) / Γ(k shape + 1), at scale 1."""
    with mpmath.workdps(150):
        gammas = [mpmath.gamma(k * mpmath.mpf(shape) + 1) for k in range(terms + 1)]
        moments, a = [g / mpmath.factorial(k) for k, g in enumerate(gammas)], [0]
        for k in range(1, terms + 1):
            a.append(moments[k] - mpmath.fdot(moments[1:k], a[:0:-1]))
        powers = [-(mpmath.mpf(t) ** shape) for t in times]
        return np.array([-float(sum(a[k] * x**k / gammas[k] for k in range(1, terms + 1))) for x in powers])


def compare(shape):
    life = ll.Weibull(shape, scale=1)
    times = np.linspace(0, 10 * life.mean(), STEPS)
    calls = {
        "lifelab": lambda: ll.RenewalProcess(life).renewal_function(times),
        "ReLife": lambda: RenewalProcess(Weibull(shape, 1.0)).renewal_function(times[-1], STEPS)[1],
    }
    truth = series(shape, times[CHECKED])
    ours, theirs = (np.abs(np.ravel(call())[CHECKED] / truth - 1).max() for call in calls.values())
    seconds = best_times(calls)
    return [shape, *(1000 * s for s in seconds.values()), seconds["lifelab"] / seconds["ReLife"], ours, theirs]


def results():
    rows = [compare(shape) for shape in (0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)]
    print(ll.Table(["shape", "lifelab (ms)", "ReLife (ms)", "ratio", "lifelab's error", "ReLife's error"], rows))
    for shape, *_, ratio, error, _ in rows:
        fault = "" if error <= 1e-6 else f"the relative error is {error:.1e}"
        yield Result(f"Renewal function, Weibull shape {shape:g}", "ReLife", 1 / ratio, at_least=1, fault=fault)


if __name__ == "__main__":
    sys.exit(report(results()))
