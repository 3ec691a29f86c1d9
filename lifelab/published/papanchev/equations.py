"""The paper's likelihood equations and its two unguarded iterations (section II), for many samples at once.

Arrays hold one sample a column. Ages are in units of the last inspection: the equations (6) carry a factor of
scale^shape, so in any fixed unit the iteration's path would depend on that unit.

Misprints: both sums in (13) have the wrong sign; B in (6) is B₁; and r, the number of survivors in (2) to (6), is the
number of failures in (18) and (19).
"""

from collections.abc import Callable

import numpy as np

from ..._types import Array

_DELTA = 1e-6  # the relative nudge δ of (16), (17) and (22), for which the paper gives no value
_TOLERANCE = 1e-6
_MAX_STEPS = 40


def _iterate(step: Callable[..., Array], start: Array, *samples: Array) -> Array:
    """Subtract the step until it is negligible. NaN where a parameter stops being positive, or never settles."""
    roots, live, point = np.full(start.shape, np.nan), np.arange(start.shape[1]), start
    for _ in range(_MAX_STEPS):
        change = step(point, *samples)
        point = point - change
        inside = ((point > 0) & (point < np.inf)).all(axis=0)
        moving = inside & (np.abs(change) > _TOLERANCE * point).any(axis=0)
        if not moving.all():
            settled = inside & ~moving
            roots[:, live[settled]] = point[:, settled]
            live, point, samples = live[moving], point[:, moving], tuple(array[:, moving] for array in samples)
        if not live.size:
            break
    return roots


def _rise(values: Array) -> Array:
    """The change across each interval, of something that is 0 at age 0."""
    rise = values.copy()
    rise[1:] -= values[:-1]
    return rise


def grouped(logs: Array, counts: Array, scale: Array, shape: Array, *, slopes: bool = False) -> tuple[Array, ...]:
    """φ₁ and φ₂ of (6); with `slopes`, also (11) to (14): φ₁ by scale and by shape, then φ₂ by scale and by shape.

    `logs` is a column of ln(inspection age). The paper's separate terms for the first interval are the general
    term with a lower end of 0.
    """
    failed, passed = counts[:-1], counts[1:]
    power, unit = np.exp(logs * shape), scale**shape
    weighted = power * (logs - np.log(scale))
    gap, c = _rise(power), _rise(weighted)  # C is (9)
    odds = 1 / np.expm1(gap / unit)  # 1 / (A - 1), with A from (7)
    weight = failed * odds

    phi1, phi2 = (weight * gap - passed * power).sum(axis=0), (weight * c - passed * weighted).sum(axis=0)
    if not slopes:
        return phi1, phi2
    bend = weight * (1 + odds) / unit  # n A / (A - 1)², in a form that cannot overflow
    cross = (bend * gap * c).sum(axis=0)
    power, weighted = power * logs, weighted * logs
    return (
        phi1,
        phi2,
        shape / scale * (bend * gap**2).sum(axis=0),
        (weight * _rise(power) - passed * power).sum(axis=0) - cross,
        (shape * cross - phi1) / scale,
        (weight * _rise(weighted) - passed * weighted - bend * c**2).sum(axis=0),
    )


def solve_grouped(logs: Array, counts: Array, start: Array, *, secant: bool) -> Array:
    """The scale and the shape by (10), with exact slopes or with the differences (16) and (17)."""

    def step(point: Array, counts: Array) -> Array:
        if secant:
            nudged = np.hstack([point, point * [[1 + _DELTA], [1]], point * [[1], [1 + _DELTA]]])
            values = np.reshape(grouped(logs, np.hstack([counts] * 3), *nudged), (2, 3, -1))
            phi1, phi2 = values[:, 0]
            (a, b), (c, d) = (values[:, 1:] - values[:, :1]) / (_DELTA * point)
        else:
            phi1, phi2, a, b, c, d = grouped(logs, counts, *point, slopes=True)
        return np.asarray(np.array([phi1 * d - phi2 * b, phi2 * a - phi1 * c]) / (a * d - b * c))

    return _iterate(step, start, counts)


def solve_exact(logs: Array, units: Array, *, secant: bool) -> Array:
    """The scale and the shape from exact ages, with survivors in the last row: (18) by (21) or (22), and then (19).

    The first term of (18) is at most the greatest ln(age). Putting that in its place gives the start, which is
    therefore below the root, and is close to it when most of the units survive.
    """
    failures, top = units[:-1].sum(axis=0), np.where(units > 0, logs, -np.inf).max(axis=0)
    logs = np.minimum(logs - top, 0)  # so that no power overflows
    mean = (units * logs)[:-1].sum(axis=0, keepdims=True) / failures

    def step(shape: Array, logs: Array, units: Array, mean: Array) -> Array:
        def xi(shape: Array) -> tuple[Array, Array, Array]:
            powers = units * np.exp(shape * logs)
            total = powers.sum(axis=0)
            centre = np.einsum("ij,ij->j", powers, logs) / total
            return centre - mean - 1 / shape, centre, powers

        value, centre, powers = xi(shape)
        if secant:
            return np.asarray(_DELTA * shape * value / (xi(shape * (1 + _DELTA))[0] - value))
        square = np.einsum("ij,ij,ij->j", powers, logs, logs) / powers.sum(axis=0)
        return np.asarray(value / (square - centre**2 + 1 / shape**2))  # the divisor is (20)

    shape = _iterate(step, -1 / mean, logs, units, mean)[0]
    return np.array([np.exp(top) * ((units * np.exp(shape * logs)).sum(axis=0) / failures) ** (1 / shape), shape])


def grouped_errors(logs: Array, counts: Array, scale: Array, shape: Array) -> Array:
    """The standard errors of ln(scale) and ln(shape), from the slopes of (6) at its root."""
    _, _, a, b, _, d = np.array(grouped(logs, counts, scale, shape, slopes=True)) / scale**shape
    return _errors(a * scale / shape, -b, -d, shape)


def exact_errors(logs: Array, units: Array, scale: Array, shape: Array) -> Array:
    """The same for exact ages."""
    x = logs - np.log(scale)
    hazard = np.where(units > 0, units * np.exp(shape * x), 0)
    own = units[:-1].sum(axis=0) / shape**2
    return _errors(hazard.sum(axis=0), (hazard * x).sum(axis=0), (hazard * x**2).sum(axis=0) + own, shape)


def _errors(height: Array, cross: Array, slope: Array, shape: Array) -> Array:
    """Invert the observed information for the height and slope of the line on Weibull paper.

    In those two the log-likelihood is concave everywhere, so this serves at a regression's estimate too.
    """
    return np.asarray(np.sqrt(np.array([slope, height]) / (height * slope - cross**2)) / shape)
