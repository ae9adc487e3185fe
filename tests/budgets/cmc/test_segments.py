"""Stating a CMC, and looking it up."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets.cmc.plain.expressing import Choice, express, shortfalls
from budgets.cmc.plain.points import Point, read_points
from budgets.cmc.plain.segments import Form, Scope, Segment, Site, overlapping
from budgets.cmc.plain.spans import amount_in
from budgets.engine import BudgetError


def cmc(segments, point, unit, **conditions):
    site = Site(amount_in(point), unit, conditions)
    found = Scope(number=1, segments={"q": [Segment(**each) for each in segments]}).segment_at("q", site)
    return found and found.at(site)


def test_a_boundary_belongs_to_one_segment_in_whatever_unit():
    volts = [
        {"range": "10 mV ≤ x ≤ 0.3 V", "U": "2", "unit": "μV"},
        {"range": "300 mV < x <= 10 V", "U": "5", "unit": "μV"},
    ]
    points = ("0.01 V", "300 mV", "0.3 V", "300.001 mV", "10000 mV", "9.99 mV", "-1 V", "1 A")
    assert [cmc(volts, point, "μV") for point in points] == [2, 2, 2, 5, 5, None, None, None]


def test_a_temperature_is_not_placed_on_another_scale():
    assert cmc([{"range": "0~400 ℃", "U": "0.1", "unit": "℃"}], "300 K", "K") is None


@pytest.mark.parametrize(
    ("segment", "point", "unit", "expected"),
    [
        ({"range": "(1～2000) N·m", "form": "relative", "U": "1.3"}, "200 N·m", "N·m", 2.6),
        ({"range": "1~2000 N·m", "form": "relative", "U": "1.3"}, "200 N·m", "%", 1.3),
        ({"range": "1~10 kg", "form": "range", "U": "0.04", "U_end": "0.4", "unit": "g"}, "5500 g", "mg", 220),
        ({"range": "0.5~100 mm", "form": "line", "a": "0.76e-6", "U": "0.076", "unit": "μm"}, "100 mm", "nm", 152),
        ({"range": "-10~10 V", "form": "line", "a": "3e-6", "U": "12", "unit": "μV"}, "-10 V", "μV", 42),
        ({"range": "1~18 GHz", "form": "line", "a": "0.01", "U": "0.1", "unit": "dB"}, "10000 MHz", "dB", 0.2),
    ],
)
def test_each_form_gives_its_value_in_the_results_unit(segment, point, unit, expected):
    Segment(**segment).check()
    assert cmc([segment], point, unit) == pytest.approx(expected)


def test_a_matrix_needs_its_conditions():
    cell = {"range": "1~10 V", "unit": "mV"}
    matrix = [
        cell | {"U": "1", "conditions": "40 Hz ≤ frequency ≤ 1 kHz; type = K | N"},
        cell | {"U": "2", "conditions": "frequency > 1 kHz"},
    ]
    assert cmc(matrix, "5 V", "mV", frequency="1000 Hz", type="n") == 1
    assert cmc(matrix, "5 V", "mV", frequency="1001 Hz") == 2
    assert cmc(matrix, "5 V", "mV", frequency="1000 Hz", type="J") is None
    assert cmc(matrix, "5 V", "mV") is None


@pytest.mark.parametrize(
    ("first", "second", "overlap"),
    [
        (("0~1 V", ""), ("1000~2000 mV", ""), True),
        (("0~1 V", ""), ("1000 mV < x", ""), False),
        (("0~1 V", "f ≤ 1 kHz"), ("0~1 V", "f > 1000 Hz"), False),
        (("0~1 V", "f ≤ 1 kHz"), ("0~1 V", "f = 50 Hz"), True),
        (("0~1 V", "type = K"), ("0~1 V", "type = J | E"), False),
        (("0~1 V", "type = K"), ("0~1 V", ""), True),
    ],
)
def test_segments_overlap_where_one_point_could_fall_in_both(first, second, overlap):
    segments = [Segment(range=span, conditions=conditions, U="1") for span, conditions in (first, second)]
    assert list(overlapping(segments)) == [(0, 1)] * overlap


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"U": "0.123"}, "U", "two significant digits"),
        ({"U": "0"}, "U", "greater than zero"),
        ({"U": "0,1"}, "U", "not a number"),
        ({"range": "10~1 V"}, "range", "lower end first"),
        ({"range": "1 V~2 A"}, "range", "do not match"),
        ({"range": "1 < x > 2"}, "range", "not a range"),
        ({"conditions": "type ="}, "conditions", "not a class"),
        ({"a": "1"}, "a", "Leave this empty"),
        ({"form": "range", "U_end": "2", "range": "x ≤ 1 V"}, "range", "two ends"),
        ({"form": "line", "a": "-1"}, "U", "above zero"),
    ],
)
def test_a_bad_segment_names_its_field(changes, path, words):
    with pytest.raises(BudgetError, match=f"^{path}: .*{words}"):
        Segment(**{"range": "1~10 V", "U": "1", "unit": "V"} | changes).check()


def test_points_become_a_matrix_by_bands_or_classes():
    points = read_points("1 V; 1 mV; f = 50 Hz\n1 V; 2 mV; f = 1 kHz\n1 V\t2.1 mV\tf=1000 Hz\n1 V; 4 mV; f = 5 kHz")
    bands = express(points, Choice(across="f", bands="40 Hz; 1 kHz; 20 kHz"))
    assert [(each.conditions, each.U) for each in bands] == [
        ("40 Hz ≤ f ≤ 1 kHz", "2.1"),
        ("1 kHz < f ≤ 20 kHz", "4.0"),
    ]
    assert [each.U for each in express(points, Choice(across="f"))] == ["1.0", "2.1", "4.0"]


def test_a_segment_without_a_point_is_refused():
    with pytest.raises(BudgetError, match="No evaluated point lies in 2 V < x ≤ 3 V"):
        express(read_points("1 V; 1 mV\n5 V; 1 mV"), Choice(boundaries="2; 3"))


@given(
    st.dictionaries(st.integers(1, 1000), st.floats(1e-3, 10), min_size=2, max_size=8),
    st.sampled_from([Choice(), Choice(Form.RELATIVE), Choice(Form.RANGE), Choice(Form.LINE, covering=True)]),
)
def test_rounded_up_no_form_but_the_fitted_line_falls_below_a_point(values, choice):
    points = [Point(nominal=str(x), nominal_unit="V", U=U, unit="mV") for x, U in values.items()]
    segments = express(points, choice)
    assert all(segments[0].covers(point.site) for point in points)
    assert not list(shortfalls(points, segments))
