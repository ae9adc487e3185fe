"""How a method's sheet is laid out and worked through."""

import math
from datetime import date

import pytest

from certificates.procedures import bench as facts
from certificates.procedures import method_samples
from certificates.procedures.catalogue import load
from certificates.procedures.evaluation import evaluate
from certificates.procedures.method import files, grids
from certificates.procedures.method.validation import problems_of
from tests.certificates.procedures.jjfji31.benches import standard
from tests.fixtures.methods import caliper

P1, P2 = "tables.length.p1", "tables.length.p2"
HEADER = {"received_on": "2026-03-06", "calibrated_on": "2026-03-09", "place": "实验室"}
TYPED = HEADER | {"temperature": "20", "humidity": "50", "checks.look.verdict": "normal"}
TYPED |= {f"{P1}.cells.L-{n}": text for n, text in enumerate(("41.21", "41.22", "41.21"), start=1)}
TYPED |= {f"{P2}.cells.L-{n}": "81.50" for n in (1, 2, 3)}
POINTS = (
    {"nominal": "4", "correction": "0.0001", "U": "0.0001"},
    {"nominal": "10", "correction": "0.0004", "U": "0.0002"},
)


def bench(**changes):
    """The register has these blocks in cm, the method works in mm, and its budget takes corrections in μm."""
    block = {"id": 7, "kind": "other", "name": "5 等量块", "range_low": "1", "range_high": "10", "unit": "cm"}
    block["certificate"] = {"k": "2", "points": POINTS}
    instrument = facts.Instrument(range_low="0", range_high="150", unit="mm", resolution="0.01", mpe="±0.03")
    return facts.Bench(instrument=instrument, standards=[block | changes, block | {"id": 8, "name": "平板"}])


def procedure(data=None):
    return load("caliper", files.read_method(data or caliper()).to_json())


def evaluated(cells=(), on=None, data=None):
    on = on or bench()
    return evaluate(procedure(data), procedure(data).start(on, None).with_texts(TYPED | dict(cells)), on)


def test_a_new_sheet_has_the_points_in_range_and_the_standard_of_that_name():
    sheet = procedure().start(bench(), None)
    assert [point.nominal for point in sheet.tables["length"]] == ["41.2", "81.5"]
    assert (sheet.roles, [used.id for used in sheet.standards]) == ({"block": "7"}, ["7"])


def test_settings_carry_over_and_readings_do_not():
    last = procedure().start(bench(), None).with_texts(TYPED | {"values.dt": "0.3", f"{P1}.nominal": "50"})
    texts = procedure().start(bench(), last).texts()
    assert (texts["values.dt"], texts[f"{P1}.nominal"], texts[f"{P1}.cells.L-1"]) == ("0.3", "50", "")


def test_a_standards_figures_are_interpolated_and_converted():
    evaluation = evaluated()
    result = evaluation.results[0]
    correction = 0.001 + 0.003 * 1.2 / 60
    u = math.hypot(0.01 / 3, 0.01 / math.sqrt(12), 0.002 / 2, 41.2 * 11.5e-6 * 0.5 / math.sqrt(3))
    assert (result.y, result.u_c) == pytest.approx((123.64 / 3 - 41.2 - correction, u))
    assert (result.quantity, result.mpe, evaluation.obstacles) == ("length", 0.03, [])
    assert evaluation.outputs["values.dt"] == "0.5"


@pytest.mark.parametrize(
    ("cells", "changes", "words"),
    [
        ({f"{P1}.nominal": "120"}, {}, "outside the range of 5 等量块"),
        ({f"{P1}.nominal": "20"}, {}, "the register lacks this"),
        ({f"{P1}.cells.L-2": "41,2"}, {}, "not a number"),
        ({f"{P1}.cells.L-2": ""}, {}, "Not complete"),
        ({"values.dt": "-1"}, {}, "negative"),
        ({"roles.block": "99"}, {}, "not one of the choices"),
        ({"roles.block": ""}, {"name": "角度块"}, "choose it as: 量块"),
        ({}, {"certificate": None}, "no valid certificate"),
    ],
)
def test_a_fault_blocks_the_point_and_says_why(cells, changes, words):
    evaluation = evaluated(cells, bench(**changes))
    assert P1 not in [result.key for result in evaluation.results]
    assert any(words in finding.message for finding in evaluation.obstacles)


def test_a_warm_room_is_a_departure_and_a_large_error_a_warning():
    findings = evaluated({"temperature": "26", f"{P1}.cells.L-1": "41.31"}).findings
    assert [finding.code for finding in findings if finding.level == "departure"] == ["ambient"]
    assert any("exceeds the maximum" in finding.message for finding in findings if finding.level == "warning")


def test_an_empty_optional_value_drops_its_component():
    data = caliper()
    data["values"][0] |= {"expression": "", "optional": True}
    assert [row["id"] for row in evaluated(data=data).results[0].budget["components"]] == ["rep", "res", "cert"]


def test_a_standards_accuracy_gives_its_limit_at_the_point():
    data = caliper()
    data["tables"][0]["budget"]["inputs"][2]["components"] = [
        {"id": "b", "kind": "bounds", "half_width": "{block_mpe}"}
    ]
    result = evaluated(on=bench(accuracy="MPE: ±(0.01%RD + 2 μm)"), data=data).results[0]
    assert result.budget["components"][-1]["u"] == pytest.approx((4.12 + 2) / math.sqrt(3))


def test_a_sheet_with_a_cell_that_the_method_lacks_is_refused():
    with pytest.raises(ValueError, match="not in the method: X"):
        procedure().sheet_type.model_validate({"tables": {"length": [{"cells": {"X": "1"}}]}})


def test_enter_goes_up_through_the_points_and_down_again():
    method = files.shipped()["pressure-gauge"]
    gauge = load(method.slug, method.to_json())
    points = gauge.start(bench().model_copy(update={"instrument": facts.Instrument(**SCALE)}), None).tables["pressure"]
    [grid] = grids.grids(method, method.tables[0], points[:2], entry=True)
    steps = {box.cell: box.next for block in grid.blocks for row in block for box in row}
    visited = ["tables.pressure.p1.cells.p-1"]
    for _ in range(4):
        visited.append(steps[visited[-1]])
    assert [cell[16:].replace(".cells.", " ") for cell in visited] == ["p1 p-1", "p2 p-1", "p2 p-4", "p1 p-4", "p1 p-2"]
    assert [(point.nominal, point.unit) for point in points[:2]] == [("120", "kPa"), ("240", "kPa")]


SCALE = {"range_low": "0", "range_high": "600", "unit": "kPa"}


def test_a_budget_can_be_had_for_any_point():
    texts = {"nominal": "500", "unit": "mV", "X": "500.1 500.2 500.1", "step": "0.1", "source_coverage": "2.58"}
    document = method_samples.budget_at(files.shipped()["digital-multimeter"], "dcv", texts)
    source = document["inputs"][1]
    assert (document["unit"], source["value"], source["components"][0]["k"]) == ("mV", "500", "2.58")


def test_a_figure_from_a_standards_certificate_is_not_carried_over():
    blocks = load("gauge-block", files.shipped()["gauge-block"].to_json())
    last = method_samples.sample_sheet(blocks.method, date(2025, 1, 1)).with_texts({"values.dt": "0.05"})
    texts = blocks.start(bench(), last).texts()
    assert last.texts()[f"{P1}.cells.dls"]
    assert (texts[f"{P1}.cells.dls"], texts["values.dt"]) == ("", "0.05")


SOURCE = """
source|dc_voltage|0|200|mV|8 ppm RD + 0.4 μV|k=2.58|1 ppm RD|2
source|dc_voltage|0|20|V|4 ppm RD + 0.0001%FS||1 ppm RD|2
source|ac_voltage|0|20|V|100 ppm RD|k=2|1 ppm RD|2||||40|1000
source|ac_voltage|0|20|V|300 ppm RD|k=2|1 ppm RD|2||||1001|20000
"""


def multimeter(table, nominal, unit, **cells):
    meter = load("digital-multimeter", files.shipped()["digital-multimeter"].to_json())
    cells |= {"range": "1000", "step": "0.00001", **{f"X-{n}": nominal for n in range(1, 11)}}
    points = {table: [{"id": "p1", "nominal": nominal, "unit": unit, "cells": cells}]}
    sheet = meter.sheet_type.model_validate({"tables": points, "standards": [{"id": "1"}], **HEADER})
    return evaluate(meter, sheet, facts.Bench(standards=[standard(1, "source", SOURCE)]))


@pytest.mark.parametrize(
    ("point", "cells", "u"),
    [
        (("dcv", "100", "mV"), {}, (0.0008 + 0.0004) / 2.58),
        (("dcv", "-0.1", "V"), {}, 1.2e-6 / 2.58),
        (("dcv", "10", "V"), {}, 60e-6 / math.sqrt(3)),
        (("acv", "10", "V"), {"frequency": "5000"}, 0.003 / 2),
        (("dcv", "10", "V"), {"source_share": "5", "source_floor": "0", "source_coverage": "2"}, 25e-6),
    ],
)
def test_a_multi_range_standard_gives_the_specification_of_the_range_in_use(point, cells, u):
    [result] = multimeter(*point, **cells).results
    assert result.budget["components"][-1]["u"] == pytest.approx(u)


@pytest.mark.parametrize(
    ("point", "cells", "cell"),
    [
        (("dcv", "21", "V"), {}, "nominal"),
        (("acv", "10", "V"), {"frequency": "30000"}, "nominal"),
        (("acv", "10", "V"), {}, "cells.frequency"),
        (("dci", "1", "A"), {}, "cells.source_share"),
    ],
)
def test_a_point_on_none_of_its_ranges_is_refused_and_an_unlisted_function_is_asked_for(point, cells, cell):
    evaluation = multimeter(*point, **cells)
    assert not evaluation.results
    assert any(f"tables.{point[0]}.p1.{cell}" in finding.paths for finding in evaluation.obstacles)


def test_a_function_must_fit_the_tables_unit():
    data = caliper()
    data["tables"][0]["function"] = "ac_voltage"
    assert [path for path, _ in problems_of(files.read_method(data))] == ["tables[0].function"] * 2
