"""A point against a standard that is registered in another unit."""

from decimal import Decimal

import pytest

from certificates.procedures.bench import Standard
from certificates.procedures.method import standards
from certificates.procedures.method.figures import Figure


def thermometer(low, high, unit, **more):
    return Standard(id=1, kind="other", range_low=low, range_high=high, unit=unit, **more)


@pytest.mark.parametrize(
    ("value", "unit", "expected"), [("20", "degC", 293150), ("20", "K", 20000), ("32", "°F", 273150), ("1", "V", None)]
)
def test_a_temperature_is_placed_on_the_standards_scale(value, unit, expected):
    assert standards.point_on(thermometer("0", "400000", "mK"), Figure(Decimal(value), unit)) == expected


def test_a_correction_is_read_at_the_temperature_and_stays_a_difference():
    points = [{"nominal": "273.15", "correction": "0"}, {"nominal": "373.15", "correction": "0.05"}]
    standard = thermometer("200", "400", "K", certificate={"points": points})
    assert standards.figure_of(standard, "correction", Figure(Decimal(20), "℃")) == (Decimal("0.01"), "K")


@pytest.mark.parametrize(("value", "unit", "expected"), [("3", "K", None), ("300", "K", True), ("300", "℃", False)])
def test_a_point_in_kelvin_that_may_be_a_difference_is_not_called_out_of_range(value, unit, expected):
    assert standards.covers(thermometer("0", "100", "℃"), Figure(Decimal(value), unit)) is expected
