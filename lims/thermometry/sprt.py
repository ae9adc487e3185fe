"""Standard platinum resistance thermometers: the ITS-90 reference and deviation functions."""

import math
from decimal import Decimal

from numpy.polynomial import Polynomial

from lims.core.messages import Message

Number = float | Decimal

#: The fixed points, in ℃, that bound the sub-ranges: a₄ and b₄ hold from argon, a and b to zinc, with c to aluminium.
ARGON, ZINC, ALUMINIUM = -189.3442, 419.527, 660.323

# fmt: off
_LOW = Polynomial([  # ITS-90 equation 9a
    -2.13534729, 3.1832472, -1.80143597, 0.71727204, 0.50344027, -0.61899395, -0.05332322, 0.28021362, 0.10715224,
    -0.29302865, 0.04459872, 0.11868632, -0.05248134,
])
_HIGH = Polynomial([  # ITS-90 equation 10a
    2.78157254, 1.64650916, -0.1371439, -0.00649767, -0.00234444, 0.00511868, 0.00187982, -0.00204472, -0.00046122,
    0.00045724,
])
# fmt: on


def resistance_ratio(
    t: Number,
    *,
    a: Number | None = None,
    b: Number | None = None,
    a4: Number | None = None,
    b4: Number | None = None,
    c: Number | None = None,
) -> tuple[float, float]:
    """The resistance ratio of the thermometer with these deviation coefficients.

    At and above 0 ℃, W − W_r = a(W − 1) + b(W − 1)² + c(W − 1)³.
    Below 0 ℃, W − W_r = a₄(W − 1) + b₄(W − 1)·ln W.

    Args:
        t: In ℃, from ARGON to ALUMINIUM.
        a: Needed at and above 0 ℃.
        b: Needed at and above 0 ℃.
        a4: Needed below 0 ℃.
        b4: Needed below 0 ℃.
        c: Needed above the zinc point.

    Returns:
        W = R(t)/R_tp, and dW/dt in 1/℃.

    Raises:
        ValueError: If t is out of range, or a coefficient that is needed is missing or implausibly large.

    Example:
        Without deviations, W at the tin point is the W_r of ITS-90.

        >>> from certificates.thermometry import sprt
        >>> W, dW_dt = sprt.resistance_ratio(231.928, a=0, b=0)
        >>> round(W, 7)
        1.8927977
    """
    t = float(t)
    if not ARGON <= t <= ALUMINIUM:
        raise ValueError(
            Message(
                "%(t)s ℃ is outside the range of an SPRT's coefficients, %(low)s to %(high)s ℃.",
                t=f"{t:.10g}",
                low=ARGON,
                high=ALUMINIUM,
            )
        )
    needed = {"a₄": a4, "b₄": b4} if t < 0 else {"a": a, "b": b} if t <= ZINC else {"a": a, "b": b, "c": c}
    if missing := [name for name, value in needed.items() if value is None]:
        raise ValueError(
            Message(
                "At %(t)s ℃ the SPRT needs these ITS-90 coefficients, which are missing: %(names)s.",
                t=f"{t:.10g}",
                names=", ".join(missing),
            )
        )
    first, second, third = (float(value or 0) for value in ((a4, b4, 0) if t < 0 else (a, b, c)))
    # Real coefficients are some 1e-4. Far larger ones have lost their exponent, and the iteration would not converge.
    if not all(abs(value) < 0.01 for value in (first, second, third)):
        raise ValueError(Message("The SPRT's ITS-90 coefficients are too large. Check their powers of ten."))

    reference, reference_slope = _reference(t)
    w = reference
    for _ in range(30):
        x = w - 1
        if t < 0:
            deviation, rate = first * x + second * x * math.log(w), first + second * (math.log(w) + x / w)
        else:
            deviation, rate = first * x + second * x**2 + third * x**3, first + 2 * second * x + 3 * third * x**2
        w = reference + deviation
    return w, reference_slope / (1 - rate)


def _reference(t: float) -> tuple[float, float]:
    kelvin = t + 273.15
    if t < 0:
        x = (math.log(kelvin / 273.16) + 1.5) / 1.5
        w = math.exp(_LOW(x))
        return w, w * float(_LOW.deriv()(x)) / (1.5 * kelvin)
    x = (kelvin - 754.15) / 481
    return float(_HIGH(x)), float(_HIGH.deriv()(x)) / 481
