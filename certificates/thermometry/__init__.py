"""The public name of `lims.thermometry`, which lies below the engine so that any budget can use it."""

from certificates.thermometry import sprt
from lims.thermometry import RTDS, THERMOCOUPLES, Sensor, sensor

__all__ = ["RTDS", "THERMOCOUPLES", "Sensor", "sensor", "sprt"]
