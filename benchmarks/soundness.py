"""Does every fit end well? Fit seeded random data sets, and let an independent search try to do better.

    python benchmarks/soundness.py [--cases 540] [--first 0] [--large-every 25]

The cases cover the seven families and five user-defined ones, shapes from 0.1 to 100, units from 1e-9 to 1e9,
2 to 200 units and every test plan. One case in 25 has 8,200 to 20,000 units, enough for the search to begin on a
sketch of the data. Each must end in a maximum that Nelder–Mead on scipy.stats densities cannot improve, or in
"no estimate" where that search finds no peak either, or only one that is overtopped elsewhere. Anything else is a
fault, listed with its seed. Both searches are local: in a small sample, both can miss the Burr's Pareto limit.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

import lifelab as ll

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
from referee import FAMILIES, random_case, verdict


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cases", type=int, default=540, help="how many data sets")
    parser.add_argument("--first", type=int, default=0, help="the seed of the first")
    parser.add_argument("--large-every", type=int, default=25, help="multiples of this seed a large sample; 0 for none")
    options = parser.parse_args()
    tally: Counter[tuple[type, str]] = Counter()
    for seed in range(options.first, options.first + options.cases):
        life, plan, data = random_case(seed, large=options.large_every > 0 and seed % options.large_every == 0)
        try:
            outcome = verdict(life, data)
        except Exception as error:
            outcome = "fault"
            print(f"seed {seed}, {life}, {type(plan).__name__} of {plan.units}: {error!r}", flush=True)
        tally[type(life), outcome] += 1
    outcomes = ["maximum", "boundary", "no estimate", "fault"]
    rows = [[family.__name__, *(tally[family, outcome] for outcome in outcomes)] for family in FAMILIES]
    print(ll.Table(["family", *outcomes], rows))
    return int(any(row[-1] for row in rows))


if __name__ == "__main__":
    sys.exit(main())
