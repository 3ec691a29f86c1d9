"""The outcomes of many simulated tests."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Polygon

from .._types import Values
from .style import BLACK, CONTRASTS


def histograms(
    ax: Axes, values: Mapping[str, Values], *, span: tuple[float, float], truth: float | None = None, bins: int = 50
) -> None:
    """Draw one histogram for each named array, on a fixed `span`, with a line at the `truth`.

    Each is a density among *all* its values, so those that are missing or off the axis take their area with them.
    """
    edges = np.linspace(*span, bins + 1)
    for (name, some), (colour, dashes) in zip(values.items(), cycle(CONTRASTS)):
        heights = np.histogram(some, edges)[0] / (max(np.size(some), 1) * (edges[1] - edges[0]))
        outline = np.column_stack([np.repeat(edges, 2), np.r_[0, np.repeat(heights, 2), 0]])
        look = {"edgecolor": colour, "facecolor": to_rgba(colour, 0.15), "linestyle": dashes, "linewidth": 1.8}
        ax.add_artist(Polygon(outline, closed=False, label=name, **look))
        ax.update_datalim([(span[0], 0), (span[1], heights.max())])
    if truth is not None:
        ax.axvline(truth, color=BLACK, linewidth=1.2)
    ax.autoscale_view()
    ax.set(xlim=span, ylabel="density")
    if len(values) > 1:
        ax.legend()
