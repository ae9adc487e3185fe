"""Appendix A's five examples, from the registers through a real record to the PDFs."""

import json
from importlib.resources import files

import pytest

from certificates.procedures import bench
from certificates.records import drafting, starting
from lims.core.errors import Refused
from lims.customers.models import Instrument
from lims.specifications.models import ModelSpecification
from tests.certificates.issuing.reading import pages, stored
from tests.fixtures.issuing import issue
from tests.fixtures.records import approve, check, submit, type_into
from tests.fixtures.specifications import CONDITIONS

EXAMPLES = {
    "measure.dc_voltage": "a1-voltage",
    "measure.dc_current": "a2-current",
    "measure.resistance": "a3-resistance",
    "measure.thermocouple.K": "a4-thermocouple",
    "measure.rtd.Pt100": "a5-rtd",
}
# y and u_c, calculated from appendix A's figures without rounding.
EXPECTED = {
    "measure.dc_voltage": (0.00036, 2.35112e-05),
    "measure.dc_current": (-0.00222, 0.000341057),
    "measure.resistance": (-0.0028, 0.00105914),
    "measure.thermocouple.K": (0.67, 0.194254),
    "measure.rtd.Pt100": (0.05, 0.0206679),
}


def example(quantity):
    case = json.loads((files("budgets.engine.examples") / f"jjf-ji31-{EXAMPLES[quantity]}.json").read_bytes())
    shown, nominal = case.get("budget", case)["inputs"][:2]
    return nominal["value"], shown["value"], shown["components"][0]["readings"]


@pytest.fixture
def examples(laboratory, technician, calibrator, multifunction_source, resistance_box):
    laboratory.published_digits = True
    laboratory.save()
    record = starting.start_record(by=technician, instrument=calibrator)
    for block in record.sheet.blocks():
        actions = [("remove_point", f"{block.id}.{point.id}") for point in block.points[1:]]
        for action, argument in actions + [("add_series", block.id)] * bool(block.sensor):
            record = drafting.change_shape(by=technician, record=record, action=action, argument=argument)
    cells = CONDITIONS | {"departures.points": "附录 A 的示例"}
    for series in record.sheet.series:
        block = record.sheet.block(series.block)
        nominal, shown, readings = example(".".join(filter(None, ["measure", block.function, block.sensor])))
        cells |= {f"series.{series.id}.readings.{index}": text for index, text in enumerate(readings)}
        point = {"readings.up": readings[0], "readings.down": shown} if block.sensor else {"shown": shown}
        point |= {"negative": "-5.00041"} if block.function == "dc_voltage" else {}
        cells |= {f"{block.path}.points.p1.{key}": text for key, text in (point | {"nominal": nominal}).items()}
        cells[f"series.{series.id}.nominal"] = nominal
        cells |= {f"{block.path}.wiring": "4"} if block.standard_function == "resistance" else {}
        cells |= {f"{block.path}.junction": "20"} if block.sensor == "K" else {}
    return type_into(record, technician, cells)


def text_of(file):
    return " ".join(pages(stored(file)))


def test_the_five_examples_come_out_of_a_record_and_are_printed(examples, technician, reviewer, signatory):
    record = submit(examples, technician)
    found = {each.quantity: (each.y, each.u_c) for each in record.frozen.results if each.nominal != "-5"}
    assert found == {quantity: pytest.approx(figures, rel=1e-3) for quantity, figures in EXPECTED.items()}
    certificate = issue(approve(check(record, reviewer), signatory))
    for text in (text_of(certificate.pdf), text_of(certificate.record_pdf)):
        for words in ("5.00000 5.00036 −5.00041", "0.798", "32.477", "800.67", "138.51", "800 0.67 — 0.39 2"):
            assert words in text


def test_an_incomplete_item_blocks_submission_and_is_named(examples, technician):
    type_into(examples, technician, {"series.dc_current.nominal": ""})
    with pytest.raises(Refused, match="Repeatability of DC current"):
        submit(examples, technician)


def test_the_form_shows_what_to_set_and_the_standard_s_range(examples, technician, client):
    client.force_login(technician)
    outputs = client.get(examples.get_absolute_url()).context["state"]["outputs"]
    path = f"{examples.sheet.temperatures[0].path}.points.p1"
    assert (outputs[f"{path}.input"], outputs[f"{path}.range"]) == ("32.477", "S-01 (0～100) mV")


def test_the_form_states_a_plain_limit_with_its_unit_and_leads_to_ranges_that_are_missing(
    client, technician, calibrator
):
    client.force_login(technician)
    specification = ModelSpecification.objects.filter(model=calibrator.model)
    link = f"/models/{calibrator.model_id}/ranges/"
    type_k = {"direction": "measure", "function": "thermocouple", "sensor": "K", "unit": "℃", "resolution": "0.1"}
    specification.update(ranges=[type_k | {"range_low": "0", "range_high": "1300", "mpe": "0.8"}])
    url = starting.start_record(by=technician, instrument=Instrument.objects.get(pk=calibrator.pk)).get_absolute_url()
    page = client.get(url, headers={"accept-language": "en"}).text
    assert "±0.8 ℃ in (0～1300) ℃" in page
    assert link not in page
    specification.update(ranges=[])
    assert link in client.get(url).text


def test_tables_that_are_added_to_an_empty_record_bring_their_standards(
    technician, calibrator, multifunction_source, resistance_box
):
    specification = ModelSpecification.objects.filter(model=calibrator.model)
    ranges = specification.get().ranges
    specification.update(ranges=[])
    record = starting.start_record(by=technician, instrument=Instrument.objects.get(pk=calibrator.pk))
    assert record.sheet.standards == []
    specification.update(ranges=ranges)
    record = drafting.change_shape(by=technician, record=record, action="add_item", argument="all")
    assert {int(used.id) for used in record.sheet.standards} == {multifunction_source.pk, resistance_box.pk}


def test_the_measuring_range_names_the_widest_of_each_function_and_of_temperature():
    spans = [("dc_voltage", "0", "30", "V"), ("dc_voltage", "0", "100", "mV")]
    spans += [("thermocouple", "-200", "1370", "℃"), ("rtd", "-200", "800", "℃")]
    keys = ("function", "range_low", "range_high", "unit")
    ranges = [dict(zip(keys, span, strict=True), direction="measure") for span in spans]
    assert bench.Instrument(ranges=ranges).range_text.split() == ["(0～30)", "V;", "(−200～1370)", "℃"]
