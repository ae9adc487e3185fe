import hashlib
from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone

from budgets.workbench.models import BudgetTemplate
from certificates.records import evaluating, reviewing, submitting, trail
from certificates.records.models import State
from lims.accounts.models import Laboratory
from lims.core.errors import Refused, StaleEdit
from lims.core.roles import Role
from lims.jobs.api import JobFailed, run_pending
from tests.fixtures.laboratory import make_user
from tests.fixtures.records import MERCURY, approve, check, evaluate, submit, type_into

READING = "runs.r1.points.p3.readings.c1.0"


@pytest.fixture
def allrounder(laboratory):
    return make_user("all", "钱全能", Role.TECHNICIAN, Role.REVIEWER, Role.SIGNATORY, Role.MANAGER, is_superuser=True)


def send_back(record, user):
    return reviewing.return_record(by=user, record=record, snapshot=record.submission.sha256, reason="请核对")


def test_the_snapshot_holds_the_cases_results_and_its_hash(submitted):
    expected = [each["expect"]["reported"] for point in MERCURY["points"] for each in point["channels"].values()]
    snapshot = submitted.submission.snapshot
    assert [{"y": result.reported.y, "U": result.reported.U} for result in snapshot.results] == expected
    assert submitted.submission.sha256 == hashlib.sha256(submitted.submission.content.encode()).hexdigest()
    assert [person.name for person in snapshot.technicians] == ["李校准"]


def test_a_record_that_was_never_evaluated_cannot_be_submitted(filled, technician):
    with pytest.raises(Refused, match="Evaluate it again"):
        submitting.submit_record(by=technician, record=filled, version=filled.version)


def test_nobody_submits_values_that_they_have_not_seen(filled, technician, colleague):
    seen = filled.version
    evaluate(type_into(filled, colleague, {READING: "20.3"}), colleague)
    with pytest.raises(StaleEdit):
        submitting.submit_record(by=technician, record=filled, version=seen)


@pytest.mark.parametrize("change", ["standard", "template", "customer"])
def test_a_change_in_the_registers_makes_the_evaluation_stale(filled, technician, thermometer, customer, change):
    evaluate(filled, technician)
    if change == "standard":
        thermometer.certificates.update(U="0.06")
    elif change == "template":
        first = BudgetTemplate.objects.get(slug="jjf-1366-mercury")
        BudgetTemplate.objects.create(slug=first.slug, version=2, document=first.document | {"coverage": {"k": 3}})
    else:
        customer.name = "更名后的公司"
        customer.save()
    with pytest.raises(Refused, match="Evaluate it again"):
        submitting.submit_record(by=technician, record=filled, version=filled.version)


def test_an_answer_for_a_sheet_that_changed_meanwhile_is_dropped(filled, technician):
    evaluating.request_evaluation(by=technician, record=filled)
    type_into(filled, technician, {READING: "20.3"})
    run_pending()
    filled.refresh_from_db()
    assert filled.state == State.DRAFT


def test_a_failed_evaluation_says_why_and_can_be_tried_again(filled, technician, monkeypatch):
    def broken(*arguments):
        raise JobFailed("out of memory")

    with monkeypatch.context() as patch:
        patch.setattr(evaluating, "evaluate", broken)
        assert evaluate(filled, technician).state == State.DRAFT
    assert reviewing.failed_job(filled).error == "out of memory"
    assert evaluate(filled, technician).state == State.EVALUATED
    assert reviewing.failed_job(filled) is None


def test_a_standard_that_had_expired_on_the_day_blocks_submission(filled, technician, thermometer):
    thermometer.certificates.update(valid_until=date(2026, 3, 8))
    with pytest.raises(Refused, match="T-01 had no valid certificate on 2026-03-09"):
        submit(filled, technician)
    thermometer.certificates.update(valid_until=date(2026, 3, 9))
    assert submit(filled, technician).state == State.SUBMITTED


def test_a_standard_that_was_out_of_service_blocks_submission(filled, technician, bath):
    bath.outages.create(since=date(2026, 3, 9), reason="搅拌器故障")
    with pytest.raises(Refused, match="B-01 was out of service on 2026-03-09"):
        submit(filled, technician)


def test_a_standard_withdrawn_during_review_blocks_approval(checked, signatory, bath):
    bath.outages.create(since=date(2026, 3, 1), reason="期间核查不合格")
    with pytest.raises(Refused, match="B-01"):
        approve(checked, signatory)


@pytest.mark.parametrize("cells", [{READING: ""}, {READING: "2o"}, {"temperature": "28"}])
def test_an_empty_cell_a_bad_cell_or_a_departure_without_reason_blocks_submission(filled, technician, cells):
    with pytest.raises(Refused, match="cannot be submitted"):
        submit(type_into(filled, technician, cells), technician)


def test_a_calibration_cannot_be_dated_in_the_future(filled, technician):
    tomorrow = timezone.localdate() + timedelta(days=1)
    with pytest.raises(Refused, match="in the future"):
        submit(type_into(filled, technician, {"calibrated_on": tomorrow.isoformat()}), technician)


def test_nobody_checks_or_approves_a_record_in_which_they_changed_a_value(filled, technician, allrounder, reviewer):
    type_into(filled, allrounder, {READING: "20.3"})
    type_into(filled, technician, {READING: "20.2"})
    record = submit(filled, technician)
    for step in (check, approve):
        with pytest.raises(PermissionDenied, match="somebody else"):
            step(record, allrounder)
    with pytest.raises(PermissionDenied, match="somebody else"):
        approve(check(record, reviewer), allrounder)


def test_nobody_approves_a_record_that_they_submitted(filled, allrounder):
    with pytest.raises(PermissionDenied, match="somebody else"):
        approve(submit(filled, allrounder), allrounder)


def test_one_person_with_both_roles_checks_and_approves_in_one_step(submitted, allrounder):
    record = approve(submitted, allrounder)
    assert (record.state, record.checked_by, record.approved_by) == (State.ISSUING, allrounder, allrounder)


def test_a_signatory_who_is_no_reviewer_waits_for_the_check(submitted, signatory):
    with pytest.raises(PermissionDenied, match="check this record first"):
        approve(submitted, signatory)


def test_a_setting_demands_two_people(submitted, allrounder, signatory):
    Laboratory.objects.update(separate_checker=True)
    with pytest.raises(PermissionDenied):
        approve(submitted, allrounder)
    record = check(submitted, allrounder)
    with pytest.raises(PermissionDenied):
        approve(record, allrounder)
    assert approve(record, signatory).state == State.ISSUING


def test_reviewers_and_signatories_act_only_in_their_procedures(submitted, reviewer, allrounder):
    for user, step in ((reviewer, check), (reviewer, send_back), (allrounder, approve)):
        user.authorisations.update(procedure="another")
        with pytest.raises(PermissionDenied):
            step(submitted, user)


def test_approval_names_the_snapshot_that_was_seen(submitted, technician, reviewer, allrounder):
    seen = submitted.submission.sha256
    send_back(submitted, reviewer)
    submit(type_into(submitted, technician, {READING: "20.3"}, reason="誊写错误"), technician)
    with pytest.raises(Refused, match="submitted again"):
        approve(submitted, allrounder, snapshot=seen)


def test_a_return_needs_a_reason_and_undoes_the_check(checked, signatory):
    with pytest.raises(Refused):
        reviewing.return_record(by=signatory, record=checked, snapshot=checked.submission.sha256, reason=" ")
    record = send_back(checked, signatory)
    assert (record.state, record.checked_by, record.return_reason) == (State.DRAFT, None, "请核对")


def test_an_approved_record_is_neither_approved_again_nor_returned(approved, signatory):
    for step in (approve, send_back):
        with pytest.raises(Refused):
            step(approved, signatory)


def test_the_trail_chains_every_step_with_who_took_it(approved):
    entries = list(approved.trail.all())
    assert [(entry.step, entry.actor_name) for entry in entries] == [
        ("started", "李校准"),
        ("edited", "李校准"),
        ("evaluation_requested", "李校准"),
        ("evaluated", ""),
        ("submitted", "李校准"),
        ("checked", "王核验"),
        ("approved", "张批准"),
    ]
    last, before = entries[-1], entries[-2]
    assert trail.entry_hash(last, record_number=approved.number, previous=before.hash) == last.hash
    assert trail.entry_hash(last, record_number=approved.number, previous="") != last.hash
