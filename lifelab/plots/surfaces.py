"""The log-likelihood of two parameters, as a map."""

import numpy as np
from matplotlib.axes import Axes

from .._types import Values
from ..estimation import Fit, log_likelihood
from .style import BLACK, GREY


def likelihood_map(ax: Axes, fit: Fit, *, falls: Values = (0.5, 2, 5, 10, 20, 50), **ranges: tuple[float, float]) -> None:
    """Draw contours where the log-likelihood has fallen by each of `falls` from its top, which gets a star.

    The two keywords name the parameters across and up, with their ranges: `shape=(1, 4), scale=(50, 120)`.
    """
    if len(ranges) != 2 or not ranges.keys() <= fit.params.keys():
        raise ValueError(f"give a range for two of the parameters {', '.join(fit.params)}, not for {list(ranges)}.")
    (across, wide), (up, tall) = ranges.items()
    x, y = np.meshgrid(np.linspace(*wide, 64), np.linspace(*tall, 56))
    heights = log_likelihood(type(fit.model)._unchecked(**{**fit.params, across: x, up: y}), fit.data)
    fall = np.sqrt(np.clip(fit.loglik - heights, 0, 1e6))  # its root is nearly a cone, which a coarse grid draws well
    ax.contour(x, y, fall, levels=np.sqrt(falls), colors=GREY, linewidths=1)
    ax.plot(fit.params[across], fit.params[up], "*", color=BLACK, markersize=13, zorder=4)
    ax.set(xlim=wide, ylim=tall, xlabel=across, ylabel=up)
    ax.grid(False)
