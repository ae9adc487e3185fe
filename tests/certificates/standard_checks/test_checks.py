"""Entering checks and tests, their verdicts, and who hears of them."""

import statistics
from datetime import date, timedelta

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from budgets.workbench.sources import offers_of
from certificates.records.advice import advice_on
from certificates.standard_checks.due import announce_due_plans, falling_due, with_dates
from certificates.standard_checks.models import Conclusion, Plan, Result
from lims.core.errors import Refused
from lims.core.registers.edits import remove_row
from lims.standards.models import Standard
from tests.fixtures.api import faults
from tests.fixtures.pages import errors_of, form_of, text_of
from tests.fixtures.standard_checks import measure, saved

READINGS = "800.57 800.56 800.57 800.58 800.60 800.63 800.61 800.58 800.67 800.63"


@pytest.fixture
def baseline(check_plan, technician):
    """Means of 0.005 and 0.025 in turn: the limits are 0.015 ± 3 × 0.02/1.128, or −0.03819 and 0.06819."""
    pairs = [("0.000", "0.010"), ("0.020", "0.030")] * 10
    return [measure(check_plan, technician, day, *pair) for day, pair in enumerate(pairs)]


def test_a_manager_plans_a_check_and_a_technician_enters_it(visit, thermometer, manager, technician):
    typed = {"point": "冰点", "size": "2", "reference": "0.01", "tolerance": "0.04", "permitted_s": "left over"}
    visit(manager).submit(reverse("standard_checks:plan-add", args=[thermometer.pk]), typed)
    plan, browser = Plan.objects.get(), visit(technician)
    url = reverse("standard_checks:result-add", args=[plan.pk])
    for text, why in (("0.02", "asks for 2 readings, but there are 1"), ("0.02 0,03", "Reading 2: “0,03”")):
        refused = browser.submit(url, readings=text)
        assert why in errors_of(refused)["readings"][0]
        assert form_of(refused)["readings"] == text
    browser.submit(url, readings="０。０２\r\n−0.010", made_on="2025-11-30")
    result = Result.objects.get()
    assert (result.readings, result.by, result.verdict) == (["0.02", "-0.010"], technician, "passed")
    assert Plan.objects.get().due_on == date(2026, 2, 28)
    assert "The baseline has 1 of its 20 checks" in text_of(browser.get(plan.get_absolute_url()))


def test_the_tolerance_includes_its_edge_and_a_new_one_rewrites_no_verdict(check_plan, technician, manager):
    measure(check_plan, technician, 0, "0.11", "0.11")
    measure(check_plan, technician, 1, "0.11", "0.12")
    check_plan.tolerance = "0.5"
    measure(saved(check_plan, manager), technician, 2, "0.11", "0.12")
    assert [each.verdict for each in check_plan.results.reverse()] == ["passed", "failed", "passed"]


def test_a_check_within_tolerance_but_out_of_control_fails_and_the_manager_hears_once(
    baseline, check_plan, technician, manager, visit
):
    assert measure(check_plan, technician, 40, "0.068", "0.068").verdict == "passed"
    measure(check_plan, technician, 41, "0.010", "0.010")
    failed = measure(check_plan, technician, 42, "-0.039", "-0.038")
    assert (failed.verdict, failed.signals) == ("failed", ["limit"])
    measure(check_plan, technician, 43, "0.010", "0.010")
    assert [notice.path for notice in manager.notices.all()] == [failed.get_absolute_url()]
    browser = visit(manager)
    assert all(text in text_of(browser.get(check_plan.get_absolute_url())) for text in ("−0.03819", "0.06819"))
    assert browser.get(reverse("standard_checks:plan-means", args=[check_plan.pk]))["Content-Type"] == "image/svg+xml"
    assert failed.get_absolute_url() in browser.get("/").text
    prefilled = browser.form(
        f"{reverse('standard_checks:trace-add', args=[check_plan.standard_id])}?result={failed.pk}"
    )
    assert prefilled["since"] == "2026-02-11"
    browser.submit(reverse("standard_checks:conclusion", args=[failed.pk]), note="已复测")
    assert failed.get_absolute_url() not in browser.get("/").text
    assert "已复测" in text_of(browser.get(reverse("standard_checks:result-history", args=[failed.pk])))


def test_setting_aside_and_a_new_baseline_change_what_the_limits_rest_on(
    baseline, check_plan, technician, manager, api
):
    def periods():
        return api(manager).get(f"standard-plans/{check_plan.pk}/chart/").json()["periods"]

    assert periods()[0]["limits"]["centre"] == "0.01500"
    saved(Conclusion(result=baseline[-1], note="冰点槽已融化", set_aside=True), manager)
    assert periods()[0]["limits"] is None
    assert Plan.objects.get().due_on == date(2026, 4, 19)
    last = measure(check_plan, technician, 30, "0.020", "0.030")
    saved(Conclusion(result=last, note="已修理", new_baseline=True), manager)
    moved = measure(check_plan, technician, 31, "0.090", "0.090")
    assert moved.verdict == "passed"
    assert [(len(each["results"]), bool(each["limits"])) for each in periods()] == [(20, True), (1, False)]


def test_a_failed_result_cannot_be_changed_or_removed(check_plan, technician):
    failed = measure(check_plan, technician, 0, "0.5", "0.5")
    failed.readings = ["0.01", "0.01"]
    with pytest.raises(ValidationError, match="stays as it was entered"):
        saved(failed, technician)
    with pytest.raises(Refused, match="stays as it was entered"):
        remove_row(user=technician, row=failed, version=failed.version)
    assert Result.objects.get().readings == ["0.5", "0.5"]


def test_removing_the_only_result_brings_back_the_first_date(check_result, technician):
    remove_row(user=technician, row=check_result, version=check_result.version)
    assert Plan.objects.get().due_on == timezone.localdate()


@pytest.mark.parametrize(("permitted", "verdict"), [("0.035", "passed"), ("0.0349", "failed")])
def test_a_repeatability_test_is_judged_unrounded_and_offered_to_budgets(
    permitted, verdict, thermometer, manager, technician, api
):
    assert statistics.stdev(map(float, READINGS.split())) == pytest.approx(0.034960, abs=1e-6)
    body = {"standard": thermometer.pk, "task": "repeatability", "point": "800 ℃", "unit": "℃"}
    assert list(faults(api(manager).post("standard-plans/", body | {"size": 5}))) == ["permitted_s", "size"]
    plan = api(manager).post("standard-plans/", body | {"permitted_s": permitted}).json()
    caller, sent = api(technician), {"plan": plan["id"], "made_on": "2026-01-05"}
    assert list(faults(caller.post("standard-results/", sent | {"readings": [800.57] * 10}))) == ["readings"]
    result = caller.post("standard-results/", sent | {"readings": READINGS.split()}).json()
    assert (result["mean"], result["s"], result["verdict"]) == ("800.600", "0.0350", verdict)
    assert caller.get(f"standard-plans/{plan['id']}/").json()["due_on"] == "2027-01-05"
    changed = api(manager).patch(f"standard-plans/{plan['id']}/", {"version": plan["version"], "unit": "K"})
    assert list(faults(changed)) == ["unit"]
    component = offers_of(thermometer, date(2026, 6, 1))[-1].component
    assert (component["kind"], component["s"], component["dof"]) == ("deviation", "0.0350 ℃", 9)


def test_the_reviewer_is_told_of_a_failure_that_may_reach_the_records_date(submitted, check_plan, technician, manager):
    """The record is of 9 March."""
    measure(check_plan, technician, date(2026, 3, 1), "0.01", "0.01")
    failed = measure(check_plan, technician, date(2026, 6, 1), "0.5", "0.5")
    [advice] = advice_on(submitted)
    assert "T-01 failed its intermediate check of 2026-06-01" in advice
    assert "No manager" in advice
    conclusion = saved(Conclusion(result=failed, note="零位已变"), manager)
    assert "零位已变" in advice_on(submitted)[0]
    Conclusion.objects.update(made_on=date(2026, 3, 8))
    assert advice_on(submitted) == []
    remove_row(user=manager, row=conclusion, version=conclusion.version)
    measure(check_plan, technician, date(2026, 3, 10), "0.01", "0.01")
    assert advice_on(submitted) == []


def test_another_standards_failure_is_not_the_reviewers_concern(submitted, sprt, technician, manager):
    plan = saved(Plan(standard=sprt, task="check", point="R", size=1, reference="25", tolerance="0.1"), manager)
    assert measure(plan, technician, 0, "26").verdict == "failed"
    assert advice_on(submitted) == []


@pytest.mark.parametrize(
    ("months", "days", "state"),
    [(3, -1, "overdue"), (3, 7, "soon"), (3, 8, "later"), (12, 30, "soon"), (12, 31, "later")],
)
def test_what_falls_due_is_listed_and_announced_once(months, days, state, check_plan, manager, technician, visit):
    check_plan.interval_months, check_plan.first_due_on = months, timezone.localdate() + timedelta(days=days)
    saved(check_plan, manager)
    browser = visit(technician)
    listed = browser.get(reverse("standard_checks:due"), {"task": "check"}).context["table"].data
    assert [(each.due_on, each.state) for each in listed] == [(check_plan.first_due_on, state)]
    assert (check_plan.get_absolute_url() in browser.get("/").text) == (state != "later")
    announce_due_plans()
    announce_due_plans()
    assert technician.notices.count() == manager.notices.count() == (state != "later")


def test_nothing_is_pressing_for_a_standard_out_of_service_or_an_ended_plan(check_plan, thermometer, manager, api):
    def due():
        answer = api(manager).get(f"standard-upkeep/{thermometer.pk}/").json()
        return [(each["task"], each["plan"], each["state"]) for each in answer["due"]]

    thermometer.outages.create(since=date(2026, 1, 1), reason="送修")
    assert due() == [("check", check_plan.pk, "out"), ("recalibration", None, "out")]
    check_plan.ended = True
    saved(check_plan, manager)
    assert due() == [("recalibration", None, "out")]


@pytest.mark.parametrize(("starts_in", "due_in"), [(11, 375), (12, 10)])
def test_a_successor_puts_off_recalibration_only_if_it_leaves_no_gap(starts_in, due_in, thermometer):
    def day(count):
        return timezone.localdate() + timedelta(days=count)

    thermometer.certificates.update(valid_until=day(10))
    thermometer.certificates.create(number="next", valid_from=day(starts_in), valid_until=day(375))
    assert [each.due_on for each in falling_due(with_dates(Standard.objects.all()))] == [day(due_in)]
