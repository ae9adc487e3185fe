"""What procedures share: a record's own components, limits, and the customer's points."""

from decimal import Decimal

import pytest

from certificates.procedures.bench import Order
from certificates.procedures.sheet import ExtraComponent
from tests.certificates.procedures.jjf1366 import benches as loggers
from tests.certificates.procedures.jjfji31.benches import bench_of, evaluated, started

RANGES = "measure|dc_voltage||0|100|mV|0.001|±0.02\nmeasure|dc_voltage||0|30|V|0.001|±0.006"


def with_added(**component):
    bench = bench_of(RANGES)
    sheet = started(bench)
    for block in sheet.electrical:
        block.points[-1].shown = f"{block.points[-1].nominal}.000"
    sheet.components = [ExtraComponent(id="x", source="热电势", half_width="30", **component)]
    return evaluated((sheet, bench))


def test_an_added_component_is_converted_to_each_results_unit():
    results = with_added(unit="μV").results
    added = {each.unit: each.budget["components"][-1]["u"] * 3**0.5 for each in results}
    assert added == pytest.approx({"mV": 0.030, "V": 0.000030})


@pytest.mark.parametrize("unit", ["", "mA", "((", "1e999"])
def test_it_needs_a_unit_that_fits_if_the_results_have_several(unit):
    [finding] = [each for each in with_added(unit=unit).obstacles if "components.x.unit" in each.paths]
    assert finding.message.endswith("fits the results: V, mV.")


def test_one_that_is_for_a_quantity_that_the_record_has_lost_is_an_error():
    assert any("components.x.quantity" in each.paths for each in with_added(quantity="source.frequency").obstacles)


def test_a_share_of_full_scale_is_not_taken_as_zero_for_want_of_a_range():
    sheet, _ = loggers.mercury({"mpe": "±(0.5%FS + 0.1)"})
    assert loggers.evaluated((sheet, loggers.bench_of())).results[0].mpe == 0.5
    case = sheet, loggers.bench_of(range_low="", range_high="")
    assert ("error", "mpe") in loggers.found(case)
    assert loggers.evaluated(case).results[0].mpe is None


def test_a_lost_minus_sign_is_noticed_without_an_mpe():
    cells = {f"runs.r1.points.p1.readings.c1.{index}": "20.1" for index in range(4)}
    assert ("warning", "runs.r1.points.p1.readings.c1.0") in loggers.found(loggers.mercury(cells | {"mpe": ""}))


@pytest.mark.parametrize(
    ("wish", "unit", "points"),
    [
        ("－20℃、0 °C，２.5", "℃", ["-20", "0", "2.5"]),
        ("2/5/8", "℃", ["2", "5", "8"]),
        ("8 mm, 5; 8", "mm", ["8", "5"]),
        ("2, 5", "", ["2", "5"]),
        *((wish, "℃", []) for wish in ("2 到 8", "2-8", "2~8 ℃ 之间三个点", "")),
        ("1/2", "in", []),
        ("5 mm", "m", []),
        ("5 mV", "V", []),
    ],
)
def test_the_customers_points_are_read_only_from_a_plain_list(wish, unit, points):
    assert Order(points=wish).points_in(unit) == [Decimal(point) for point in points]
