"""Containers for lifetime data, and the data sets that ship with the course."""

from .datasets import load
from .lifedata import LifeData, as_lifedata
from .reading import read_data
from .window import WindowData

__all__ = ["LifeData", "WindowData", "as_lifedata", "load", "read_data"]
