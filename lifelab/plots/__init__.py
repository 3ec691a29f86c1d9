"""Functions that draw on the Axes that they are given."""

from .style import BLACK, BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, family_style, use_style

__all__ = ["BLACK", "BLUE", "GREEN", "GREY", "ORANGE", "PINK", "RED", "SKY", "family_style", "use_style"]
