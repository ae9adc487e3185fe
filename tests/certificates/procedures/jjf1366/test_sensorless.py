"""Loggers without sensors, and stored repeatability studies."""

from datetime import date

import pytest

from certificates.procedures import bench as plain
from certificates.procedures.jjf1366 import procedure
from lims.specifications.models import ModelSpecification
from tests.certificates.procedures.jjf1366.benches import bench_of, evaluated, found, mercury
from tests.certificates.procedures.jjfji31.test_record import text_of
from tests.fixtures.issuing import issue
from tests.fixtures.records import CONDITIONS, approve, check, submit, type_into

GROUPS = [["20.1", "20.3", "20.5", "20.3"]] * 3
STUDY = plain.Study(id=1, quantity="temperature", nominal="20", unit="℃", made_on=date(2026, 1, 5), groups=GROUPS)


def used(result):
    return {each["id"]: each["u"] for each in result.budget["components"] if each["used"]}


def test_a_stored_study_replaces_the_range_of_the_readings_when_it_is_asked_for():
    bench = bench_of().model_copy(update={"studies": (STUDY,)})
    own, stored = (evaluated(mercury({"repeatability": how}, bench)).results[0] for how in ("readings", "study"))
    assert used(stored)["rep"] == pytest.approx((0.08 / 3) ** 0.5 / 2)
    assert (stored.y, "res" in used(own)) == (own.y, True)


def test_asking_for_a_study_that_is_not_there_is_an_error():
    assert ("error", "repeatability") in found(mercury({"repeatability": "study"}))


@pytest.fixture
def sensorless(draft, technician, logger_model, multifunction_source, resistance_box):
    ModelSpecification.objects.create(model=logger_model, junction_accuracy="0.33")
    record = type_into(draft, technician, {"sensor": "none"})
    record = type_into(record, technician, {"signal": "K", "runs.r1.display": "local"})
    cells = {path: text for path, text in CONDITIONS.items() if path != "settling_minutes"} | {"junction": "20"}
    for _, point, path in record.sheet.points():
        for channel in ("c1", "c2"):
            cells |= {f"{path}.readings.{channel}.{index}": f"{int(point.nominal) + 0.3:.1f}" for index in range(4)}
    return type_into(record, technician, cells)


def test_a_logger_without_sensors_is_fed_table_less_e_and_certified(sensorless, technician, reviewer, signatory):
    record = submit(sensorless, technician)
    snapshot = record.frozen
    assert [standard.number for standard in snapshot.bench.standards] == ["S-01"]
    assert snapshot.outputs["runs.r1.points.p2.input"] == "-0.7981"
    at_zero = next(result for result in snapshot.results if result.nominal == "0")
    electrical = ((0.0014 / 2.58) ** 2 + 0.00025**2) / 0.03945**2
    junction = (0.33 * round(40.33 / 39.45, 2)) ** 2 / 3  # the slopes at 20 ℃ and at 0 ℃
    assert (at_zero.y, at_zero.u_c) == pytest.approx((0.3, (0.1**2 / 12 + electrical + junction) ** 0.5), rel=1e-4)
    certificate = issue(approve(check(record, reviewer), signatory))
    assert "−0.7981" in text_of(certificate.record_pdf)
    assert "0.7981" in text_of(certificate.pdf)


def test_an_rtd_input_takes_the_box_and_a_sensor_takes_the_bath_back(sensorless, technician, resistance_box, bath):
    record = type_into(sensorless, technician, {"signal": "Pt100"})
    assert [used.id for used in record.sheet.standards] == [str(resistance_box.pk)]
    assert str(bath.pk) in [used.id for used in type_into(record, technician, {"sensor": "external"}).sheet.standards]


def test_the_next_record_of_a_logger_without_sensors_starts_without_them(sensorless):
    sheet = procedure.start(bench_of(), sensorless.sheet)
    assert (sheet.sensor, sheet.signal, sheet.junction) == ("none", "K", "")
