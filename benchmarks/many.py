"""Time 2,000 censored Weibull samples of 30: `fit_many` against a loop over each of five other libraries.

    pip install ".[benchmark]"
    python benchmarks/many.py

The samples are simulated, with about 40 % of the units still working. Each peer fits only the first `--subset`
samples, and its time is scaled up to all of them. The exit status is 1 if a peer finds a higher likelihood than
lifelab, if the quickest peer gives another answer, or if `fit_many` is not `--target` times as quick as that peer.
"""

import os

# One thread, set before NumPy loads: idle threads spin, and that would count as CPU time.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")

import argparse
import sys
import warnings
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from fits import SAME_ANSWER, installed_peers
from timing import best_times, machine

import lifelab as ll
from lifelab._types import Array

SAMPLES, UNITS = 2000, 30


def all_at_once(ages: Array, failed: Array) -> Array:
    many = ll.fit_many(ll.Weibull, ages, np.where(failed, ages, np.inf))
    return np.column_stack(list(many.params.values()))


def loop(fit: Callable[[Array, Array], Sequence[float]], ages: Array, failed: Array) -> Array:
    return np.array([fit(*sample) for sample in zip(ages, failed, strict=True)])


def logliks(params: Array, ages: Array, failed: Array) -> Array:
    """Written out here, so that no library judges its own answer."""
    shape, scale = params.T[..., None]
    spent = (ages / scale) ** shape
    return np.asarray((failed * np.log(shape * spent / ages) - spent).sum(-1))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--subset", type=int, default=40, help="how many of the samples each peer fits")
    parser.add_argument("--target", type=float, default=300, help="the lead that fit_many must have")
    options = parser.parse_args()
    if not 1 <= options.subset <= SAMPLES:
        parser.error(f"--subset must be from 1 to {SAMPLES}.")
    peers = installed_peers()
    if not peers:
        parser.error('no peer is installed. Run pip install ".[benchmark]".')
    warnings.simplefilter("ignore")  # the peers warn of overflow as they search

    rng = np.random.default_rng(1)
    lives, watched = ll.Weibull(1.5, 1000).sample((SAMPLES, UNITS), rng), rng.uniform(0, 2500, (SAMPLES, UNITS))
    ages, failed = np.minimum(lives, watched), lives <= watched
    some = ages[: options.subset], failed[: options.subset]
    calls = {name: partial(loop, fits["weibull"], *some) for name, fits in peers.items()}
    calls["lifelab"] = partial(all_at_once, ages, failed)
    answers = {name: call() for name, call in calls.items()}
    ours = answers.pop("lifelab")
    times = best_times(calls, rounds=7, budget=2)

    leads = {name: times[name] * SAMPLES / options.subset / times["lifelab"] for name in peers}
    gaps = {name: np.abs(answers[name] / ours[: options.subset] - 1).max() for name in peers}
    gain = max((logliks(answers[name], *some) - logliks(ours[: options.subset], *some)).max() for name in peers)
    quickest = min(leads, key=leads.__getitem__)
    rows = [["lifelab fit_many", f"{times['lifelab']:.4f}", "1", ""]]
    for name in sorted(leads, key=leads.__getitem__):
        rows.append([name, f"{leads[name] * times['lifelab']:.1f}", f"{leads[name]:,.0f}", f"{gaps[name]:.0e}"])
    columns = ["library", "CPU seconds", "times as long", "greatest relative difference"]
    notes = [f"Peers fitted the first {options.subset} samples, and their times are scaled up to {SAMPLES:,}."]
    print(machine(["lifelab", "numpy", *peers]), end="\n\n")
    print(ll.Table(columns, rows, title=f"{SAMPLES:,} right-censored Weibull samples of {UNITS}", notes=notes))

    checks = {
        "every sample has an estimate": np.isfinite(ours).all(),
        "no peer finds a higher likelihood": gain < 1e-6,
        f"{quickest} gives the same answers": gaps[quickest] < SAME_ANSWER,
        f"at least {options.target:,.0f} times as quick as {quickest}": leads[quickest] >= options.target,
    }
    for claim, holds in checks.items():
        print(f"{'yes' if holds else 'NO':>3}  {claim}")
    return int(not all(checks.values()))


if __name__ == "__main__":
    sys.exit(main())
