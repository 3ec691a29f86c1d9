"""Models and samples, drawn against age."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from .._types import Values
from ..models import Lifetime
from .style import BLACK, family_style, with_unit

_LABELS = {
    "sf": "fraction surviving, S(t)",
    "cdf": "fraction failed, F(t)",
    "pdf": "density, f(t)",
    "hazard": "hazard, h(t)",
    "cumulative_hazard": "cumulative hazard, H(t)",
    "integrated_sf": "integrated survival, A(t)",
    "mean_residual_life": "mean residual life, mrl(t)",
}


def label_age(ax: Axes, unit: str) -> None:
    """Call the horizontal axis the age, in this unit."""
    if unit or not ax.get_xlabel():
        ax.set_xlabel(with_unit("age", unit))


def curve(
    ax: Axes, life: Lifetime, function: str = "sf", *, up_to: float | None = None, unit: str = "", **style: Any
) -> None:
    """Draw one function of a model, named as its method is, from age 0 `up_to` an age, in the family's colour."""
    if function not in _LABELS:
        raise ValueError(f"function must be one of {', '.join(_LABELS)}, not {function!r}.")
    end = life.quantile(0.995) if up_to is None else up_to
    ages = end * np.linspace(0.01, 1, 250) ** 1.5  # closer together near 0, where a curve can be steepest
    ax.plot(ages, getattr(life, function)(ages), **{**family_style(life), **style})
    ax.set(xlim=(0, end), ylabel=_LABELS[function])
    if function in ("sf", "cdf"):
        ax.set_ylim(0, 1.03)
    label_age(ax, unit)


def rug(ax: Axes, ages: Values, **style: Any) -> None:
    """Mark each age with a tick along the foot of the plot."""
    look = {"color": BLACK, "marker": "|", "markersize": 14, "linestyle": "none", **style}
    ax.plot(ages, np.full(len(ages), 0.03), transform=ax.get_xaxis_transform(), **look)


def segments(x: Values, y: Values) -> tuple[Values, Values]:
    """Many separate strokes as one broken line, which is quick to draw. Give the starts, then the ends."""
    gap = np.full(np.shape(x)[1], np.nan)
    return np.column_stack([*x, gap]).ravel(), np.column_stack([*y, gap]).ravel()
