"""Units that are replaced when they fail, and policies for replacing them sooner."""

from .costs import Policy
from .policies import age_replacement, block_replacement, minimal_repair, run_to_failure
from .process import RenewalProcess
from .recurrent import mean_cumulative
from .uncertainty import policy_uncertainty
from .window_fit import fit_window

__all__ = [
    "Policy",
    "RenewalProcess",
    "age_replacement",
    "block_replacement",
    "fit_window",
    "mean_cumulative",
    "minimal_repair",
    "policy_uncertainty",
    "run_to_failure",
]
