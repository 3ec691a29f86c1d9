"""Time one censored fit, from plain arrays to parameters, in lifelab and in five other libraries.

    pip install ".[benchmark]"
    python benchmarks/fits.py                              # the right-censored Weibull
    python benchmarks/fits.py gamma lognormal interval     # the other cases

The samples are simulated, with about 40 % of the units still working. The exit status is 1 if a peer finds a
higher likelihood than lifelab, or if the Weibull fit is not `--target` times as quick as that of the quickest peer.
"""

import os

# One thread, set before NumPy loads: idle threads spin, and that would count as CPU time.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import sys
import warnings
from functools import partial

import numpy as np
from peers import PEERS, Fits, lifelab_fits
from timing import TooSlow, best_times, cpu_limit, machine

import lifelab as ll
from lifelab._types import Array

CASES = {
    "weibull": ("Right-censored Weibull", ll.Weibull(1.5, 1000)),
    "gamma": ("Right-censored gamma", ll.Gamma(2, 0.002)),
    "lognormal": ("Right-censored lognormal", ll.Lognormal(6.6, 0.8)),
    "interval": ("Interval-censored Weibull", ll.Weibull(1.5, 1000)),
}
SAME_ANSWER = 1e-3  # the greatest relative difference in a parameter


def sample(case: str, units: int) -> tuple[Array, Array]:
    """Each unit is watched for a random time. In the interval case it is inspected ten times in that span."""
    rng = np.random.default_rng(1)
    lives, watched = CASES[case][1].sample(units, rng=rng), rng.uniform(0, 2500, units)
    failed = lives <= watched
    if case != "interval":
        return np.minimum(lives, watched), failed
    period = watched / 10
    last_seen = np.where(failed, np.floor(lives / period) * period, watched)
    return last_seen, np.where(failed, last_seen + period, np.inf)


def installed_peers() -> dict[str, Fits]:
    peers = {}
    for name, load in PEERS.items():
        try:
            peers[name] = load()
        except ImportError as error:
            print(f"{name} is skipped: {error}.")
    return peers


def compare(case: str, units: int, peers: dict[str, Fits], limit: float) -> tuple[ll.Table, float, bool]:
    """The table of times, lifelab's lead over the quickest peer, and whether no peer found a higher likelihood."""
    (title, truth), arrays = CASES[case], sample(case, units)
    data = (ll.LifeData.from_bounds if case == "interval" else ll.LifeData.from_ages)(*arrays)
    calls = {"lifelab": partial(lifelab_fits()[case], *arrays)}
    ours = np.array(calls["lifelab"]())
    top = ll.log_likelihood(type(truth)(*ours), data)
    differences, stopped, notes, highest = {}, [], [], True
    for name, fits in peers.items():
        if case not in fits:
            notes.append(f"{name} does not offer this fit.")
            continue
        try:
            with cpu_limit(limit):
                theirs = np.array(fits[case](*arrays))
            shortfall = top - ll.log_likelihood(type(truth)(*theirs), data)
        except TooSlow:
            stopped.append(name)
            notes.append(f"{name} was stopped after {limit:g} s.")
        except Exception as error:  # one peer's failure should not hide the others' times
            notes.append(f"{name} failed: {error!r:.100}")
        else:
            calls[name], differences[name] = partial(fits[case], *arrays), np.abs(theirs / ours - 1).max()
            highest &= shortfall > -1e-6
            if differences[name] > SAME_ANSWER or shortfall <= -1e-6:
                notes.append(f"{name} disagrees: lifelab's log-likelihood minus its own is {shortfall:.2g}.")

    times = best_times(calls)
    own = times.pop("lifelab")
    rows = [["lifelab", 1000 * own, 1, None]]
    rows += [
        [name, 1000 * times[name], times[name] / own, f"{differences[name]:.0e}"]
        for name in sorted(times, key=times.__getitem__)
    ]
    # A peer that stopped short of the maximum still counts, and one that we stopped took at least the limit.
    lead = min([*times.values(), *[limit] * len(stopped)], default=np.nan) / own
    notes.append(f"lifelab is {'' if times else 'at least '}{lead:.1f} times as quick as the quickest peer.")
    columns = ["library", "CPU ms", "ratio", "parameters differ by"]
    return ll.Table(columns, rows, title=f"{title}, {units:,} units", notes=notes, digits=3), lead, highest


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("cases", nargs="*", default=["weibull"], help=f"any of {', '.join(CASES)}")
    parser.add_argument("--units", nargs="+", type=int, default=[30, 1000, 100_000], help="the sample sizes")
    parser.add_argument("--limit", type=float, default=3, help="CPU seconds before a peer is stopped (default 3)")
    parser.add_argument("--target", type=float, default=5, help="the lead that the Weibull must have (default 5)")
    options = parser.parse_args()
    if unknown := set(options.cases) - CASES.keys():
        parser.error(f"there is no case {min(unknown)!r}; choose from {', '.join(CASES)}")
    if min(options.units) < 10 or options.limit <= 0:
        parser.error("--units must be at least 10, and --limit above 0")

    peers = installed_peers()
    warnings.simplefilter("ignore")  # the peers warn of overflow as they search
    print(f"{machine(['numpy', *PEERS])}, lifelab {ll.__version__}")
    faults = []
    for case in options.cases:
        for units in options.units:
            table, lead, highest = compare(case, units, peers, options.limit)
            print(f"\n{table}", flush=True)
            if not highest:
                faults.append(f"{table.title}: a peer found a higher likelihood.")
            if case == "weibull" and not lead >= options.target:
                faults.append(f"{table.title}: a lead of {lead:.1f} misses the target of {options.target:g}.")
    print("", *faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
