from decimal import Decimal

import pytest

from lims.quantities.limits import parse_limit


@pytest.mark.parametrize(
    ("text", "unit", "expected"),
    [
        ("0.5", "℃", "0.5"),
        ("±０。５ ℃", "℃", "0.5"),
        ("±(0.15+0.002|t|)℃", "℃", "0.19"),
        ("±(0.01%RD + 0.005%FS)", "mA", "0.0035"),
        ("±（0.01％读数＋2个字）", "mA", "0.004"),
        ("±(50 ppm of reading + 3 μA)", "mA", "0.004"),
    ],
)
def test_a_limit_is_read_as_people_write_it(text, unit, expected):
    limit = parse_limit(text, unit)
    assert limit.at(Decimal(-20), full_scale=Decimal(30), resolution=Decimal("0.001")) == Decimal(expected)


@pytest.mark.parametrize("text", ["", "1%", "0", "class A", "0.5 V", "±(0.1+)"])
def test_an_unclear_limit_is_not_guessed(text):
    assert parse_limit(text, "℃") is None
