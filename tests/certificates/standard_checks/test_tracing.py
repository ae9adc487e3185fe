"""From a standard to the certificates that used it, and what is done about each."""

import csv
import io
from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from certificates.records.advice import advice_on
from certificates.records.starting import start_amendment
from certificates.standard_checks import tracing
from certificates.standard_checks.models import Mark, Trace
from lims.core.errors import Refused
from tests.fixtures.api import faults
from tests.fixtures.issuing import issue
from tests.fixtures.pages import form_of, text_of
from tests.fixtures.records import approve, check, submit, type_into
from tests.fixtures.standard_checks import saved


@pytest.fixture
def mark(certificate, reverse_trace, manager):
    def mark(step, note="依据"):
        tracing.mark_certificates(by=manager, trace=reverse_trace, certificates=[certificate.pk], step=step, note=note)
        return tracing.totals(reverse_trace)["outstanding"]

    return mark


def test_the_period_includes_both_ends_and_only_the_standards_used(certificate, thermometer, bath, sprt):
    def found(standard, first, last):
        return list(Trace(standard=standard, since=date(2026, 3, first), until=date(2026, 3, last)).certificates())

    assert found(thermometer, 9, 9) == found(bath, 1, 31) == [certificate]
    assert found(thermometer, 1, 8) == found(thermometer, 10, 31) == found(sprt, 1, 31) == []


def test_an_amendment_is_listed_beside_what_it_replaces_and_opens_a_closed_trace(
    certificate, mark, reverse_trace, technician, reviewer, signatory, manager, visit, api
):
    mark("unaffected")
    reverse_trace.closed_on = timezone.localdate()
    saved(reverse_trace, manager)
    with pytest.raises(Refused, match="closed"):
        mark("affected")
    browser, url = visit(signatory), reverse_trace.get_absolute_url()
    amend, void = (reverse(f"issuing:{name}", args=[certificate.pk]) for name in ("amend", "void"))
    assert all(link in browser.get(url).text for link in (amend, void))
    record = start_amendment(by=signatory, original=certificate.record, reason="湿度有误")
    record = submit(type_into(record, technician, {"humidity": "50"}, "抄错"), technician)
    assert "T-01 is in doubt from 2026-03-01 to 2026-03-31: 超差" in advice_on(record)[-1]
    page = browser.get(url)
    assert list(page.context["under_way"]) == [record]
    assert amend not in page.text
    replacement = issue(approve(check(record, reviewer), signatory))
    rows = api(reviewer).get(f"standard-traces/{reverse_trace.pk}/certificates/").json()["results"]
    assert [(row["id"], row["status"], row["replaced_by"]) for row in rows] == [
        (replacement.pk, "valid", None),
        (certificate.pk, "superseded", replacement.pk),
    ]
    assert Trace.objects.get().closed_on is None
    assert manager.notices.filter(path=url).count() == 1
    assert void not in browser.get(url).text
    assert tracing.totals(reverse_trace) == {"certificates": 2, "customers": 1, "settled": 1, "outstanding": 1}


def test_an_affected_certificate_is_settled_once_its_customer_is_told(mark, reverse_trace, manager):
    steps = ["affected", "told", "reset", "told", "affected", "unaffected", "reset"]
    assert [mark(step) for step in steps] == [1, 0, 1, 1, 0, 0, 1]
    assert [each.step for each in Mark.objects.all()] == steps
    reverse_trace.closed_on = timezone.localdate()
    with pytest.raises(ValidationError, match="still to be told: 1"):
        saved(reverse_trace, manager)


def test_marking_on_the_page_keeps_a_refused_note_and_is_exported(reverse_trace, certificate, signatory, visit):
    browser, url = visit(signatory), reverse_trace.get_absolute_url()
    typed = {"step": "affected", "note": "<b>须召回</b>"}
    for changes, why in (({}, "Choose at least one"), ({"scope": "all-2"}, "The list has changed")):
        refused = browser.submit(url, typed | changes)
        assert why in text_of(refused)
        assert form_of(refused)["note"] == typed["note"]
    browser.submit(url, typed, certificate=certificate.pk)
    browser.submit(f"{url}?progress=affected", step="told", note="已电话通知", scope="all-1")
    assert "<b>须召回</b>" in text_of(browser.get(url))
    assert not browser.get(url, {"progress": "outstanding"}).context["table"].paginator.count
    [row] = csv.DictReader(io.StringIO(browser.get(url, {"export": "csv"}).getvalue().decode("utf-8-sig")))
    assert (row["Customer"], row["Who to tell"], row["Assessment"]) == ("示例冷链物流有限公司", "陈客户", "Affected")
    assert row["Customer told"] == str(timezone.localdate())
    assert all(note in row["Notes taken"] for note in ("<b>须召回</b>", "已电话通知"))


def test_the_api_marks_all_or_none_and_only_once(reverse_trace, certificate, signatory, api):
    caller, url = api(signatory), f"standard-traces/{reverse_trace.pk}/"
    body = {"certificates": [certificate.pk], "step": "unaffected", "note": "影响可忽略"}
    stranger = {"certificates": [certificate.pk, certificate.pk + 1]}
    assert list(faults(caller.post(url + "mark/", body | stranger))) == ["certificates"]
    assert list(faults(caller.get(url + "certificates/?progres=told"))) == ["progres"]
    assert caller.get(url + "certificates/?progress=unassessed&q=00123456").json()["count"] == 1
    for _ in range(2):
        assert caller.post(url + "mark/", body, HTTP_IDEMPOTENCY_KEY="one").json()["outstanding"] == 0
    assert Mark.objects.count() == 1
    assert caller.get(url + "certificates/?progress=unassessed").json()["count"] == 0


def test_more_marks_cost_no_more_queries(mark, reverse_trace, manager, visit):
    browser, counts = visit(manager), []
    browser.get("/")
    for _ in range(2):
        mark("affected")
        with CaptureQueriesContext(connection) as captured:
            browser.get(reverse_trace.get_absolute_url())
        counts.append(len(captured))
    assert counts[0] == counts[1]
