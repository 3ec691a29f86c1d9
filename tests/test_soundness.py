"""The first cases of benchmarks/soundness.py: every family under every test plan, once, and a few hard later ones."""

import pytest
from referee import random_case, verdict


@pytest.mark.parametrize("seed", [*range(108), 139, 153, 560, 782, 1022, 1054, 2360, 2462, 2474, 3878, 5642])
def test_a_random_fit_is_a_maximum_or_truly_has_none(seed):
    life, _, data = random_case(seed)
    verdict(life, data)
