"""Judge a fit without lifelab's formulas or solvers: densities from scipy.stats, and a Nelder–Mead search."""

import warnings
from itertools import product

import numpy as np
from own_families import Burr, Careless, Gompertz, LogLogistic, LogRate
from scipy import stats
from scipy.optimize import minimize
from scipy.special import log_ndtr

import lifelab as ll


class _Peer:
    """A scipy.stats distribution, called through the methods that its subclasses define: they are far quicker."""

    def __init__(self, standard):
        self.standard = standard

    def logsf(self, t, *args):
        *shapes, start, scale = args
        return np.where(t <= start, 0, self.standard._logsf((t - start) / scale, *shapes))

    def logpdf(self, t, *args):
        *shapes, start, scale = args
        return np.where(t < start, -np.inf, self.standard._logpdf((t - start) / scale, *shapes) - np.log(scale))


class _Line:
    """The linear hazard, which scipy.stats lacks."""

    def logsf(self, t, a, b):
        return -t * (a + b * t)

    def logpdf(self, t, a, b):
        return np.log(a + 2 * b * t) + self.logsf(t, a, b)


class _Cut:
    """A normal divided by its chance of being positive; the same as stats.truncnorm, and much quicker."""

    def logsf(self, t, mu, sigma):
        return log_ndtr((mu - t) / sigma) - log_ndtr(mu / sigma) if mu > -300 * sigma else t * np.nan

    def logpdf(self, t, mu, sigma):
        return stats.norm._logpdf((t - mu) / sigma) - np.log(sigma) + self.logsf(-np.inf, mu, sigma)


# For each family: a distribution, and its arguments from the family's parameters.
PEERS = {
    ll.Exponential: (_Peer(stats.expon), lambda scale: (0, scale)),
    ll.Weibull: (_Peer(stats.weibull_min), lambda shape, scale: (shape, 0, scale)),
    ll.Weibull3: (_Peer(stats.weibull_min), lambda shape, scale, threshold: (shape, threshold, scale)),
    ll.Gamma: (_Peer(stats.gamma), lambda shape, rate: (shape, 0, 1 / rate)),
    ll.Lognormal: (_Peer(stats.lognorm), lambda mu, sigma: (sigma, 0, np.exp(mu))),
    ll.LinearHazard: (_Line(), lambda a, b: (a, b)),
    ll.TruncatedNormal: (_Cut(), lambda mu, sigma: (mu, sigma)),
    LogLogistic: (_Peer(stats.burr12), lambda shape, scale: (shape, 1, 0, scale)),
    Gompertz: (_Peer(stats.gompertz), lambda level, growth: (level / growth, 0, 1 / growth)),
    LogRate: (_Peer(stats.weibull_min), lambda intercept, power: (power, 0, np.exp(-intercept / power))),
    Burr: (_Peer(stats.burr12), lambda shape, tail, scale: (shape, tail, 0, scale)),
    Careless: (_Peer(stats.weibull_min), lambda shape, scale: (shape, 0, scale)),
}
FAMILIES = list(PEERS)


def member(family, shape, unit):
    """A model with lives near `unit`, about as spread out as a Weibull of this shape where the family allows."""
    params = {
        ll.Exponential: (unit,),
        ll.Weibull3: (shape, unit, unit / 2),
        ll.Gamma: (shape, shape / unit),
        ll.Lognormal: (np.log(unit), 1 / shape),
        ll.LinearHazard: (1 / (1 + shape) / unit, shape / (1 + shape) / unit**2),
        ll.TruncatedNormal: (unit * (1 - 0.5 / shape), unit / shape),
        Gompertz: (shape / np.expm1(shape) / unit, shape / unit),
        LogRate: (-shape * np.log(unit), shape),
        Burr: (shape, 2, unit),
    }
    return family(*params.get(family, (shape, unit)))


@np.errstate(all="ignore")
def loglik(family, params, data):
    peer, arguments = PEERS[family]
    args, used = arguments(**params), data.count > 0
    lower, upper, entry = data.lower[used], data.upper[used], data.entry[used]
    terms, exact = np.zeros(len(lower)), upper - lower <= 1e-7 * lower
    if not exact.all() or entry.any():
        start, end, entered = peer.logsf(np.array([lower, upper, entry]), *args)
        terms = np.where(exact, 0, start + np.where(upper < np.inf, np.log(-np.expm1(end - start)), 0)) - entered
        if entered.min() < -1e7:  # the division by S(entry) has no digits left
            return -np.inf
    if exact.any():
        width = (upper - lower)[exact]
        terms[exact] += peer.logpdf(lower[exact] + width / 2, *args) + np.log(np.where(width > 0, width, 1))
    total = terms @ data.count[used]
    return total if np.isfinite(total) else -np.inf


class _Ground:
    """The negative log-likelihood over the free parameters, measured from one model."""

    def __init__(self, model, data, fixed):
        self.family, self.data, self.base = type(model), data, {**model.params, **fixed}
        self.free = [name for name in self.base if name not in fixed]
        self.first = data.upper[data.count > 0].min()
        self.age = np.median(np.where(data.upper < np.inf, data.upper, data.lower))

    def params(self, x):
        params = dict(self.base)
        for name, value in zip(self.free, x, strict=True):
            if name == "threshold":
                params[name] = max(0, self.first - abs(self.first - params[name]) * np.exp(value))
            elif name in self.family.real_parameters:
                params[name] += np.sinh(value) * self.base.get("sigma", 1)
            elif name in ("a", "b"):
                params[name] = (np.sqrt(params[name]) + value / self.age ** (0.5 if name == "a" else 1)) ** 2
            else:
                params[name] *= np.exp(value)
        return params

    def __call__(self, x):
        return min(-loglik(self.family, self.params(x), self.data), 1e300) if np.abs(x).max() < 40 else 1e300


def _descend(f, x, step, tolerance, rounds=1):
    for _ in range(rounds):
        simplex = np.vstack([x, x + step * np.eye(len(x))])
        options = {"initial_simplex": simplex, "xatol": 1e-3, "fatol": tolerance / 100, "maxfev": 150 * len(x)}
        end = minimize(f, x, method="Nelder-Mead", options=options)
        x = end.x
    return x, end.fun


def _is_peak(ground, x, depth, tolerance):
    """Whether moving any one parameter either way loses height, however the others are then set."""
    if depth >= 1e300 or abs(depth) < tolerance or np.abs(x).max() > 12:
        return False
    for i in range(len(x)):
        for move in (-0.2, 0.2):

            def held(rest, i=i, move=move):
                return ground(np.insert(rest, i, x[i] + move))

            rest = np.delete(x, i)
            there = _descend(held, rest, 0.1, tolerance, rounds=2)[1] if rest.size else held(rest)
            if not depth + 10 * tolerance < there < 1e300:
                return False
    return True


def _highest(ground, x, depth, tolerance):
    """The best of this point and of searches from all around it. A peak that is overtopped elsewhere is no estimate."""
    found = [(x, depth)]
    if ground.family is not ll.Weibull3:  # whose estimate is a local maximum by definition
        starts = [x + corner for corner in product((-2, 2), repeat=len(x))]
        if ground.free == ["shape", "tail", "scale"]:  # a Burr may tend to a Pareto that begins at the first failure
            starts.append(np.array([x[0] + 4, x[1] - 4, np.log(0.9 * ground.first / ground.base["scale"])]))
        found += [_descend(ground, start, 0.3, tolerance, rounds=3) for start in starts]
    return min(found, key=lambda point: point[1])


def verdict(truth, data, fixed=None):
    """Fit the family of the model `truth`. Return "maximum", "boundary" or "no estimate", or fail an assertion."""
    family, fixed = type(truth), fixed or {}
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", ll.AccuracyWarning)
        try:
            fit = ll.fit(family, data, fixed=fixed)
            model, errors = fit.model, fit.standard_errors
        except ll.NoEstimateError as error:
            fit, reason = None, str(error)
    failures = data.count[data.upper < np.inf].sum()
    tolerance = max(1e-6 * np.clip(failures, 10, 200), 1e-9 * failures) + 1e-13 * data.count.sum()
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        ground = _Ground(truth, data, fixed)
        origin = np.zeros(len(ground.free))
        if fit is None:
            assert "\n" in reason and "nan" not in reason, f"no advice in: {reason}"
            x, depth = _descend(ground, origin, 0.3, tolerance)
            if _is_peak(ground, x, depth, tolerance):
                x, depth = _highest(ground, *_descend(ground, x, 0.3, tolerance, rounds=6), tolerance)
                assert not _is_peak(ground, x, depth, tolerance), f"a peak of {-depth} at {ground.params(x)}: {reason}"
            return "no estimate"
        assert all(0 < errors[name] < np.inf for name in ground.free if name not in fit.boundary), f"{model}: {errors}"
        here = loglik(family, fit.params, data)
        assert abs(here - fit.loglik) < tolerance, f"{model} has log-likelihood {here}, not {fit.loglik}"
        # The three-parameter Weibull's likelihood is unbounded, so its estimate is only a local maximum.
        for start in [_Ground(model, data, fixed)] + [ground] * (family is not ll.Weibull3):
            x, depth = _descend(start, origin, 0.01 if family is ll.Weibull3 else 0.2, tolerance)
            assert -depth < here + tolerance, f"{start.params(x)} gives {-depth}, above {here} at {model}"
    return "boundary" if fit.boundary else "maximum"


def random_case(seed, large=False):
    """A model, a plan and a data set. Twelve seeds in a row cover the families, and 108 every plan for each."""
    rng = np.random.default_rng(seed)
    life = member(FAMILIES[seed % len(FAMILIES)], 10 ** rng.uniform(-1, 2), 10 ** rng.uniform(-9, 9))
    n = int(rng.integers(8_200, 20_000)) if large else int(2 * 100 ** (rng.random() ** 1.5))
    r, ages = int(rng.integers(1, n + 1)), life.quantile(np.sort(rng.uniform(0.02, 0.98, rng.integers(2, 7))))
    plans = [
        ll.plans.Complete(n),
        ll.plans.TypeI(n, ages[1]),
        ll.plans.TypeII(n, r),
        ll.plans.TypeII(n, r, missed=r // 2),
        ll.plans.Progressive(n, rng.multinomial(n - r, np.ones(r) / r).tolist()),
        ll.plans.Progressive(n, [n // 8] * len(ages), ages),
        ll.plans.Random(n, life),
        ll.plans.LeftCensored(n, ages[0]),
        ll.plans.Inspected(n, ages),
    ]
    plan = plans[seed // len(FAMILIES) % len(plans)]
    return life, plan, plan.sample(life, rng)
