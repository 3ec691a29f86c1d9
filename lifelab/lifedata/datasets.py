"""The data sets that ship with the course. `data/README.md` gives their credit."""

from pathlib import Path

import numpy as np

from .lifedata import LifeData
from .window import WindowData

_UNITS = {
    "air_conditioning": "hours",
    "ball_bearings": "million revolutions",
    "cracked_parts": "days",
    "fatigue_life": "design lifetimes",
    "generator_fans": "hours",
    "myeloma": "months",
    "residual_strength": "pounds",
    "turbine_wheels": "hours",
    "valve_seats": "days",
}


def course_folder() -> Path:
    """The folder that holds `data` and `notebooks`: inside an installed package, or above it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / "_course" if (package / "_course").is_dir() else package.parent


def load(name: str) -> LifeData | WindowData:
    """Load a data set by name. All are `LifeData` but the valve seats, which are `WindowData`.

    >>> len(load("ball_bearings"))
    23
    """
    if name not in _UNITS:
        raise ValueError(f"there is no data set called {name!r}. Choose from: {', '.join(_UNITS)}.")
    path, unit = course_folder() / "data" / f"{name}.csv", _UNITS[name]
    table = np.genfromtxt(path, delimiter=",", names=True, filling_values=np.inf, encoding="utf-8")
    headings = table.dtype.names or ()
    if "engine" in headings:
        engines = [table[table["engine"] == number] for number in np.unique(table["engine"])]
        replacements = [rows["days"][rows["replaced"] == 1] for rows in engines]
        return WindowData(replacements, [rows["days"].max() for rows in engines], unit=unit)
    columns = [table[heading] for heading in headings]
    if "upper" in headings:
        return LifeData.from_bounds(*columns, unit=unit)
    return LifeData.from_ages(*columns, unit=unit) if len(columns) > 1 else LifeData(columns[0], unit=unit)
