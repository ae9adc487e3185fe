from decimal import Decimal

import pytest

from lims.quantities import ranges


@pytest.mark.parametrize(
    ("low", "high", "function", "expected"),
    [
        ("-10", "10", "dc_voltage", "10"),
        ("4", "20", "dc_current", "20"),
        ("-100", "0", "dc_voltage", "100"),
        ("10", "400", "resistance", "400"),
        ("1", "50", "frequency", "50"),
        ("30", "300", "ac_voltage", "300"),
    ],
)
def test_an_electrical_range_has_its_larger_limit_as_full_scale(low, high, function, expected):
    assert ranges.full_scale(Decimal(low), Decimal(high), function) == Decimal(expected)


@pytest.mark.parametrize(
    ("low", "high", "function", "expected"),
    [("-200", "1370", "thermocouple", "1570"), ("-200", "850", "rtd", "1050"), ("-0.1", "0.5", "", "0.6")],
)
def test_a_temperature_range_and_a_single_range_have_their_span_as_full_scale(low, high, function, expected):
    assert ranges.full_scale(Decimal(low), Decimal(high), function) == Decimal(expected)


@pytest.mark.parametrize(
    ("low", "high", "unit", "expected"),
    [
        ("-20.0", "60", "℃", "(−20.0～60) ℃"),
        ("0", "14", "", "(0～14)"),
        ("", "60", "℃", ""),
        ("0", "high", "℃", ""),
    ],
)
def test_a_range_is_written_as_typed_or_not_at_all(low, high, unit, expected):
    assert ranges.range_text(low, high, unit) == expected
