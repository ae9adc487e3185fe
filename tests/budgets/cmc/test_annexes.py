"""The CMCs that the annexes of the CNAS report arrive at."""

from decimal import Decimal

import pytest

from budgets.cmc.plain.expressing import Choice, express, shortfalls
from budgets.cmc.plain.lines import fitted_line
from budgets.cmc.plain.points import Trial, evaluate_points, read_points
from budgets.cmc.plain.segments import Form, Site
from budgets.cmc.plain.spans import Amount
from budgets.cmc.statement_text import plain_text
from budgets.cmc.tables import point_rows
from budgets.engine.rounding import Rule
from certificates.procedures import method_samples
from certificates.procedures.method import files
from tests.fixtures.cmc import swept

DCI = "10 mA; 1.16e-3 mA\n30 mA; 2.06e-3 mA\n50 mA; 2.96e-3 mA\n80 mA; 4.30e-3 mA\n100 mA; 5.20e-3 mA"
ACV = "1 V; 1.73e-4 V\n3 V; 2.49e-4 V\n5 V; 3.26e-4 V\n8 V; 4.40e-4 V\n10 V; 5.16e-4 V"
DCV = "1 V; 1.20e-5 V\n3 V; 1.80e-5 V\n5 V; 2.39e-5 V\n8 V; 3.29e-5 V\n10 V; 3.88e-5 V"


@pytest.fixture
def points(manager):
    def points(procedure, quantity, values=""):
        return swept(manager, procedure=procedure, quantity=quantity, source="samples", values=values).evaluated

    return points


def stated(points, *choice, **more):
    return [(each.range, plain_text(each.statement)) for each in express(points, Choice(*choice, **more))]


def line_of(text):
    points = read_points(text)
    return fitted_line([float(each.nominal) for each in points], [each.U for each in points])


def test_annex_b_is_a_share_of_full_scale(points):
    gauge = points("pressure-gauge", "pressure")
    assert stated(gauge, Form.FULL_SCALE, mode="half_even") == [("20 MPa ≤ x ≤ 60 MPa", "U = 0.025 %FS")]


def test_annex_c_is_one_relative_value(points):
    assert stated(points("torque-wrench", "torque"), Form.RELATIVE) == [("1 N·m ≤ x ≤ 2000 N·m", "Urel = 1.3 %")]


def test_annex_e_has_three_segments_when_rounded_half_even(points):
    brinell = points("brinell-tester", "hardness")
    assert stated(brinell, Form.RELATIVE, "x ≤ 650 HBW", "125; 225", mode="half_even") == [
        ("x ≤ 125 HBW", "Urel = 2.4 %"),
        ("125 HBW < x ≤ 225 HBW", "Urel = 1.6 %"),
        ("225 HBW < x ≤ 650 HBW", "Urel = 1.7 %"),
    ]


def test_annex_f_table_2_is_u99_while_the_cmc_is_at_k_2():
    """The blocks' variations in length, hs and hx, are those that the table's u7 and u8 imply."""
    method, trials = files.shipped()["gauge-block"], []
    larger = {"50": ("100", "180"), "70": ("120", "180"), "100": ("120", "200")}
    for length in ("0.5", "1", "5", "10", "25", "50", "70", "100"):
        hs, hx = larger.get(length, ("100", "160"))
        document = method_samples.budget_at(method, "length", {"nominal": length, "hs": hs, "hx": hx})
        trials.append(Trial(Site(Amount(Decimal(length), "mm"), "μm"), document))
    blocks = evaluate_points(trials)
    assert [row["U_p"] for row in point_rows(blocks, [], {}, Rule("auto", "half_even"))] == [
        f"{U} μm (p = 0.99)" for U in ("0.08", "0.08", "0.08", "0.08", "0.09", "0.11", "0.13", "0.16")
    ]
    assert pytest.approx(2 * 0.0607, abs=1e-4) == blocks[-1].U


@pytest.mark.parametrize(("text", "a", "b"), [(DCI, "4.486e-05", "7.133e-04"), (ACV, "3.813e-05", "1.349e-04")])
def test_annex_j_regressions_follow_from_its_printed_values(text, a, b):
    assert [f"{each:.3e}" for each in line_of(text)] == [a, b]


def test_annex_j_direct_voltage_has_a_smaller_intercept_than_it_prints():
    """Its spreadsheet holds other U values than its table 3, and so finds 1.158e-5 V. Here a = Sxy/Sxx."""
    a = (sum(x * U for x, U in [(1, 12.0), (3, 18.0), (5, 23.9), (8, 32.9), (10, 38.8)]) - 5 * 5.4 * 25.12) / 53.2
    assert line_of(DCV) == pytest.approx((a * 1e-6, (25.12 - a * 5.4) * 1e-6))
    assert stated(read_points(DCV), Form.LINE, mode="half_even")[0][1] == "U = 3.0×10⁻⁶·x + 0.0000090 V"


def test_a_rounded_line_shows_where_it_falls_short_and_the_covering_line_does_not():
    points = read_points(ACV)
    fitted = express(points, Choice(Form.LINE, mode="half_even"))
    assert (Decimal(fitted[0].a), Decimal(fitted[0].U)) == (Decimal("3.8e-5"), Decimal("1.3e-4"))
    assert [point.nominal for point, _ in shortfalls(points, fitted)] == ["1", "3", "5", "8", "10"]
    assert not list(shortfalls(points, express(points, Choice(Form.LINE, covering=True))))


def test_a_sweep_follows_the_standards_specification(points):
    """45 ppm of 10 mA and 0.7 μA at k = 2, with the scatter of the readings at 100 mA, s = 2.01e-4 mA."""
    lowest = points("digital-multimeter", "dci", "10~100 mA")[0]
    assert pytest.approx((1.15e-3**2 + 4.02e-4**2) ** 0.5, rel=1e-3) == lowest.U


def test_annex_k_has_two_bands(points):
    assert stated(points("power-sensor", "factor"), Form.RELATIVE, "10 MHz~18 GHz", "12") == [
        ("10 MHz ≤ x ≤ 12 GHz", "Urel = 1.7 %"),
        ("12 GHz < x ≤ 18 GHz", "Urel = 2.2 %"),
    ]


def test_annex_l_has_three_bands(points):
    levels = points("signal-generator", "level") + points("signal-generator", "low_level")
    assert stated(levels, Form.ABSOLUTE, "-120~0 dBm", "-45; -110", boundary_in_lower=False, unit="dB") == [
        ("−120 dBm ≤ x < −110 dBm", "U = 0.34 dB"),
        ("−110 dBm ≤ x < −45 dBm", "U = 0.26 dB"),
        ("−45 dBm ≤ x ≤ 0 dBm", "U = 0.18 dB"),
    ]
