"""The gauge block of JJF 1059.1 A.3.1, as each package is told of it. The peers work in mm and ℃."""

import json
import math
from importlib.resources import files
from typing import Any, NamedTuple

DOCUMENT = json.loads(files("budgets.engine").joinpath("examples/jjf1059-a31-gauge-block.json").read_bytes())["budget"]
P = 0.99


class Source(NamedTuple):
    input: str
    distribution: str
    u: float
    dof: float = math.inf

    @property
    def half_width(self) -> float:
        return self.u * math.sqrt({"uniform": 3, "arcsine": 2}[self.distribution])


VALUES = {"ls": 50.000623, "d": 215e-6, "da": 0.0, "theta": -0.1, "alpha_s": 11.5e-6, "dtheta": 0.0}
SOURCES = [
    Source("ls", "t", 75e-6 / 3, 18),
    Source("d", "t", 10e-6 / math.sqrt(5), 24),
    Source("d", "uniform", 15e-6 / math.sqrt(3), 8),
    Source("da", "uniform", 1e-6 / math.sqrt(3), 50),
    Source("theta", "normal", 0.2),
    Source("theta", "arcsine", 0.5 / math.sqrt(2)),
    Source("alpha_s", "uniform", 2e-6 / math.sqrt(3)),
    Source("dtheta", "uniform", 0.05 / math.sqrt(3), 2),
]


def length(ls: Any, d: Any, da: Any, theta: Any, alpha_s: Any, dtheta: Any) -> Any:
    return ls + d - ls * (da * theta + alpha_s * dtheta)


def length_from(errors: list[Any], **values: float) -> Any:
    """With a package's own uncertain number, centred on zero, for each source."""
    inputs: dict[str, Any] = VALUES | values
    for source, error in zip(SOURCES, errors, strict=True):
        inputs[source.input] += error
    return length(**inputs)
