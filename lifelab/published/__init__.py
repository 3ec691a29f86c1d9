"""The methods of five papers, as printed, so that a chapter can run each beside the right answer."""

from . import farmelo, papanchev, read

__all__ = ["farmelo", "papanchev", "read"]
