"""A sensor's reference function, given piece by piece, with its slope and inverse."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Literal, overload

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from lims.core.messages import Message

Scalar = float | Decimal
Array = NDArray[np.float64]
Values = Sequence[Scalar] | NDArray[Any]


@dataclass(frozen=True)
class Piece:
    """A polynomial in t that holds up to and including `t_max`. Type K adds a0·exp(a1·(t − a2)²) above 0 ℃."""

    t_max: float
    coefficients: tuple[float, ...]
    exponential: tuple[float, float, float] = (0.0, 0.0, 0.0)

    def value(self, t: Array) -> Array:
        a0, a1, a2 = self.exponential
        return polynomial.polyval(t, self.coefficients) + a0 * np.exp(a1 * (t - a2) ** 2)

    def slope(self, t: Array) -> Array:
        a0, a1, a2 = self.exponential
        bump = 2 * a0 * a1 * (t - a2) * np.exp(a1 * (t - a2) ** 2)
        return polynomial.polyval(t, polynomial.polyder(self.coefficients)) + bump


@dataclass(frozen=True)
class Sensor:
    """A type of thermocouple (mV, reference junction at 0 ℃) or of RTD (Ω)."""

    name: str
    kind: Literal["thermocouple", "rtd"]
    unit: str
    range: tuple[float, float]
    pieces: tuple[Piece, ...]
    #: Where the inverse begins, if not at the lower limit: type B gives each voltage twice below about 42 ℃.
    invertible_from: float | None = None

    @overload
    def forward(self, t: Scalar) -> float: ...
    @overload
    def forward(self, t: Values) -> Array: ...
    def forward(self, t: Scalar | Values) -> float | Array:
        """The table value at a temperature.

        Args:
            t: In ℃: a number, or a list or array of them.

        Returns:
            The value in `unit`: a float for a number, and otherwise an array.

        Raises:
            ValueError: If t is outside the `range`.

        Example:
            >>> from certificates.thermometry import sensor
            >>> round(sensor("K").forward(100), 3)
            4.096
        """
        return _unwrap(self._evaluate(Piece.value, self._in_range(t)))

    @overload
    def slope(self, t: Scalar) -> float: ...
    @overload
    def slope(self, t: Values) -> Array: ...
    def slope(self, t: Scalar | Values) -> float | Array:
        """The slope at a temperature. Where two pieces meet it is the lower one's, as in the published tables.

        Args:
            t: In ℃: a number, or a list or array of them.

        Returns:
            The slope in `unit` per ℃: a float for a number, and otherwise an array.

        Raises:
            ValueError: If t is outside the `range`.

        Example:
            >>> from certificates.thermometry import sensor
            >>> round(sensor("Pt100").slope(0), 5)
            0.39083
        """
        return _unwrap(self._evaluate(Piece.slope, self._in_range(t)))

    @overload
    def inverse(self, value: Scalar) -> float: ...
    @overload
    def inverse(self, value: Values) -> Array: ...
    def inverse(self, value: Scalar | Values) -> float | Array:
        """The temperature that gives a value. It solves the reference function, not an approximate inverse.

        Args:
            value: In `unit`: a number, or a list or array of them.

        Returns:
            The temperature in ℃: a float for a number, and otherwise an array.

        Raises:
            ValueError: If no temperature in the `range` gives the value.

        Example:
            >>> from certificates.thermometry import sensor
            >>> round(sensor("Pt100").inverse(138.5055), 3)
            100.0
        """
        wanted = np.asarray(value, dtype=float)
        start, end = self.range[0] if self.invertible_from is None else self.invertible_from, self.range[1]
        lowest, highest = self.forward(start), self.forward(end)
        # The published value at a limit is rounded, and may lie just outside. It still means that limit.
        slack = 0.0005 if self.kind == "thermocouple" else 0.005
        if (outside := _first_outside(wanted, lowest - slack, highest + slack)) is not None:
            raise ValueError(
                Message(
                    "%(value)s %(unit)s is outside the range of %(sensor)s, %(low)s to %(high)s %(unit)s.",
                    value=outside,
                    unit=self.unit,
                    sensor=self.name,
                    low=f"{lowest:.4f}",
                    high=f"{highest:.4f}",
                )
            )
        low, high = np.full(wanted.shape, start), np.full(wanted.shape, end)
        for _ in range(52):  # Bisection, because Newton's method stalls where the slope nearly vanishes (−270 ℃).
            middle = (low + high) / 2
            below = self._evaluate(Piece.value, middle) < wanted
            low, high = np.where(below, middle, low), np.where(below, high, middle)
        return _unwrap(np.round(high, 10) + 0.0)

    def _in_range(self, t: Scalar | Values) -> Array:
        temperatures = np.asarray(t, dtype=float)
        if (outside := _first_outside(temperatures, *self.range)) is not None:
            raise ValueError(
                Message(
                    "%(value)s %(unit)s is outside the range of %(sensor)s, %(low)s to %(high)s %(unit)s.",
                    value=outside,
                    unit="℃",
                    sensor=self.name,
                    low=f"{self.range[0]:g}",
                    high=f"{self.range[1]:g}",
                )
            )
        return temperatures

    def _evaluate(self, function: Callable[[Piece, Array], Array], t: Array) -> Array:
        return np.select([t <= piece.t_max for piece in self.pieces], [function(piece, t) for piece in self.pieces])


def _first_outside(values: Array, low: float, high: float) -> str | None:
    outside = values[~((values >= low) & (values <= high))]
    return f"{outside[0]:.10g}" if outside.size else None


def _unwrap(values: Array) -> float | Array:
    return float(values) if values.ndim == 0 else values
