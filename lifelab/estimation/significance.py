"""The result of a test of a hypothesis, and the likelihood-ratio test."""

from dataclasses import dataclass

from scipy.special import chdtrc

from ..table import ShownAsTable, Table


@dataclass(frozen=True, repr=False)
class Significance(ShownAsTable):
    """`p_value` is the chance of data at least this unlike the hypothesis, if it were true."""

    hypothesis: str
    statistic: float
    p_value: float
    exact: bool
    note: str

    def _table(self) -> Table:
        row = [self.hypothesis, self.statistic, self.p_value]
        return Table(["hypothesis", "statistic", "p-value"], [row], notes=[self.note], digits=3)


def ratio_test(hypothesis: str, gain: float, freedom: int, boundary: bool) -> Significance:
    """Refer G², twice the gain in log-likelihood, to the chi-square.

    If the hypothesis puts a parameter on its boundary, half of all samples gain nothing from freeing it,
    so the reference is an even mix of chi-squares with `freedom` and `freedom` - 1 degrees (Chernoff, 1954).
    """
    statistic = 2 * gain if gain > 1e-9 else 0.0
    p_value = chdtrc(freedom, statistic)
    note = f"G² against the chi-square with {freedom} degree{'s' * (freedom > 1)} of freedom"
    if boundary and statistic > 0:
        p_value = (p_value + (chdtrc(freedom - 1, statistic) if freedom > 1 else 0)) / 2
    return Significance(
        hypothesis, statistic, float(p_value), False, note + ", allowing for the boundary" * boundary + "."
    )
