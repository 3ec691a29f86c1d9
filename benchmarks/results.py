"""A measured ratio beside its target, and the one table in which every benchmark reports."""

from collections.abc import Iterable
from typing import NamedTuple

from peers import PEERS
from timing import machine

import lifelab as ll

PACKAGES = ["lifelab", "numpy", "matplotlib", "ipywidgets", "ipykernel"]


class Result(NamedTuple):
    """`ratio` compares lifelab with `against`. `fault` says what was wrong with the answers, if anything."""

    work: str
    against: str
    ratio: float
    at_least: float | None = None  # for a lead: their time over ours
    at_most: float | None = None  # for a cost: ours over theirs
    fault: str = ""

    @property
    def met(self) -> bool:
        return not self.fault and (self.ratio >= self.at_least if self.at_least else self.ratio <= self.at_most)

    def row(self) -> list[str]:
        target = f"≥ {self.at_least:,g}" if self.at_least else f"≤ {self.at_most:,g}"
        ratio = f"{self.ratio:,.0f}" if self.ratio >= 100 else f"{self.ratio:#.3g}"
        return [self.work, self.against, ratio, target, "yes" if self.met else "NO"]


def report(results: Iterable[Result]) -> int:
    """Print the table, and return the exit status: 0 only if something was measured and every target was met."""
    results = list(results)
    met = sum(result.met for result in results)
    notes = [
        "A target with ≥ is for a lead (the other's time over lifelab's), and one with ≤ for a cost (the reverse).",
        *(f"{result.work}: {result.fault}." for result in results if result.fault),
        f"{met} of {len(results)} targets met.",
    ]
    print(f"\n{machine([*PACKAGES, *PEERS])}\n")
    print(ll.Table(["work", "against", "ratio", "target", "met"], [result.row() for result in results], notes=notes))
    return int(not results or met < len(results))
