"""What the notebooks need: explorers, exercises, and the command that opens the course."""

from .exercises import exercise

__all__ = ["exercise"]
