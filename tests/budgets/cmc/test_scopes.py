"""Drawing up, publishing and keeping up the scope, in the pages and the API."""

import io
from datetime import date

import openpyxl
import pytest
from django.urls import reverse
from django.utils import translation

from budgets.cmc import checking, evaluating, scoping, tables
from budgets.cmc.models import Entry, ScopeVersion
from lims.core.errors import Refused, StaleEdit
from lims.jobs.api import run_pending
from tests.fixtures.cmc import LOGGERS, absolute, add_entry, publish
from tests.fixtures.pages import errors_of, text_of

JSON = "application/json"


def test_overlapping_segments_cannot_be_published_and_the_message_says_where(manager, draft_scope):
    add_entry(manager, draft_scope, absolute("-30~0 ℃", "0.1"), absolute("0~50 ℃", "0.2"))
    with pytest.raises(Refused, match=r"segment 1 \(-30~0 ℃\) overlaps .* segment 2 \(0~50 ℃\)"):
        scoping.publish_scope(by=manager, scope=draft_scope, version=draft_scope.version)
    assert not ScopeVersion.objects.published()


@pytest.mark.parametrize(
    ("segment", "path"),
    [
        (absolute("0~1 V", "0.1"), "segments[0].range"),
        (absolute("0~1 ℃", "0.1", "V"), "segments[0].unit"),
        (absolute("0~1 ℃", "0.1", conditions="colour = red"), "segments[0].conditions"),
        ({"range": "0~1 ℃"}, "segments[0].U"),
    ],
)
def test_an_entry_must_fit_its_quantity(manager, draft_scope, segment, path):
    with pytest.raises(Refused) as refused:
        add_entry(manager, draft_scope, segment)
    assert refused.value.path == path


def test_a_draft_that_changed_since_it_was_read_is_not_published(manager, draft_scope):
    seen = draft_scope.version
    add_entry(manager, draft_scope, absolute("0~50 ℃", "0.2"))
    with pytest.raises(StaleEdit):
        scoping.publish_scope(by=manager, scope=draft_scope, version=seen)


def test_a_published_version_stays_and_the_next_starts_as_its_copy(manager, thermometer):
    first = publish(manager, absolute("0~50 ℃", "0.2"), standards=[thermometer])
    entry = first.entries.get()
    with pytest.raises(Refused, match="cannot be changed"):
        scoping.save_entry(by=manager, entry=entry, version=entry.version)
    draft = scoping.start_draft(by=manager, effective_from=date(2025, 1, 1))
    assert (draft.entries.get().segments, draft.entries.get().standards.get()) == (entry.segments, thermometer)
    with pytest.raises(Refused, match="before 2026-01-01"):
        scoping.publish_scope(by=manager, scope=draft, version=draft.version)


def test_a_cmc_below_its_standards_own_uncertainty_is_warned_of(manager, draft_scope, thermometer):
    entry = add_entry(manager, draft_scope, absolute("0~50 ℃", "0.03"), standards=[thermometer])
    assert "0.03 ℃ is below the uncertainty of 标准水银温度计 T-01 itself, 0.04 ℃" in checking.warnings_of(entry)[0]
    assert not checking.warnings_of(
        add_entry(manager, draft_scope, absolute("0~50 ℃", "0.04"), standards=[thermometer])
    )


def test_a_new_certificate_flags_an_entry_until_it_is_confirmed(visit, manager, thermometer, bath):
    entry = publish(manager, absolute("0~50 ℃", "0.2"), standards=[thermometer]).entries.get()
    dated = {"number": "NEW-1", "issuer": "示例院", "valid_from": date(2099, 1, 1), "valid_until": date(2099, 12, 31)}
    bath.certificates.create(**dated)
    assert not scoping.flagged_entries()
    thermometer.certificates.create(**dated, U="0.05")
    assert scoping.flagged_entries() == [entry]
    browser = visit(manager)
    assert "CMC entries to review" in text_of(browser.get(reverse("core:home")))
    browser.post(reverse("cmc:entry-confirm", args=[entry.pk]), browser.form(entry.get_absolute_url()))
    assert not scoping.flagged_entries()


def test_a_manager_evaluates_a_record_and_publishes_the_cmc(visit, manager, submitted, thermometer, bath):
    browser = visit(manager)
    chosen = {"subject": "jjf-1366:temperature", "start_from": submitted.pk, "values": "10; 50 ℃"}
    page = browser.submit(reverse("cmc:evaluation-add"), chosen).url
    assert "Waiting for a worker" in text_of(browser.get(page))
    run_pending()
    shown = browser.get(page, {"digits": "auto"})
    assert {"10 ℃", "50 ℃"} < {row["nominal"] for row in shown.context["points"]}
    # The case's largest U is 0.20 ℃, where one channel scatters.
    assert "−20 ℃ ≤ x ≤ 60 ℃ U = 0.20 ℃" in text_of(shown)
    browser.post(f"{page}adopt/?digits=auto")
    scope = scoping.current_draft()
    browser.post(reverse("cmc:scope-publish", args=[scope.pk]), browser.form(scope.get_absolute_url()))
    entry = ScopeVersion.objects.published().get().entries.get()
    assert (entry.parts[0].U, set(entry.standards.all())) == ("0.20", {thermometer, bath})


def test_a_value_that_the_standard_does_not_reach_fails_with_the_reason(visit, manager, submitted):
    browser = visit(manager)
    chosen = {"subject": "jjf-1366:temperature", "start_from": submitted.pk, "values": "140"}
    page = browser.submit(reverse("cmc:evaluation-add"), chosen).url
    run_pending()
    assert "140 ℃: " in text_of(browser.get(page))


def test_a_typed_entry_keeps_its_rows_and_shows_the_error_beside_the_field(visit, manager, draft_scope):
    browser, url = visit(manager), reverse("cmc:entry-add", args=[draft_scope.pk])
    typed = {"subject": "jjf-1366:temperature", "segments-1-range": "0～50 ℃", "segments-1-unit": "℃"}
    refused = browser.submit(url, typed | {"segments-1-U": "0.125"})
    assert refused.context["form"].rows[1].errors == {"U": ["A CMC has at most two significant digits."]}
    assert "0～50 ℃" in refused.text
    browser.submit(url, typed | {"segments-1-U": "0.12"})
    browser.submit(reverse("cmc:entry-edit", args=[Entry.objects.get().pk]), limitation="仅限液体槽")
    assert [(each.parts[0].U, each.limitation) for each in Entry.objects.all()] == [("0.12", "仅限液体槽")]


def test_the_application_table_has_the_forms_columns_and_text_stays_text(manager):
    with translation.override("zh-hans"):
        scope = publish(manager, absolute("0~50 ℃", "0.2", conditions="resolution = 0.1 ℃"), limitation="=1+1")
        sheet = openpyxl.load_workbook(io.BytesIO(tables.application_xlsx(scope))).active
    head, row = sheet.values
    assert head == ("测量仪器名称", "校准参量", "规范代号名称", "测量范围", "扩展不确定度 (k = 2)", "限制说明")
    assert row[3:] == ("0 ℃ ≤ x ≤ 50 ℃; 分辨力 = 0.1 ℃", "U = 0.2 ℃", "=1+1")
    assert sheet["F2"].data_type == "s"


def test_e_n_takes_the_cmc_as_the_laboratorys_uncertainty(comparison):
    """√(0.08² + 0.06²) = 0.1"""
    rows = evaluating.compared(comparison)
    assert [(str(row.E_n), row.satisfactory) for row in rows] == [("0.50", True), ("-1.20", False), ("None", None)]


def test_a_bad_line_of_a_comparison_is_named(visit, manager, comparison):
    url = reverse("cmc:comparison-edit", args=[comparison.pk])
    response = visit(manager).submit(url, results="20 ℃; 0 ℃; 0 ℃; 0.1 ℃\n30 ℃; 0,1")
    assert errors_of(response)["results"][0].startswith("Line 2")


def test_the_api_writes_with_the_same_checks(visit, manager):
    api = visit(manager)
    scope = api.post("/api/v1/cmc/scopes/", {"effective_from": "2026-01-01"}, JSON).json()
    data = LOGGERS | {"scope": scope["id"], "segments": [absolute("0~50 ℃", "0.123")]}
    assert api.post("/api/v1/cmc/", data, JSON).json()["errors"][0]["path"] == "segments[0].U"
    entry = api.post("/api/v1/cmc/", data | {"segments": [absolute("0~50 ℃", "0.12")]}, JSON).json()
    url = f"/api/v1/cmc/{entry['id']}/"
    statuses = [api.patch(url, {"limitation": "x", "version": 1}, JSON).status_code for _ in range(2)]
    assert statuses == [200, 409]
    publishing = f"/api/v1/cmc/scopes/{scope['id']}/publish/"
    assert [api.post(publishing, {"version": each}, JSON).status_code for each in (1, 3)] == [409, 200]
    assert api.delete(f"{url}?version=2").status_code == 400
    assert api.get("/api/v1/cmc/").json()["results"][0]["segments"][0]["U"] == "0.12"
