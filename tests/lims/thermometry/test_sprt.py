import math

import pytest

from lims.core.messages import Message
from lims.thermometry.sprt import resistance_ratio

IDEAL = {"a": 0, "b": 0, "c": 0, "a4": 0, "b4": 0}


@pytest.mark.parametrize(
    ("t", "expected"),
    [(-189.3442, 0.21585975), (-38.8344, 0.84414211), (0.01, 1), (231.928, 1.89279768), (419.527, 2.5689173)],
)
def test_an_ideal_thermometer_has_the_scales_ratios_at_the_fixed_points(t, expected):
    assert resistance_ratio(t, **IDEAL)[0] == pytest.approx(expected, abs=6e-9)


@pytest.mark.parametrize(
    ("t", "ratio", "slope"),
    [(25, "1.0992785", "0.003957570"), (50, "1.1978404", "0.003927411"), (120, "1.4698248", "0.003843741")],
)
def test_coefficients_give_the_thermometers_table(t, ratio, slope):
    w, dw_dt = resistance_ratio(t, a=-1.5e-4, b=-1.2e-5, a4=None, b4=None)
    assert (f"{w:.7f}", f"{dw_dt:.9f}") == (ratio, slope)


def test_below_zero_the_deviation_has_the_logarithmic_term():
    w, _ = resistance_ratio(-38.8344, a4=-2e-4, b4=3e-4)
    assert w - 0.84414211 == pytest.approx(-2e-4 * (w - 1) + 3e-4 * (w - 1) * math.log(w), abs=6e-9)


@pytest.mark.parametrize("t", [-150, -20, 100, 500])
def test_the_slope_is_the_derivative_of_the_ratio(t):
    coefficients = {"a": -1.5e-4, "b": -1.2e-5, "c": 4e-6, "a4": -2e-4, "b4": 3e-5}
    above, below = (resistance_ratio(t + step, **coefficients)[0] for step in (0.01, -0.01))
    assert resistance_ratio(t, **coefficients)[1] == pytest.approx((above - below) / 0.02, rel=1e-8)


@pytest.mark.parametrize(
    ("t", "coefficients", "words"),
    [
        (-20, {"a": 0, "b": 0}, "missing: a₄, b₄"),
        (0, {"a": 0, "a4": 0, "b4": 0}, "missing: b"),
        (500, {"a": 0, "b": 0}, "missing: c"),
        (-200, IDEAL, "outside"),
        (700, IDEAL, "outside"),
        (math.nan, IDEAL, "outside"),
        (20, {"a": -1.5, "b": 0}, "powers of ten"),
    ],
)
def test_what_cannot_be_calculated_is_refused_with_the_reason(t, coefficients, words):
    with pytest.raises(ValueError, match=words) as refusal:
        resistance_ratio(t, **coefficients)
    assert isinstance(refusal.value.args[0], Message)
