"""The distributions that Monte Carlo draws from (JCGM 101 6.4), centred on zero and scaled so that u = 1."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

_Z = (np.arange(3600) + 0.5) / 200 - 9  # normal scores at which functions are tabulated and integrated
_RHO = np.sin(np.linspace(-np.pi / 2, np.pi / 2, 2001))
_HERMITE_TERMS = 200


def _cosines(random: np.random.Generator, size: int) -> NDArray[np.float32]:
    """Of random angles. Single precision is ten times as fast, and a draw needs no more than seven digits of u."""
    return np.cos(np.float32(np.pi) * random.random(size, dtype=np.float32))


class Marginal(NamedTuple):
    """A scaled t has the scale 1, so its deviation is larger: √(ν/(ν − 2))."""

    name: str
    parameter: float = 0.0  # ν of a t; β of a trapezoid, which is 0 for a triangle

    @property
    def _trapezoid_width(self) -> float:
        return math.sqrt(6 / (1 + self.parameter**2))

    def draw(self, random: np.random.Generator, size: int) -> Array:
        match self.name:
            case "normal":
                return random.standard_normal(size)
            case "t":
                # Bailey's polar method, which on arrays takes a third of the time of NumPy's own.
                dof = self.parameter
                return np.sqrt(dof * np.expm1(2 / dof * random.standard_exponential(size))) * _cosines(random, size)
            case "arcsine":
                return math.sqrt(2) * _cosines(random, size).astype(float)
            case "triangular" | "trapezoidal":
                beta = self.parameter
                return ((1 + beta) * random.random(size) + (1 - beta) * random.random(size) - 1) * self._trapezoid_width
            case _:
                return self._from_uniform(2 * random.random(size) - 1)

    def from_normal(self, z: Array) -> Array:
        """The values at the same quantiles as these normal scores."""
        if self.name == "normal":
            return z
        if self.name == "t":
            return np.sinh(np.interp(z, _Z, _t_table(self.parameter)))
        from scipy.special import erf

        return self._from_uniform(erf(z / math.sqrt(2)))

    def _from_uniform(self, v: Array) -> Array:
        """The quantile function of a bounded distribution, for v from −1 to 1."""
        match self.name:
            case "rectangular":
                return math.sqrt(3) * v
            case "arcsine":
                return math.sqrt(2) * np.sin(np.pi / 2 * v)
            case "two_point":
                return np.copysign(1.0, v)
            case _:
                beta, size = self.parameter, np.abs(v)
                on_top = size * (1 + beta) / 2
                x = np.where(on_top <= beta, on_top, 1 - np.sqrt((1 - size) * (1 - beta**2)))
                return np.copysign(x * self._trapezoid_width, v)


@lru_cache(maxsize=128)
def _t_table(dof: float) -> Array:
    """asinh of the t quantile, which is smooth enough to interpolate, where the quantile itself is slow to find."""
    from scipy.special import ndtr, stdtrit

    return np.copysign(np.arcsinh(stdtrit(dof, ndtr(-np.abs(_Z)))), _Z)


@lru_cache(maxsize=1024)
def _hermite_coefficients(marginal: Marginal) -> Array:
    if marginal.name == "t" and marginal.parameter <= 2:  # no variance, so r is taken as that of the normal scores
        marginal = Marginal("normal")
    weights = np.exp(-(_Z**2) / 2)
    weights /= weights.sum()
    values = marginal.from_normal(_Z)
    weighted = weights * values / math.sqrt(weights @ values**2)
    coefficients = np.empty(_HERMITE_TERMS)
    before, polynomial = np.zeros_like(_Z), np.ones_like(_Z)
    for degree in range(_HERMITE_TERMS):
        coefficients[degree] = weighted @ polynomial
        before, polynomial = polynomial, (_Z * polynomial - math.sqrt(degree) * before) / math.sqrt(degree + 1)
    return coefficients


@lru_cache(maxsize=256)
def _correlation_curve(first: Marginal, second: Marginal) -> Array:
    """The r that two marginals get from normal scores with each correlation of _RHO (Mehler's formula)."""
    if first.name == second.name == "two_point":  # the series converges slowly here, and its sum is known
        return np.arcsin(_RHO) * 2 / np.pi
    terms = _hermite_coefficients(first) * _hermite_coefficients(second)
    return np.asarray(np.polynomial.polynomial.polyval(_RHO, terms), dtype=float)


def score_correlation(first: Marginal, second: Marginal, r: float) -> float:
    """The correlation of normal scores that gives these marginals the correlation r, or the nearest they can have."""
    if abs(r) in (0, 1) or first.name == second.name == "normal":
        return r
    return float(np.interp(r, _correlation_curve(first, second), _RHO))


def attained_correlation(first: Marginal, second: Marginal, rho: float) -> float:
    return float(np.interp(rho, _RHO, _correlation_curve(first, second)))
