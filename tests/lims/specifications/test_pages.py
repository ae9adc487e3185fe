"""Entering a model's and a standard's ranges, and repeatability studies."""

import json

import pytest
from django.urls import reverse
from django.utils.html import escape

from lims.specifications.models import ModelSpecification, StandardSpecification, Study
from tests.fixtures.specifications import FIVE_VOLTS

VOLTS = ["测量", "直流电压", "", "－３０", "30", "V", "0.0001", "±(0.01%RD + 0.005%FS)", "", "是"]
TYPE_K = ["source", "TC", "k", "-200", "1300", "°C", "0.1", "±0.8", "", ""]
OHMS = ["source", "resistance", "0", "1111.1", "ohm", "", "k=2", "10 ppm RD", "2", "", "", "", "", ""]


@pytest.fixture
def post(client, manager):
    client.force_login(manager)

    def post(route, row, **data):
        data = {key: json.dumps(value) if isinstance(value, list) else value for key, value in data.items()}
        return client.post(reverse(f"specifications:{route}", args=[row.pk]), data, headers={"accept-language": "en"})

    return post


def changed(row, index, text):
    return [*row[:index], text, *row[index + 1 :]]


def test_pasted_rows_are_understood_in_either_language_and_shown_on_the_model(post, client, calibrator_model):
    assert post("model-edit", calibrator_model, ranges=[VOLTS, [""] * 10, TYPE_K]).status_code == 302
    volts, thermocouple = ModelSpecification.objects.get().ranges
    assert (volts["direction"], volts["function"], volts["range_low"]) == ("measure", "dc_voltage", "-30")
    assert (thermocouple["function"], thermocouple["sensor"], thermocouple["unit"]) == ("thermocouple", "K", "℃")
    assert "0.005%FS" in client.get(calibrator_model.get_absolute_url()).text


@pytest.mark.parametrize(
    ("row", "column"),
    [
        (changed(VOLTS, 1, "<b>"), "function"),
        (changed(VOLTS, 2, "K"), "sensor"),
        (changed(TYPE_K, 2, "Pt100"), "sensor"),
        (changed(VOLTS, 4, "-40"), "range_high"),
        (changed(VOLTS, 5, "mA"), "unit"),
        (changed(VOLTS, 6, "0"), "resolution"),
        (changed(VOLTS, 7, "0.01%"), "mpe"),
        (changed(VOLTS, 7, "2 mA"), "mpe"),
        (changed(VOLTS, 7, "5 RD"), "mpe"),
        (changed(VOLTS, 7, "±(0.02%RD + 2)"), "mpe"),
        (changed(TYPE_K, 4, "1300.0"), "direction"),
    ],
)
def test_a_bad_cell_is_marked_in_its_row_and_nothing_typed_is_lost(post, calibrator_model, row, column):
    response = post("model-edit", calibrator_model, ranges=[TYPE_K, [""] * 10, row])
    faults = response.context["form"].fields["ranges"].widget.faults
    assert [(fault.row, fault.column.key) for fault in faults] == [(2, column)]
    assert all(f'value="{escape(text)}"' in response.text for text in row)
    assert not ModelSpecification.objects.exists()


@pytest.mark.parametrize("sent", ["", "{", "[[1]]", [VOLTS[:3]], [VOLTS] * 201])
def test_a_table_that_is_unreadable_or_too_long_changes_nothing(post, model_specification, sent):
    assert post("model-edit", model_specification.model, ranges=sent, version=1).context["form"].errors["ranges"]
    assert ModelSpecification.objects.get().version == 1


@pytest.mark.parametrize("version", ["", "0"])
def test_a_stale_edit_is_refused_and_a_fresh_one_enters_the_history(post, client, model_specification, version):
    assert post("model-edit", model_specification.model, ranges=[TYPE_K], version=version).status_code == 409
    assert post("model-edit", model_specification.model, ranges=[TYPE_K], version=1).status_code == 302
    history = client.get(reverse("specifications:model-history", args=[model_specification.pk])).text
    assert "| 1370 |" in history
    assert "| 1300 |" in history


def test_a_box_needs_dials_in_decades_or_a_limit_of_its_own(post, resistance_box):
    assert "ranges" in post("standard-edit", resistance_box, ranges=[OHMS], dials=[], version=1).context["form"].errors
    response = post("standard-edit", resistance_box, ranges=[OHMS], dials=[["20", "0.01"]], version=1)
    assert list(response.context["form"].errors) == ["dials"]
    assert post("standard-edit", resistance_box, ranges=[OHMS], dials=[["10", "0.01"]], version=1).status_code == 302


@pytest.fixture
def add_study(post, model_specification):
    fields = {"quantity": "measure.dc_voltage", "nominal": "5", "unit": "V", "made_on": "2026-01-05"}
    return lambda **more: post("study-add", model_specification.model, **fields | more)


@pytest.mark.parametrize(
    ("text", "s", "dof"),
    [(FIVE_VOLTS, "0.000016", 9), (FIVE_VOLTS.replace(" ", "\r\n"), "0.000016", 9), ("5.1 5.2 5.3\n" * 5, "0.10", 10)],
)
def test_a_study_is_a_line_a_column_or_pooled_groups(add_study, client, text, s, dof):
    assert s in client.get(add_study(groups=text).url).text
    assert (Study.objects.get().deviation, Study.objects.get().degrees_of_freedom) == (s, dof)


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ("groups", FIVE_VOLTS[:-8]),
        ("groups", FIVE_VOLTS.replace("5.00039", "5.0039")),
        ("groups", FIVE_VOLTS.replace("5.00039", "5,00039")),
        ("groups", FIVE_VOLTS.replace("5.000", "5000.")),
        ("groups", f"{FIVE_VOLTS}\n5.00035"),
        ("unit", "mA"),
        ("made_on", "2999-01-01"),
        ("quantity", "source.frequency"),
    ],
)
def test_a_bad_study_is_refused_at_its_field(add_study, field, text):
    assert list(add_study(**{"groups": FIVE_VOLTS, field: text}).context["form"].errors) == [field]


@pytest.mark.parametrize(
    ("limit", "bare"),
    [("0.01%", True), ("±(20 ppm + 1 μV)", True), ("0.01%RD + 0.005％", True), ("1%RD + 2 mA", False)],
)
def test_a_share_that_does_not_say_of_what_is_told_so(post, calibrator_model, limit, bare):
    page = post("model-edit", calibrator_model, ranges=[changed(VOLTS, 7, limit)]).text
    assert ("write RD for a share of the reading" in page) == bare


def test_the_certificate_of_a_source_without_ranges_leads_to_them(client, manager, multifunction_source):
    client.force_login(manager)
    page = multifunction_source.certificates.get().get_absolute_url()
    link = reverse("specifications:standard-edit", args=[multifunction_source.pk])
    assert link not in client.get(page).text
    StandardSpecification.objects.filter(standard=multifunction_source).update(ranges=[])
    assert link in client.get(page).text
