"""Families as a student would write them: a hazard, a cumulative hazard and nothing else."""

import math

import numpy as np

import lifelab as ll


class LogLogistic(ll.Lifetime):
    shape: float
    scale: float

    def hazard(self, t):
        x = t / self.scale
        return self.shape / self.scale * x ** (self.shape - 1) / (1 + x**self.shape)

    def cumulative_hazard(self, t):
        return np.log1p((t / self.scale) ** self.shape)


class Gompertz(ll.Lifetime):
    level: float
    growth: float

    def hazard(self, t):
        return self.level * np.exp(self.growth * t)

    def cumulative_hazard(self, t):
        return self.level / self.growth * np.expm1(self.growth * t)


class LogRate(ll.Lifetime):
    """A Weibull with H(t) = exp(intercept) t^power, so one parameter has either sign and moves with the unit."""

    intercept: float
    power: float

    real_parameters = ("intercept",)

    def hazard(self, t):
        return self.power * np.exp(self.intercept + (self.power - 1) * np.log(t))

    def cumulative_hazard(self, t):
        return np.exp(self.intercept + self.power * np.log(t))


class Burr(ll.Lifetime):
    shape: float
    tail: float
    scale: float

    def hazard(self, t):
        return self.tail * self.shape / t / (1 + (t / self.scale) ** -self.shape)

    def cumulative_hazard(self, t):
        return self.tail * np.log1p((t / self.scale) ** self.shape)


class Careless(ll.Lifetime):
    """A Weibull written for one age at a time, with `math` and an `if`."""

    shape: float
    scale: float

    def hazard(self, t):
        return self.shape / self.scale * math.pow(t / self.scale, self.shape - 1)

    def cumulative_hazard(self, t):
        if t == 0:
            return 0
        return math.exp(self.shape * math.log(t / self.scale))
