"""Reading a user's own file: bytes to cells, cells to a table, columns to their roles, and values to lives."""

from .reader import read_data

__all__ = ["read_data"]
