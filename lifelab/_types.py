"""Names for the kinds of value that pass through the package."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Values: TypeAlias = Any  # a number, or an array of numbers of any shape
Seed: TypeAlias = int | np.random.Generator | np.random.SeedSequence | None
