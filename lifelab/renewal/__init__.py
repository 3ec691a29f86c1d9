"""Units that are replaced when they fail, and policies for replacing them sooner."""

from .policies import Policy, age_replacement

__all__ = ["Policy", "age_replacement"]
