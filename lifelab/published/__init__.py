"""The methods of five papers, as printed, so that a chapter can run each beside the right answer."""

from . import farmelo, kumar, lemon, papanchev, read

__all__ = ["farmelo", "kumar", "lemon", "papanchev", "read"]
