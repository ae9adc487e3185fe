import json
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest

from lims.thermometry import RTDS, THERMOCOUPLES, sensor

PRINTED = json.loads(Path(__file__).with_name("appendix-d.json").read_bytes())["slopes"]
# T at −250 ℃ is not among them: it is 6.34473 in exact arithmetic, so the printed 6.34 is right.
MISPRINTS = {("E", -50): "52.58", ("R", 10): "5.56", ("J", 30): "51.99", ("N", 800): "39.26"}


@pytest.mark.parametrize(
    ("name", "t", "table"),
    [
        ("K", 800, "33.275"),
        ("K", 20, "0.798"),
        ("K", -100, "-3.5536"),
        ("S", 1000, "9.587"),
        ("S", 1200, "11.9505"),
        ("N", 1000, "36.256"),
        ("N", -100, "-2.4068"),
        ("B", 1800, "13.5913"),
        ("J", 20, "1.0191"),
        ("Pt100", 100, "138.5055"),
        ("Pt100", -200, "18.5201"),
        ("Pt10", 100, "13.851"),
        ("Cu50", 150, "82.1343"),
        ("Cu100", 100, "142.80"),
    ],
)
def test_the_functions_give_the_published_table_values(name, t, table):
    assert Decimal(sensor(name).forward(Decimal(t))).quantize(Decimal(table)) == Decimal(table)


def test_the_slopes_are_those_of_appendix_d_but_for_its_four_misprints():
    sound, differing = 0, {}
    for name, column in PRINTED.items():
        slopes = sensor(name).slope([int(t) for t in column])
        for (t, printed), slope in zip(column.items(), slopes, strict=True):
            found = f"{slope:.3f}" if name in RTDS else f"{slope * 1000:.2f}"
            if found == printed:
                sound += 1
            else:
                differing[name, int(t)] = found
    assert (sound, differing) == (175, MISPRINTS)


@pytest.mark.parametrize("name", THERMOCOUPLES + RTDS)
def test_the_inverse_undoes_the_function_over_the_whole_range(name):
    low, high = sensor(name).range
    t = np.linspace(50 if name == "B" else low, high, 500).reshape(2, -1)
    assert sensor(name).inverse(sensor(name).forward(t)) == pytest.approx(t, abs=1e-5)


def test_a_scalar_gives_a_float():
    k = sensor("K")
    assert [type(f(20)) for f in (k.forward, k.slope, k.inverse)] == [float] * 3
    assert (k.forward(0), k.inverse(0), k.unit, sensor("Cu50").unit) == (0, 0, "mV", "Ω")


def test_the_rounded_table_value_at_a_limit_means_that_limit():
    assert sensor("Pt100").inverse(18.52) == -200
    assert sensor("T").inverse(20.872) == 400


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: sensor("T").forward([20, 401]), "401 ℃ is outside the range of T, -270 to 400 ℃"),
        (lambda: sensor("Cu50").slope(float("nan")), "nan ℃ is outside"),
        (lambda: sensor("K").inverse(60), "60 mV is outside the range of K"),
        (lambda: sensor("B").inverse(-0.001), "outside the range of B"),
        (lambda: sensor("X"), "X is not a sensor type"),
    ],
)
def test_what_is_out_of_range_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
