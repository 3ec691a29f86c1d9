"""The methods of five papers, as printed, so that a chapter can run each beside the right answer."""

from . import read

__all__ = ["read"]
