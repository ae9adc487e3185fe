"""Entering a standard's certificate, with its table typed or pasted."""

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from lims.standards.kinds import TABLE_COLUMNS
from lims.standards.points import read_points
from tests.fixtures.pages import errors_of, form_of, text_of

DATED = {"number": "JL/27", "valid_from": "2027-01-01", "valid_until": "2027-12-31"}
CORRECTIONS = [{"nominal": "-20", "correction": "0.03"}, {"nominal": "0", "correction": "-0.10"}]


def add(browser, standard, **fields):
    return browser.submit(f"/standards/{standard.pk}/certificates/add/", DATED | fields)


@pytest.mark.parametrize(
    "text",
    [
        "-20\t0.03\r\n0\t-0.10\r\n",
        "0 -0.10\n\n-20   0.03",
        "-20\t0.03\n0 -0.10",
        "－２０　０。０３\n０　−０．１０",
        "-20,0.03\n0,-0.10",
        "修正值/℃\t温度/℃\n0.03\t-20\n-0.10\t0",
        "Temperature / ℃\tCorrection / ℃\tU / ℃\n-20\t0.03\t\n0\t-0.10\t",
    ],
)
def test_a_table_reads_the_same_however_it_was_typed(text):
    assert read_points(text, TABLE_COLUMNS["mercury"], {})[0] == CORRECTIONS


@pytest.mark.parametrize("text", ["0 0.01\n20 0.02 0.05\n40 0.03", "0\t0.01\n20\t0.02\t0.05\n40\t0.03"])
def test_one_point_may_have_an_uncertainty_of_its_own(text):
    assert [point.get("U") for point in read_points(text, TABLE_COLUMNS["mercury"], {})[0]] == [None, "0.05", None]


@pytest.mark.parametrize(
    ("kind", "text", "messages"),
    [
        ("mercury", "0\t0.0l\n\n20\t\n40\t0.1", ["Row 1: “0.0l” is not a number", "Row 3: Correction / ℃ is missing"]),
        ("mercury", "0.03\t-20\n0.01\t0", ["Row 1: Correction / ℃ is -20, but must lie between"]),
        ("mercury", "20\t0.01\n20.0\t0.02", ["Row 2: This temperature is also in row 1"]),
        ("mercury", "20\t0.01\t-0.04", ["Row 1: U / ℃ is -0.04"]),
        ("sprt", "25\t1.099\t3.957", ["Row 1: dW/dt is 3.957"]),
        ("sprt", "25\t1.099\t0.00395\n50\t1.097\t0.00392", ["Row 2: W must rise"]),
    ],
)
def test_each_bad_row_is_named(kind, text, messages):
    with pytest.raises(ValidationError) as refusal:
        read_points(text, TABLE_COLUMNS[kind], {})
    assert [found[: len(start)] for found, start in zip(refusal.value.messages, messages, strict=True)] == messages


def test_a_thermometer_gets_its_next_certificate_with_a_scan(visit, manager, technician, thermometer):
    scan = SimpleUploadedFile("证书.pdf", b"%PDF-1.4\n%%EOF")
    url = add(visit(manager), thermometer, U="0.040", table="-20\t0.03\n0\t-0.10", scan=scan).url

    certificate = thermometer.certificates.first()
    assert (certificate.U, certificate.k, certificate.points) == ("0.040", "2", CORRECTIONS)
    assert certificate.issuer == "示例省计量科学研究院"
    assert "−20 0.03 0 −0.10" in text_of(visit(technician).get(url))
    served = visit(technician).get(f"{url}scan/")
    assert (served["Content-Disposition"], served.getvalue()) == ('inline; filename="JL_27.pdf"', b"%PDF-1.4\n%%EOF")


@pytest.mark.parametrize("fixture", ["thermometer", "sprt", "bath", "bridge"])
def test_saving_a_certificate_unchanged_changes_no_figure(visit, manager, request, fixture):
    certificates = request.getfixturevalue(fixture).certificates
    before = certificates.values().get()
    assert visit(manager).submit(f"{certificates.get().get_absolute_url()}edit/").status_code == 302
    assert certificates.values().get() == before | {"version": 2}


def test_a_bath_is_asked_only_what_a_bath_has(visit, manager, bath):
    fields = set(visit(manager).get(f"/standards/{bath.pk}/certificates/add/").context["form"].fields)
    assert fields == {*DATED, "issuer", "scan", "uniformity", "fluctuation"}


@pytest.mark.parametrize(
    ("fields", "wrong"),
    [
        ({}, ["table"]),
        ({"a": "-1.5e-4"}, ["b"]),
        ({"a": "-1.5", "b": "0"}, ["a"]),
        ({"a": "0", "b": "0", "R_tp": ""}, ["R_tp"]),
        ({"a": "0", "b": "0", "valid_until": "2026-12-31"}, ["valid_until"]),
    ],
)
def test_an_sprt_needs_a_table_or_plausible_coefficients(visit, manager, sprt, fields, wrong):
    assert list(errors_of(add(visit(manager), sprt, **{"U": "0.005", "R_tp": "25.5"} | fields))) == wrong


@pytest.mark.parametrize("table", ["温度\t示值误差\n0\t0.1", "温度\t修正值/mK\n0\t1", " \n"])
def test_errors_or_other_units_are_not_taken_for_corrections(visit, manager, thermometer, table):
    response = add(visit(manager), thermometer, U="0.04", table=table)
    assert list(errors_of(response)) == ["table"]
    assert form_of(response)["table"] == table


def test_an_ambiguous_table_gets_a_question(visit, manager, thermometer):
    browser = visit(manager)
    asked = add(browser, thermometer, U="0.04", table="温度\t修正值\t修正值\n0\t0.1\t0.2")
    assert "Several columns could be" in text_of(asked)
    browser.post(asked.request["PATH_INFO"], form_of(asked) | {"answer-column:correction": "3"})
    assert thermometer.certificates.first().points == [{"nominal": "0", "correction": "0.2"}]
