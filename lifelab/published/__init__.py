"""The methods of five papers, as printed, so that a chapter can run each beside the right answer."""

from . import papanchev, read

__all__ = ["papanchev", "read"]
