"""The distribution of the number of failures by a given time, in one socket and in many."""

import warnings

import numpy as np
from scipy.fft import rfft

from .._types import Array
from ..errors import AccuracyWarning
from .lattice import Lattice, product, running_total
from .solver import MOST_STEPS

_NEGLIGIBLE = 1e-12


def at_least(lattice: Lattice, t: float, expected: float, known: list[float]) -> Array:
    """P(N(t) ≥ k) = Fₖ(t) for k = 0, 1, ... until it is negligible. The first few after k = 0 are `known`."""
    if expected > MOST_STEPS / 10:
        raise ValueError(
            f"about {expected:,.0f} failures are expected in one socket, too many to list a chance for each count. "
            "So far out the count is normal, with mean renewal_function(t) and variance t std² / mean³."
        )
    fine = np.array([1.0, *known])
    if known[-1] < _NEGLIGIBLE:
        return fine
    steps = 128
    while (steps < 2 * expected or t / steps > lattice.wave_step(t)) and steps < MOST_STEPS / 2:
        steps *= 2
    fine = _sums(lattice, t, steps, known)
    while steps < MOST_STEPS:
        steps *= 2
        coarse, fine = fine, _sums(lattice, t, steps, known)
        size = max(len(coarse), len(fine))
        error = np.abs(np.pad(coarse, (0, size - len(coarse))) - np.pad(fine, (0, size - len(fine)))).max()
        if error < 1e-7:
            break
    else:
        message = f"the chances of the counts at t = {t:g} may be out by {error:.0e}, even on the finest grid."
        warnings.warn(message, AccuracyWarning, stacklevel=3)
    return np.minimum.accumulate(np.clip(np.nan_to_num(fine), 0, 1))


def _sums(lattice: Lattice, t: float, steps: int, known: list[float]) -> Array:
    """Fₖ(t) on one grid. After a Fourier transform, adding one more life is one multiplication."""
    p, _ = lattice.chances(t / (steps + 0.5), steps + 3)
    area = np.r_[np.ones(steps - 2), [running_total(unit)[0] for unit in np.eye(5)]]  # each point's share of (0, t]
    # The transform wraps long sums round to the start, so pad the grid and damp them first.
    size, damping = 4 * steps, 1e-3 ** (np.arange(len(p)) / steps)
    one_life, terms = rfft(p * damping, size), rfft(area / damping, size).conj() * 2 / size
    terms[[0, -1]] /= 2
    sums = [1.0]
    while len(sums) <= len(known) or _NEGLIGIBLE < sums[-1] < 2:
        terms *= one_life
        sums.append(known[len(sums) - 1] if len(sums) <= len(known) else terms.real.sum())
        if len(sums) % 16 == 0:  # long sums are smooth, so their high frequencies have died away
            alive = np.abs(terms) > 1e-20
            terms, one_life = terms[alive], one_life[alive]
    return np.array(sums if abs(sums[-1]) < 1e-7 else [*sums, np.nan])


def fleet_quantile(one: Array, sockets: int, chance: float) -> int:
    """The least total that the sockets stay within with this chance, by convolving `one` with itself."""

    def add(a: tuple[int, Array], b: tuple[int, Array]) -> tuple[int, Array]:
        chances = product(np.pad(a[1], (0, len(b[1]))), b[1])
        low, high = np.flatnonzero(chances > 1e-15 * chances.max())[[0, -1]]
        return a[0] + b[0] + int(low), chances[low : high + 1] / chances.sum()

    total, group = (0, np.ones(1)), (0, one)  # each is a least count, and the chances from there up
    while sockets:
        if sockets % 2:
            total = add(total, group)
        group, sockets = add(group, group), sockets // 2
    return total[0] + int(np.searchsorted(np.cumsum(total[1])[:-1], chance))
