"""A snapshot that the registers have since contradicted is not approved."""

from datetime import date

import pytest

from budgets.workbench.models import BudgetTemplate
from certificates.demo.methods import sample_record
from certificates.demo.workshop import Demo
from certificates.methods.publishing import install_shipped
from certificates.procedures.method.files import shipped
from certificates.records.models import Record, State
from certificates.records.register_changes import changes_since
from lims.core.errors import Refused
from lims.customers.models import InstrumentModel
from tests.fixtures.records import approve, submit


def test_a_correction_that_was_put_right_during_review_blocks_approval(visit, checked, signatory, thermometer):
    points = thermometer.certificates.get().points
    next(point for point in points if point["nominal"] == "20")["correction"] = "0.20"
    thermometer.certificates.update(points=points)
    with pytest.raises(Refused, match=r"other results, first for CH1.* at 20 ℃. Return the record"):
        approve(checked, signatory)
    assert "The registers now give other results" in visit(signatory).get(checked.get_absolute_url()).text


def test_so_does_a_newer_certificate_that_covers_the_date_and_no_later_one(checked, signatory, bath):
    figures = {"issuer": "示例院", "valid_until": date(2099, 1, 1), "uniformity": "0.01", "fluctuation": "0.02"}
    bath.certificates.create(number="later", valid_from=date(2026, 3, 10), **figures)
    assert changes_since(checked) == ([], [])
    bath.certificates.create(number="same day", valid_from=date(2026, 3, 9), **figures)
    with pytest.raises(Refused, match=r"another certificate of .*B-01"):
        approve(checked, signatory)


def test_so_does_a_departure_that_has_come_to_light(checked, signatory, bath):
    bath.certificates.update(fluctuation="0.05")
    with pytest.raises(Refused, match=r"steady to 0\.05"):
        approve(checked, signatory)


def test_so_does_another_decision_rule(checked, signatory, order):
    type(order).objects.update(conformity_rule="guard_band")
    with pytest.raises(Refused, match="decision rule"):
        approve(checked, signatory)


def test_a_revised_template_or_a_renamed_customer_is_for_the_reviewer_to_judge(checked, signatory, customer):
    type(customer).objects.filter(pk=customer.pk).update(name="新名称")
    template = BudgetTemplate.objects.get(slug="jjf-1366-mercury")
    BudgetTemplate.objects.create(slug=template.slug, version=2, document=template.document | {"coverage": {"k": 3}})
    record = Record.objects.get(pk=checked.pk)
    edited, revised = changes_since(record).notes
    assert "customer" in edited
    assert "version 1 of the template jjf-1366-mercury" in revised
    assert approve(record, signatory).state == State.ISSUING


def test_a_verdict_that_is_not_printed_and_would_now_differ_is_for_the_reviewer_to_judge(
    technician, reviewer, signatory, manager, customer
):
    install_shipped(by=manager, slugs=["pressure-gauge"])
    demo = Demo(technician, reviewer, signatory, manager, customer, customer)
    draft = sample_record(demo, shipped()["pressure-gauge"], 1)
    models = InstrumentModel.objects.filter(pk=draft.instrument.model_id)
    models.update(mpe="±50%FS")
    submitted = submit(Record.objects.get(pk=draft.pk), technician)
    assert submitted.frozen.verdict == "pass"
    models.update(mpe="±0.00001%FS")
    obstacles, notes = changes_since(Record.objects.get(pk=draft.pk))
    assert (obstacles, notes[-1].params) == ([], {"verdict": "Does not conform"})
