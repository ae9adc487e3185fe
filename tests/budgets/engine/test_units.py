import math
import subprocess
import sys

import pytest

from budgets.engine import BudgetError, evaluate
from budgets.engine.units import conversion_factor
from tests.budgets.engine.documents import budget, quantity


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        *[(micro + "V", "mV", 1e-3) for micro in ("\N{GREEK SMALL LETTER MU}", "\N{MICRO SIGN}", "u")],
        *[("k" + ohm, "mΩ", 1e6) for ohm in ("\N{OHM SIGN}", "ohm", "Ohm")],
        *[(torque, "N·m", 1) for torque in ("Nm", "N m", "N*m", "N.m", "J")],
        ("kNm", "cN·m", 1e5),
        ("nm", "mm", 1e-6),
        ("℃", "mK", 1e3),
        ("m℃", "°C", 1e-3),
        ("μK", "℃", 1e-6),
        ("°F", "K", 5 / 9),
        ("dBm", "dB", 1),
        ("kg/m³", "g/cm3", 1e-3),
        ("m·s⁻²", "m/s**2", 1),
        ("W/m·K", "W/(m·℃)", 1),
        ("μV/℃", "V/K", 1e-6),
        ("/℃", "ppm/K", 1e6),
        ("mV/V", "%", 0.1),
        ("°", "rad", math.pi / 180),
        ("′", "″", 60),
        ("min", "ms", 6e4),
        ("h", "s", 3600),
        ("rpm", "r/s", 1 / 60),
        ("rps", "r/min", 60),
        ("mmHg", "kPa", 0.133322387415),
        ("kgf", "N", 9.80665),
        ("mL", "cm³", 1),
        ("ｍＶ", "V", 1e-3),
        ("μm/格", "nm/格", 1e3),
        ("% RH", "%RH", 1),
        ("HBW 10/3000", "HBW10/3000", 1),
    ],
)
def test_units_convert_by_scale(source, target, factor):
    assert conversion_factor(source, target) == pytest.approx(factor, rel=1e-12)


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("mV", "mA"),
        ("HRC", "HBW"),
        ("%RH", "%"),
        ("div", "格"),
        ("dB", "%"),
        ("rpm", "Hz"),
        ("rps", "Hz"),
        ("Pas", "Pa"),
        ("pH", "nH"),
        ("dBW", "W"),
        ("KΩ", "kΩ"),
    ],
)
def test_a_mismatch_names_both_units(source, target):
    with pytest.raises(BudgetError, match=f"{source} and {target} do not match"):
        conversion_factor(source, target)


@pytest.mark.parametrize("text", ["m/", "(m", "m)", "m^", "m^x", "10", "mV + 2", "km^999999", "m" * 41])
def test_what_is_no_unit_is_refused(text):
    with pytest.raises(BudgetError, match=r"not a unit|too large"):
        conversion_factor(text, "m")


@pytest.mark.parametrize(
    ("model", "T", "y", "unit", "warns"),
    [
        ("t - T", 293.15, -273.15, "K", True),
        ("t + 273.15[K] - T", 293.15, 0, "K", False),
        ("t + T", 0, 20, "℃", False),
        ("t + T", 0, 20, "K", True),
    ],
)
def test_no_offset_is_applied_and_mixed_temperature_scales_warn(model, T, y, unit, warns):
    result = evaluate(budget(model, quantity("t", 20, 0.1, unit="℃"), quantity("T", T, unit="K"), unit=unit))
    assert result.y == pytest.approx(y)
    assert any("no offset" in warning for warning in result.warnings) is warns


@pytest.mark.parametrize(
    ("model", "value", "unit", "warns"),
    [
        ("x - t", 68, "°F", True),
        ("x - t", 68, "℉", True),
        ("x - t", 293.15, "kelvin", True),
        ("x - 32[°F] - t", 68, "°F", False),
    ],
)
def test_every_scale_of_temperature_warns_unless_its_offset_is_written(model, value, unit, warns):
    result = evaluate(budget(model, quantity("x", value, 0.1, unit=unit), quantity("t", 20, unit="℃"), unit="℃"))
    assert any("no offset" in warning for warning in result.warnings) is warns
    assert (result.y == pytest.approx(0)) is not warns


@pytest.mark.parametrize(
    ("model", "unit", "warns"), [("a", "K", True), ("a", "°F", True), ("a", "℃", False), ("a - b", "K", False)]
)
def test_a_lone_temperature_on_another_scale_than_the_result_warns(model, unit, warns):
    result = evaluate(budget(model, quantity("a", 293, 0.1, unit=unit), quantity("b", 290, unit=unit), unit="℃"))
    assert any("no offset" in warning for warning in result.warnings) is warns


@pytest.mark.parametrize(
    ("value", "unit", "amount", "warns"),
    [(0, "V", "0.01%", True), (0, "V", "14 ppm", True), (2, "V", "0.01%", False), (0, "%", "0.01%", False)],
)
def test_a_share_of_an_input_that_is_zero_warns(value, unit, amount, warns):
    inputs = quantity("x", 10, 0.1, unit=unit), quantity("d", value, amount, unit=unit)
    result = evaluate(budget("x + d", *inputs, unit=unit))
    assert any("adds no uncertainty" in warning for warning in result.warnings) is warns


def test_importing_the_engine_loads_no_heavy_library():
    code = "import sys, budgets.engine; print(sorted({'django', 'pint', 'scipy'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"
