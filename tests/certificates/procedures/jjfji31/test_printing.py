"""The tables that appendix A's examples do not reach."""

from certificates.issuing.dcc import dcc_xml
from certificates.procedures.jjfji31 import procedure
from certificates.procedures.jjfji31.sheet import Pair
from certificates.procedures.snapshot import Snapshot
from tests.certificates.issuing.reading import PARTICULARS, pages, printed
from tests.certificates.procedures.jjfji31.benches import bench_of, evaluated, one_point, revalidated, sensor_range


def snapshot_of(sheet, bench):
    fields = {"software": "1", "record_number": "JL1", "procedure_slug": procedure.slug, "bench": bench}
    return Snapshot(**dict(evaluated((sheet, bench))), **fields, sheet_data=sheet.model_dump(mode="json"))


def test_each_transition_has_a_row_with_the_temperature_that_its_input_stands_for():
    found = {"readings.A1": "3.261", "readings.A2": "3.302", "readings.A1_back": "3.299", "readings.A2_back": "3.258"}
    case = one_point(bench_of(sensor_range("measure", "K")), 100, found, method="transition", junction="20")
    text = " ".join(" ".join(pages(printed("certificate", snapshot_of(*case)))).split())
    for words in ("4.0591 3.261", "99.10 0.90", "4.1001 3.302", "100.09 −0.09", "99.03 0.97", "K TC 100 ℃: U = 0.39 ℃"):
        assert words in text


def test_the_closing_statement_takes_the_nearest_point_as_it_was_left():
    bench = bench_of("source|dc_voltage||0|10|V|0.0001|±0.01")
    sheet, _ = one_point(bench, "0.1", {"standard": "0.15"})
    procedure.act(sheet, bench, "add_adjusted", "t1")
    after = f"{sheet.electrical[1].path}.points.p1"
    sheet = revalidated(sheet).with_texts({f"{after}.nominal": "2", f"{after}.standard": "2.00001"})
    [[[_, statement, _]]] = procedure.certificate_context(snapshot_of(sheet, bench))["typical"].blocks
    # 2 × 0.0001 V/√12 of 2 V; the multimeter adds a fifth of a percent.
    assert statement.text == "DC 2 V: <i>U</i><sub>rel</sub> = 2.9×10⁻⁵"


def test_the_closing_statement_marks_a_point_outside_the_scope():
    bench = bench_of("source|dc_voltage||0|10|V|0.0001|±0.01", scope={"number": 1})
    snapshot = snapshot_of(*one_point(bench, "2", {"standard": "2.00001"}))
    [[[_, statement, _]]] = procedure.certificate_context(snapshot)["typical"].blocks
    assert statement.text.startswith("DC 2 V*: ")


def test_the_dcc_has_the_load_regulation():
    bench = bench_of("source|dc_voltage||0|10|V|0.0001|±0.01")
    sheet, _ = one_point(bench, "2", {"standard": "2.00001"})
    sheet.influences = [Pair(id="load_voltage", setting="5", load="2000", first="5.0006", second="5.0000")]
    assert "into 2\xa0kΩ: 0.012\xa0%." in dcc_xml(snapshot_of(sheet, bench), PARTICULARS).decode()
