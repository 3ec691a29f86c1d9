"""The methods of five papers, as printed, so that a chapter can run each beside the right answer."""

from . import farmelo, lemon, papanchev, read

__all__ = ["farmelo", "lemon", "papanchev", "read"]
