"""Fit thousands of samples at once."""

from dataclasses import dataclass

import numpy as np

from .._types import Array, Values
from ..errors import DataError
from ..lifedata._rules import check_rows, numbers
from ..models import Lifetime
from ..table import ShownAsTable, Table
from . import bias, intervals
from .existence import Outcome
from .likelihood import Samples
from .solve import Estimates, checked, solve
from .target import Quantity, Target


def fit_many(
    family: type[Lifetime],
    lower: Values,
    upper: Values = None,
    count: Values = None,
    entry: Values = None,
    *,
    fixed: dict[str, float] | None = None,
) -> "ManyFits":
    """Fit one sample a row. The arrays mean what they do in `LifeData.from_bounds`; no `upper` means all exact.

    A single row stands for all, so grouped data need only one row of bounds and many rows of counts.

    >>> from lifelab import Weibull
    >>> many = fit_many(Weibull, [[1, 2, 4], [3, 3, 3]])
    >>> many.exists, many.params["shape"].round(2)
    (array([ True, False]), array([2.01,  nan]))
    """
    held, lower = checked(family, fixed), numbers(lower, "lower")
    upper = lower if upper is None else numbers(upper, "upper", none=np.inf)
    count = np.ones(()) if count is None else numbers(count, "count")
    entry = np.zeros(()) if entry is None else numbers(entry, "entry")
    try:
        shape = np.broadcast_shapes(lower.shape, upper.shape, count.shape, entry.shape)
    except ValueError:
        raise DataError(
            f"lower, upper and count have shapes {lower.shape}, {upper.shape} and {count.shape}, which do not match."
        ) from None
    if len(shape) != 2 or 0 in shape:
        raise DataError(
            f"fit_many needs a table with one sample a row, not an array of shape {shape}. For one sample, use fit."
        )
    late = entry.any()
    lower, upper, count, entry = (np.broadcast_to(array, shape) for array in (lower, upper, count, entry))
    check_rows(lower, upper, count, entry, lambda row, column: f"sample {row + 1}, value {column + 1}")
    samples = Samples(np.maximum(lower, entry), upper, count, entry) if late else Samples(lower, upper, count)
    return ManyFits(solve(family, samples, held))


@dataclass(frozen=True, repr=False, eq=False)
class ManyFits(ShownAsTable):
    """One fit for each sample, in arrays. A sample with no estimate keeps its place, and holds NaN."""

    _estimates: Estimates

    @property
    def params(self) -> dict[str, Array]:
        """An array of estimates for each parameter."""
        return {name: value.copy() for name, value in self._estimates.params.items()}

    @property
    def exists(self) -> Array:
        """Whether each sample gave an estimate."""
        return self._estimates.exists

    @property
    def gave_up(self) -> Array:
        """Of the samples without an estimate, those where the search stopped, though one may exist."""
        return np.asarray(self._estimates.outcome == Outcome.GAVE_UP)

    @property
    def loglik(self) -> Array:
        """Each sample's greatest log-likelihood."""
        return self._estimates.loglik.copy()

    @property
    def standard_errors(self) -> dict[str, Array]:
        """An array of standard errors for each parameter."""
        return {name: np.sqrt(self._estimates.covariance[:, i, i]) for i, name in enumerate(self._estimates.params)}

    def evaluate(self, quantity: Quantity) -> Array:
        """A parameter, or a function of the model, for each fit."""
        return np.where(self.exists, Target(self._estimates.family, quantity)(self._estimates.params), np.nan)

    def interval(self, quantity: Quantity, level: float = 0.95, method: str = "likelihood") -> tuple[Array, Array]:
        """The lower ends and the upper ends of every sample's interval, by "likelihood" or "wald"."""
        if method not in ("likelihood", "wald"):
            raise ValueError(f'for many fits, method must be "likelihood" or "wald", not {method!r}.')
        z, rows = intervals.normal_point(level), np.flatnonzero(self.exists)
        ends = np.tile(self.evaluate(quantity), (2, 1))
        if rows.size and self._estimates.free:
            find = intervals.wald if method == "wald" else intervals.likelihood_ratio
            ends[:, rows] = find(self._estimates.take(rows), Target(self._estimates.family, quantity), z)
        return ends[0], ends[1]

    def bias_corrected(self) -> dict[str, Array]:
        """The parameters after the formula of `Fit.bias_corrected`, for complete samples."""
        if not self._estimates.likelihood.rough_sample().complete:
            raise ValueError("the formula needs complete samples. For a censored one, use fit(...).bias_corrected().")
        return bias.by_formula(self._estimates)

    def __len__(self) -> int:
        return len(self.exists)

    def _table(self) -> Table:
        kept = {name: value[self.exists] for name, value in self.params.items()} if self.exists.any() else {}
        rows = [[name, *np.quantile(value, [0.05, 0.5, 0.95])] for name, value in kept.items()]
        missing, stopped = np.sum(~self.exists & ~self.gave_up), self.gave_up.sum()
        notes = [f"{missing:,} with no estimate" + f", and {stopped:,} on which the search gave up" * bool(stopped)]
        title = f"{self._estimates.family.__name__} fits to {len(self):,} samples"
        return Table(["parameter", "5 % point", "median", "95 % point"], rows, title=title, notes=notes)
