"""Expected values are the definitions in the SI brochure and NIST SP 811, appendix B."""

import doctest
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lims.quantities import units
from lims.quantities.units import UnitError, convert_difference, convert_point

PREFIXES = {"p": -12, "n": -9, "μ": -6, "u": -6, "m": -3, "": 0, "k": 3, "M": 6, "G": 9}
BASES = ["V", "A", "Ω", "ohm", "Hz", "Pa", "g", "m", "K", "W", "V/℃"]
# Each scale's reading at 0 ℃, and its degrees in one kelvin.
SCALES = {
    "℃": (0, 1),
    "degC": (0, 1),
    "m℃": (0, 1000),
    "K": (Fraction("273.15"), 1),
    "mK": (273150, 1000),
    "μK": (273150000, 1000000),
    "°F": (32, Fraction(9, 5)),
    "℉": (32, Fraction(9, 5)),
}
values = st.decimals(-(10**6), 10**6, places=4)
prefixes = st.sampled_from(list(PREFIXES))
scales = st.sampled_from(list(SCALES))


@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        ("4.7", "KΩ", "Ω", "4700"),
        ("4.7", "Kohm", "MΩ", "0.0047"),
        ("1", "K\N{OHM SIGN}/V", "Ω/V", "1000"),
        ("18", "GHz", "kHz", "18000000"),
        ("3", "\N{MICRO SIGN}V", "mV", "0.003"),
        ("25.4", "mm", "in", "1"),
        ("60", "min", "h", "1"),
        ("760", "torr", "kPa", "101.325"),
        ("1", "kgf", "N", "9.80665"),
        ("1", "L", "cm³", "1000"),
        ("90", "°", "deg", "90"),
        ("30", "′", "°", "0.5"),
        ("60", "rpm", "r/s", "1"),
        ("2", "mV/V", "%", "0.2"),
        ("9", "μV/°F", "μV/℃", "16.2"),
        ("5", "μV/Hz^0.5", "nV/Hz^0.5", "5000"),
        ("7", "HRC", "HRC", "7"),
    ],
)
@pytest.mark.parametrize("convert", [convert_point, convert_difference])
def test_a_ratio_is_exact(convert, value, source, target, expected):
    assert convert(Decimal(value), source, target) == Decimal(expected)


def test_a_root_of_a_unit_is_close():
    assert float(convert_difference(Decimal(1), "V/Hz^0.5", "V/kHz^0.5")) == pytest.approx(1000**0.5, rel=1e-14)


@pytest.mark.parametrize(
    ("value", "source", "target", "point", "difference"),
    [
        ("20", "degC", "K", "293.15", "20"),
        ("20", "degC", "mK", "293150", "20000"),
        ("20", "K", "mK", "20000", "20000"),
        ("0", "K", "°F", "-459.67", "0"),
        ("100", "摄氏度", "℉", "212", "180"),
        ("-40", "℃", "°F", "-40", "-72"),
        ("20", "℃", "m℃", "20000", "20000"),
    ],
)
def test_a_temperature_is_told_from_a_difference(value, source, target, point, difference):
    assert convert_point(Decimal(value), source, target) == Decimal(point)
    assert convert_difference(Decimal(value), source, target) == Decimal(difference)


@given(values, prefixes, prefixes, st.sampled_from(BASES))
def test_a_prefix_moves_the_point_and_keeps_the_digits(value, one, other, base):
    sign, digits, exponent = value.as_tuple()
    expected = (sign, digits, exponent + PREFIXES[one] - PREFIXES[other])
    assert convert_point(value, one + base, other + base).as_tuple() == expected
    assert convert_difference(value, one + base, other + base).as_tuple() == expected


@given(values, scales, scales)
def test_temperatures_follow_the_definitions_of_their_scales(value, source, target):
    (source_ice, source_degrees), (target_ice, target_degrees) = SCALES[source], SCALES[target]
    celsius = (Fraction(value) - source_ice) / source_degrees
    point = celsius * target_degrees + target_ice
    difference = Fraction(value) / source_degrees * target_degrees
    assert abs(Fraction(convert_point(value, source, target)) - point) <= abs(point) / 10**27
    assert abs(Fraction(convert_difference(value, source, target)) - difference) <= abs(difference) / 10**27


@pytest.mark.parametrize(
    ("source", "target", "expected"),
    [("K", "mK", True), ("℃", "degC", True), ("V", "kV", True), ("degC", "mK", False), ("°F", "℃", False)],
)
def test_units_are_on_one_scale_if_they_share_their_zero(source, target, expected):
    assert units.same_scale(source, target) is expected


@pytest.mark.parametrize(("source", "target"), [("mV", "mA"), ("K", "KΩ"), ("HRC", "HBW"), ("m/", "m"), ("℃", "")])
def test_what_does_not_match_is_refused(source, target):
    for convert in (convert_point, convert_difference):
        with pytest.raises(UnitError, match=r"do not match|not a unit"):
            convert(Decimal(1), source, target)
    assert not units.convertible(source, target)
    assert not units.same_scale(source, target)
    assert units.difference_factor(source, target) is None


def test_electrical_units_and_temperatures_convert_without_loading_pint():
    code = (
        "import sys; from decimal import Decimal; from lims.quantities.units import convert_point\n"
        "print(convert_point(Decimal(1), 'mV', 'V'), convert_point(Decimal(68), '°F', '℃'), 'pint' in sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert printed == "0.001 20 False\n"


def test_the_converters_examples_run():
    assert doctest.testmod(units) == (0, 2)
