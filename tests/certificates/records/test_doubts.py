"""The record's page, batch review and the API tell a reviewer the same things."""

import pytest
from django.urls import reverse
from lxml import html

from certificates.records import drafting, reviewing, starting
from certificates.runs import filling
from lims.jobs.api import run_pending
from tests.fixtures.pages import text_of
from tests.fixtures.records import mercury_cells, submit, type_into
from tests.fixtures.runs import export_rows, records_of, submit_all, upload
from tests.fixtures.saving import text

READING = "runs.r1.points.p3.readings.c1.1"
STANDARD = "runs.r1.points.p3.standard.0"


def texts_at(response, xpath):
    return [" ".join(element.text_content().split()) for element in html.fromstring(response.text).xpath(xpath)]


@pytest.fixture
def told(visit, api, reviewer):
    """`told(record)`: the API's answer, once both pages have been found to say the same, and each thing once."""

    def told(record):
        answer = api(reviewer).get(f"records/{record.pk}/").json()
        doubts = answer["doubts"]

        batch = visit(reviewer).get(reverse("records:batch-review"))
        in_row = f"//tr[td/input[@aria-label='{record}']]//*[@data-doubt]"
        assert texts_at(batch, in_row) == [doubt["message"] for doubt in doubts]

        page = visit(reviewer).get(record.get_absolute_url())
        sentences = [doubt["message"] for doubt in doubts if doubt["kind"] != "correction"]
        assert sorted(texts_at(page, "//*[@data-doubt]")) == sorted(sentences)
        (whole_page,) = texts_at(page, "//main")
        assert [whole_page.count(sentence) for sentence in sentences] == [1] * len(sentences)
        corrected = texts_at(page, "//table[@id='corrections']/tbody/tr/td[1]")
        corrections = [doubt["message"] for doubt in doubts if doubt["kind"] == "correction"]
        for cell, correction in zip(corrected, corrections, strict=True):
            assert correction.startswith(cell)
        return answer

    return told


def by_kind(answer):
    messages = {}
    for doubt in answer["doubts"]:
        messages[doubt["kind"]] = f"{messages.get(doubt['kind'], '')} {doubt['message']}".strip()
    return messages


@pytest.fixture
def from_another_loggers_file(awaiting_file, technician):
    """A draft that was filled from the file of TL-9, with one of those readings typed over."""
    export = upload(technician, text(export_rows("TL-9")).encode(), record=awaiting_file)
    seen = filling.plan_filling(export, export.record).digest
    filling.fill_record(by=technician, export=export, seen=seen, despite_serial=True)
    return type_into(awaiting_file, technician, {READING: "20.4"})


def test_a_sound_record_is_doubted_nowhere(told, submitted):
    answer = told(submitted)
    assert (answer["doubts"], answer["advice"]) == ([], [])


def test_a_doubtful_file_is_told_at_every_door(told, from_another_loggers_file, technician):
    answer = told(submit(from_another_loggers_file, technician))
    serial, typed_over = [doubt["message"] for doubt in answer["doubts"] if doubt["kind"] == "source"]
    assert "TL-9" in serial
    assert typed_over == "Readings that differ from the logger's file: 1."
    assert answer["advice"] == [serial, typed_over]
    assert [doubt["paths"] for doubt in answer["doubts"] if doubt["kind"] == "correction"] == [[READING]]


def test_the_technician_is_told_of_the_file_too(visit, from_another_loggers_file, technician):
    page = text_of(visit(technician).get(from_another_loggers_file.get_absolute_url()))
    assert page.count("Readings that differ from the logger's file: 1.") == 1


def test_what_the_technician_noted_is_told_at_every_door(told, filled, technician, reviewer):
    record = drafting.change_shape(by=technician, record=filled, action="add_component")
    component = f"components.{record.sheet.components[0].id}"
    noted = {"anomalies": "外壳有划痕", f"{component}.source": "引线导热", f"{component}.half_width": "0.01"}
    record = submit(type_into(record, technician, noted), technician)
    reviewing.return_record(by=reviewer, record=record, snapshot=record.submission.sha256, reason="请核对室温")
    type_into(record, technician, {"temperature": "26", "departures.ambient": "空调检修"}, reason="誊写错误")

    answer = told(submit(record, technician))
    said = by_kind(answer)
    assert list(said) == ["finding", "departure_reason", "anomaly", "component", "returned", "correction"]
    assert "was outside (20 ± 5) ℃" in said["finding"]
    assert said["departure_reason"].endswith(": 空调检修")
    assert said["anomaly"] == "Anomalies: 外壳有划痕"
    assert said["component"] == "Added component of uncertainty: 引线导热, ±0.01"
    assert said["returned"] == "Submitted again after 王核验 returned it: 请核对室温"
    assert said["correction"].endswith("李校准 corrected 21.5 to 26. Reason: 誊写错误")
    assert answer["advice"] == []


def test_a_verdict_other_than_pass_is_told_at_every_door(told, draft, technician, order):
    type(order).objects.update(conformity_rule="simple")
    # The standard reads about 20 ℃ there, and the limit is 0.5 ℃.
    far_off = {f"runs.r1.points.p3.readings.c1.{index}": "21.0" for index in range(4)}
    record = submit(type_into(draft, technician, mercury_cells() | far_off), technician)
    assert by_kind(told(record))["verdict"] == "Results with the verdict “Does not conform”: 1."


def test_changes_in_the_registers_are_told_at_every_door(told, submitted, order, customer):
    type(order).objects.update(conformity_rule="guard_band")
    type(customer).objects.update(name="新名称")
    answer = told(submitted)
    said = by_kind(answer)
    assert list(said) == ["outdated", "register_change"]
    assert said["outdated"] == "The order's decision rule has changed."
    assert said["register_change"].startswith("The customer or the instrument has been edited since.")
    assert answer["advice"] == list(said.values())


def test_a_change_in_the_run_is_told_at_every_door(told, loaded_run, technician, reviewer):
    submit_all(loaded_run, technician)
    first, second, _ = records_of(loaded_run)
    reviewing.return_record(by=reviewer, record=first, snapshot=first.submission.sha256, reason="核对")
    type_into(first, technician, {STANDARD: "20.09"}, "誊写错误")
    run_pending()
    assert told(second)["advice"] == ["The run's shared readings were changed after this record was submitted."]


def test_another_apps_advice_is_told_at_every_door(told, certificate, technician):
    record = starting.start_record(by=technician, instrument=certificate.instrument, item=certificate.record.item)
    answer = told(submit(type_into(record, technician, mercury_cells()), technician))
    sentence = f"This instrument already has certificate {certificate.number} on this order."
    assert by_kind(answer) == {"advice": sentence}
    assert answer["advice"] == [sentence]


def test_an_amendment_is_told_at_every_door(told, issued, technician, signatory):
    amendment = starting.start_amendment(by=signatory, original=issued, reason="地址有误")
    said = by_kind(told(submit(amendment, technician)))
    assert said == {"amendment": f"This amends record {issued.number}: 地址有误"}


def test_a_runs_own_table_lists_a_shared_correction_once_for_all(visit, loaded_run, technician, reviewer):
    type_into(records_of(loaded_run)[0], technician, {STANDARD: "20.09"})
    run_pending()
    submit_all(loaded_run, technician)
    of_all = visit(reviewer).get(reverse("records:batch-review"))
    assert len(texts_at(of_all, "//*[@data-doubt='correction']")) == 3
    of_run = visit(reviewer).get(reverse("runs:run-review", args=[loaded_run.pk]))
    assert texts_at(of_run, "//*[@data-doubt='correction']") == []
    assert text_of(of_run).count("20.09") == 1


def test_approval_is_not_offered_while_it_would_be_refused(visit, checked, signatory, order):
    pages = [checked.get_absolute_url(), reverse("records:batch-review")]
    button = "//button[@data-dialog='approve-dialog']"
    assert [len(texts_at(visit(signatory).get(page), button)) for page in pages] == [1, 1]
    type(order).objects.update(conformity_rule="guard_band")
    assert [len(texts_at(visit(signatory).get(page), button)) for page in pages] == [0, 0]


def test_a_remark_on_the_template_is_shown_but_makes_no_record_doubtful(api, visit, submitted, reviewer):
    remark = "The method sets k."
    answer = api(reviewer).get(f"records/{submitted.pk}/").json()
    assert any(remark in finding["message"] for finding in answer["findings"])
    assert remark in text_of(visit(reviewer).get(submitted.get_absolute_url()))
    assert answer["doubts"] == []
