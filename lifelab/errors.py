"""The three ways in which an analysis can stop, and the one warning."""


class DataError(ValueError):
    """The data break a rule. The message names the row, the value and the rule."""


class NoEstimateError(ValueError):
    """The data are valid but hold no estimate. The message says why, and what to try."""


class ConvergenceError(RuntimeError):
    """A solver gave up. Unlike `NoEstimateError`, this does not say that no answer exists."""


class AccuracyWarning(UserWarning):
    """A number was computed, but the theory or the arithmetic behind it does not hold here."""
