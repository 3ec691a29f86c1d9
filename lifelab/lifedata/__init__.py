"""Containers for lifetime data, and the data sets that ship with the course."""

from .datasets import load
from .lifedata import LifeData
from .lifedata import as_lifedata as as_lifedata  # for the package's own use
from .reading import read_data
from .window import WindowData

__all__ = ["LifeData", "WindowData", "load", "read_data"]
