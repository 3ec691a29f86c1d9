"""What the data say without any model."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._types import Values
from ..lifedata import as_lifedata
from .curves import label_age
from .style import BLACK


def staircase(ax: Axes, data: Values, **style: Any) -> None:
    """Draw the fraction of a complete sample that is still working at each age."""
    data = as_lifedata(data)
    if not data.is_complete:
        raise ValueError("counting survivors needs a complete sample.")
    ages = np.sort(data.failures)
    look = {"color": BLACK, "linewidth": 1.6, "label": "data", **style}
    ax.step(np.r_[0, ages], np.linspace(1, 0, len(ages) + 1), where="post", **look)
    ax.set_xlim(left=0)
    ax.set(ylim=(0, 1.03), ylabel="fraction surviving, S(t)")
    label_age(ax, data.unit)
