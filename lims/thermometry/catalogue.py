"""The thermocouples of IEC 60584 (GB/T 16839.1), and platinum and copper RTDs (JB/T 8622 and 8623)."""

import json
from functools import cache
from importlib.resources import files

from lims.core.messages import Message
from lims.thermometry.curves import Piece, Sensor

THERMOCOUPLES = ("S", "R", "B", "K", "N", "E", "J", "T")
RTDS = ("Pt100", "Pt10", "Cu100", "Cu50")


@cache
def sensor(name: str) -> Sensor:
    """The reference function of a type of thermocouple or RTD.

    Args:
        name: One of THERMOCOUPLES or RTDS.

    Returns:
        The sensor, with its `range` in ℃ and the `unit` of its signal.

    Raises:
        ValueError: For any other name.

    Example:
        >>> from certificates.thermometry import sensor
        >>> sensor("K").range, sensor("K").unit
        ((-270.0, 1372.0), 'mV')
    """
    if name in THERMOCOUPLES:
        return _thermocouple(name)
    if name in RTDS:
        return _platinum(name) if name.startswith("Pt") else _copper(name)
    known = ", ".join(THERMOCOUPLES + RTDS)
    raise ValueError(Message("%(name)s is not a sensor type. The types are %(known)s.", name=name, known=known))


def _thermocouple(name: str) -> Sensor:
    rows = json.loads(files(__package__).joinpath("thermocouples.json").read_bytes())["types"][name]
    pieces = []
    for row in rows:
        bump = row.get("exponential", {"a0": 0.0, "a1": 0.0, "a2": 0.0})
        pieces.append(Piece(row["t_max"], tuple(row["c"]), (bump["a0"], bump["a1"], bump["a2"])))
    limits = (rows[0]["t_min"], rows[-1]["t_max"])
    return Sensor(name, "thermocouple", "mV", limits, tuple(pieces), invertible_from=50.0 if name == "B" else None)


def _platinum(name: str) -> Sensor:
    """R = R₀[1 + At + Bt² + C(t − 100)t³], with C below 0 ℃ only."""
    a, b, c = 3.9083e-3, -5.775e-7, -4.183e-12
    pieces = (_scaled(name, 0.0, 1, a, b, -100 * c, c), _scaled(name, 850.0, 1, a, b))
    return Sensor(name, "rtd", "Ω", (-200.0, 850.0), pieces)


def _copper(name: str) -> Sensor:
    """R = R₀[1 + αt + βt(t − 100) + γt²(t − 100)]."""
    alpha, beta, gamma = 4.280e-3, -9.31e-8, 1.23e-9
    piece = _scaled(name, 150.0, 1, alpha - 100 * beta, beta - 100 * gamma, gamma)
    return Sensor(name, "rtd", "Ω", (-50.0, 150.0), (piece,))


def _scaled(name: str, t_max: float, *coefficients: float) -> Piece:
    r0 = float(name[2:])
    return Piece(t_max, tuple(r0 * coefficient for coefficient in coefficients))
