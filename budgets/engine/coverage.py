"""Coverage factors (JJF 1059.1 4.5 and appendix B)."""

import math
from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from budgets.engine.fields import Fields
from lims.core.messages import Message

MIN_DOF = 0.1  # below it, t quantiles are past all meaning


@lru_cache(maxsize=4096)
def t_quantile(p: float, dof: float = math.inf) -> float:
    """t_p(ν), the two-sided quantile of Student's distribution.

    Args:
        p: The share of the distribution, between 0 and 1.
        dof: The degrees of freedom ν, above 0. They are taken as they are.

    Returns:
        The t for which the interval ±t holds the share p.

    Example:
        >>> from budgets.engine import t_quantile
        >>> round(t_quantile(0.99, 16), 2)
        2.92
    """
    if not (0 < p < 1 and dof > 0):
        raise ValueError("p must lie between 0 and 1, and dof must be positive")
    if dof == math.inf:
        return -NormalDist().inv_cdf((1 - p) / 2)
    from scipy.special import stdtrit

    return -float(stdtrit(dof, (1 - p) / 2))


def truncate(nu_eff: ArrayLike) -> NDArray[np.float64]:
    """ν_eff cut to a whole number, unless it is below 1. Float noise does not turn 9 into 8."""
    whole = np.floor(np.multiply(nu_eff, 1 + 1e-9))
    return np.where(whole < 1, nu_eff, whole)


def coverage_factor(p: float, nu_eff: float = math.inf) -> float:
    """k_p: the t quantile at the effective degrees of freedom, truncated.

    Args:
        p: The coverage probability, between 0 and 1.
        nu_eff: The effective degrees of freedom. They are cut to a whole number, unless they are below 1.

    Returns:
        The factor by which u_c becomes U_p.

    Example:
        >>> from budgets.engine import coverage_factor
        >>> round(coverage_factor(0.95, 9.8), 2), round(coverage_factor(0.95), 2)
        (2.26, 1.96)
    """
    return t_quantile(p, float(truncate(nu_eff)))


class Coverage(NamedTuple):
    k: float | None = 2  # None: from the t distribution
    p: float | None = None

    @property
    def distribution(self) -> str | None:
        return None if self.p is None else "t" if self.k is None else "rectangular"

    def factors(self, nu_eff: NDArray[np.float64]) -> NDArray[np.float64]:
        if self.k is not None:
            return np.full(nu_eff.shape, float(self.k))
        distinct, where = np.unique(truncate(nu_eff), return_inverse=True)
        return np.array([t_quantile(self.p, dof) for dof in distinct.tolist()])[where]


def read_coverage(document: Fields) -> Coverage:
    fields = document.section("coverage", ("k", "p", "distribution"))
    fields.either("k", "p")
    rectangular = fields.choice("distribution", ("t", "rectangular"), "t") == "rectangular"
    if "p" in fields:
        p = fields.probability("p", certain=rectangular)
        return Coverage(p * math.sqrt(3) if rectangular else None, p)
    if rectangular:
        raise fields.error("p", Message("This value is required."))
    return Coverage(fields.positive("k")) if "k" in fields else Coverage()
