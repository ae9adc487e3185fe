import math
import statistics

import pytest

from budgets.engine import BudgetError, allan_deviation, evaluate, grubbs, grubbs_critical
from tests.budgets.engine.documents import budget, quantity, single

READINGS = ["10.1", "10.4", "10.2", "10.3"]
S = statistics.stdev(map(float, READINGS))
INF = math.inf


@pytest.mark.parametrize(
    ("component", "u", "dof"),
    [
        ({"kind": "readings", "readings": READINGS}, S / 2, 3),
        ({"kind": "readings", "readings": READINGS, "mean_of": 1}, S, 3),
        ({"kind": "readings", "readings": READINGS, "method": "range"}, 0.3 / 2.06 / 2, 2.7),
        ({"kind": "readings", "readings": ["0.1"] * 3}, 0, 2),
        ({"kind": "readings", "readings": ["10000000.0000001", "10000000.0000003"]}, 1e-7, 1),
        ({"kind": "pooled", "groups": [[1, 3], [2, 4, 6], [7]], "mean_of": 2}, math.sqrt(10 / 3 / 2), 3),
        ({"kind": "deviation", "s": 3, "mean_of": 9, "dof": 19}, 1, 19),
        ({"kind": "standard", "u": 1, "reliability": 0.1}, 1, 50),
        ({"kind": "standard", "u": 1, "reliability": "25%"}, 1, 8),
        ({"kind": "standard", "u": 1, "dof": "inf"}, 1, INF),
        ({"kind": "expanded", "U": 3}, 1.5, INF),
        ({"kind": "expanded", "U": 1.959964, "p": 0.95}, 1, INF),
        ({"kind": "expanded", "U": 2.262157, "p": 0.95, "dof": 9}, 1, 9),
        ({"kind": "resolution", "step": 1}, 0.2886751, INF),
        ({"kind": "bounds", "half_width": 1}, 0.5773503, INF),
        ({"kind": "bounds", "half_width": 1, "distribution": "triangular"}, 0.4082483, INF),
        ({"kind": "bounds", "half_width": 1, "distribution": "arcsine"}, 0.7071068, INF),
        ({"kind": "bounds", "half_width": 1, "distribution": "two_point"}, 1, INF),
        ({"kind": "bounds", "half_width": 1, "distribution": "trapezoidal", "beta": 0.5**0.5}, 0.5, INF),
        ({"kind": "bounds", "half_width": 2.575829, "distribution": "normal", "p": 0.99}, 1, INF),
        ({"kind": "mpe", "of_reading": "1%", "of_range": 0.001, "range": 200, "floor": 0.3}, 0.6 / 3**0.5, INF),
    ],
)
def test_each_kind_gives_its_u_and_degrees_of_freedom(component, u, dof):
    [row] = evaluate(single(component, value=-10)).components
    assert (row.id, row.u, row.dof) == ("x", pytest.approx(u, rel=1e-6, abs=0), dof)


@pytest.mark.parametrize(
    ("amount", "unit", "u"),
    [
        ("40 mK", "℃", 0.04),
        ("40mK", "°C", 0.04),
        ("４０ mK", "K", 0.04),
        ("2%", "V", 0.2),
        ("2 ％", "V", 0.2),
        ("14 ppm", "V", 14e-5),
        ("2%", "%", 2),
        ("0.1%", "ppm", 1000),
        ("2 %RH", "%RH", 2),
        ("0.1/4", "%", 0.025),
        ("0.1/4", "°", 0.025),
        ("0.01*abs(x)", "%", 0.1),
        ("0.01*abs(x)", "mV/V", 0.1),
        ("0.01[rad]", "mrad", 10),
        ("1e-6[m/m]", "μm/m", 1),
        ("0.2*cos(60[°])", "%", 0.1),
        ("atan(L/L)*1[rad]", "°", 45),
        ("1[μm]/L*100[%]", "ppm", 10),
        ("30″", "°", 1 / 120),
        ("30[″]/2", "°", 1 / 240),
        ("2e-6/℃", "1/K", 2e-6),
        ("2e-6 K⁻¹", "1/℃", 2e-6),
        ("0.05[μm] + 0.5e-6*L", "nm", 100),
        ("L/1[m]", "V", 0.1),
        ("1.5e3", "V", 1500),
    ],
)
def test_an_amount_comes_out_in_its_inputs_unit(amount, unit, u):
    document = budget("x", quantity("x", -10, amount, unit=unit), quantity("L", 100, unit="mm"), unit=unit)
    result = evaluate(document)
    assert (result.u_c, result.warnings) == (pytest.approx(u), [])


def test_a_percentage_of_relative_humidity_is_a_share_and_says_so():
    result = evaluate(single("2%", value=50, unit="%RH"))
    assert result.u_c == 1
    assert "write %RH" in result.warnings[0]


@pytest.mark.parametrize(("amount", "unit", "u"), [("1[μm]/100[mm]", "ppm", 1e-5), ("atan(1)", "°", math.pi / 4)])
def test_a_ratio_is_taken_in_its_inputs_unit_and_says_so(amount, unit, u):
    result = evaluate(single(amount, unit=unit))
    assert result.u_c == pytest.approx(u)
    assert f"taken in {unit}" in result.warnings[0]


def test_an_input_without_a_value_takes_the_mean_of_its_first_readings():
    components = [{"kind": "readings", "readings": READINGS}, {"kind": "readings", "readings": [1, 2]}]
    result = evaluate(budget("x", quantity("x", None, *components)))
    assert (result.y, [row.id for row in result.components]) == (10.25, ["x#1", "x#2"])


@pytest.mark.parametrize(
    ("n", "alpha", "critical"),
    [(3, 0.05, 1.154), (6, 0.05, 1.887), (10, 0.05, 2.290), (10, 0.01, 2.482), (20, 0.05, 2.708)],
)
def test_grubbs_critical_values_are_the_tabulated_ones(n, alpha, critical):
    assert grubbs_critical(n, alpha) == pytest.approx(critical, abs=0.001)


def test_an_outlier_is_flagged_and_kept():
    readings = [10.0, 10.1, 9.9, 10.0, 10.1, 9.9, 12.0, 10.0, 10.1, 9.9]
    test = grubbs(readings)
    assert (test.position, test.is_outlier) == (6, True)
    assert test.statistic == pytest.approx(1.8 / statistics.stdev(readings))
    result = evaluate(single({"kind": "readings", "readings": readings}, value=None, coverage={"p": 0.95}))
    assert result.y == 10.2
    assert result.warnings[0].startswith("Reading 7 of x is an outlier")


def test_ordinary_and_constant_readings_have_no_outlier():
    assert not grubbs(READINGS).is_outlier
    assert not grubbs(["0.1"] * 5).is_outlier
    with pytest.raises(BudgetError, match="At least 3"):
        grubbs([1, 2])


def test_the_allan_deviation_of_the_nbs_nine_point_series():
    series = [892, 809, 823, 798, 671, 644, 883, 903, 677]
    assert allan_deviation(series) == pytest.approx(91.22945)
    assert allan_deviation(series, mean_of=2) == pytest.approx(115.8082)
    with pytest.raises(BudgetError, match="At least 10"):
        allan_deviation(series, mean_of=5)
