"""An instrument is due again after its owner's interval, and its owner is told once."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from certificates.issuing.voiding import void_certificate
from certificates.tracking.recalls import announce_recalls, recalls
from lims.accounts.confirming import Confirmation
from lims.core.dates import add_months
from lims.customers.models import Instrument, Order, OrderItem
from lims.notices.models import Notice
from tests.fixtures.pages import text_of


@pytest.fixture
def today(monkeypatch):
    return lambda day: monkeypatch.setattr(timezone, "localdate", lambda *moment: date.fromisoformat(day))


def choose_interval(months):
    instrument = Instrument.objects.get()
    instrument.interval_months = months
    instrument.save()


def test_a_shorter_month_ends_the_interval_on_its_last_day(again, certify, instrument):
    certify(again("2026-03-31"))
    expected = {1: "2026-04-30", 9: "2026-12-31", 11: "2027-02-28", 23: "2028-02-29", 120: "2036-03-31"}
    for months, day in expected.items():
        choose_interval(months)
        assert recalls(None).get().due_on == add_months(date(2026, 3, 31), months) == date.fromisoformat(day)


def test_the_latest_calibration_in_force_counts(again, certify, signatory, api):
    later, earlier = certify(again("2026-06-01")), certify(again("2026-03-09"))
    for certificate, due_on in ((later, "2027-06-01"), (earlier, "2027-03-09")):
        [recall] = api(signatory).get("recalls/").json()["results"]
        assert (recall["number"], recall["due_on"]) == (certificate.number, due_on)
        void_certificate(by=signatory, certificate=certificate, reason="失准", confirmation=Confirmation(signatory.pk))
    assert not recalls(None)


def test_an_instrument_that_is_back_is_not_recalled_unless_it_leaves_uncalibrated(certificate, instrument):
    order = Order.objects.create(customer=instrument.customer, received_on=certificate.calibrated_on + timedelta(300))
    item = OrderItem.objects.create(order=order, instrument=instrument)
    assert not recalls(None)
    item.returned_on = order.received_on
    item.save()
    assert recalls(None).get() == certificate


def test_the_lists_show_it_from_its_window_until_a_year_has_passed(certificate, today, visit, manager, customer_user):
    def listed(browser, url):
        return "2027-03-09" in text_of(browser.get(url))

    staff, owner = visit(manager), visit(customer_user)
    for day, month, quarter, overdue in (
        ("2026-12-08", False, False, False),
        ("2026-12-09", False, True, False),
        ("2027-02-07", True, True, False),
        ("2027-03-10", True, True, True),
        ("2028-03-09", False, False, False),
    ):
        today(day)
        assert listed(staff, "/recalls/") == listed(owner, "/portal/") == month
        assert listed(staff, "/recalls/?window=90") == listed(owner, "/portal/due/") == quarter
        assert listed(staff, "/recalls/?window=-1") == overdue
        assert listed(staff, "/recalls/?window=all")
        assert staff.get("/api/v1/recalls/?within=30").json()["count"] == month


def test_the_owner_is_told_once_for_each_date(certificate, today, customer_user, outsider):
    def told(day):
        today(day)
        announce_recalls()
        notices = Notice.objects.filter(key__startswith="due:").order_by("pk")
        return [(notice.user, notice.message["params"]["day"]) for notice in notices]

    assert told("2027-02-06") == []
    assert told("2027-02-07") == told("2027-02-08") == told("2027-03-20") == [(customer_user, "2027-03-09")]
    choose_interval(13)
    assert told("2027-03-21")[1:] == [(customer_user, "2027-04-09")]


def test_an_instrument_that_was_asked_for_is_not_offered_again(due_instrument, request, visit, manager, customer_user):
    owner = visit(customer_user)
    assert 'name="instruments"' in owner.get("/portal/due/").text
    request.getfixturevalue("calibration_request")
    assert 'name="instruments"' not in owner.get("/portal/due/").text
    assert "Calibration requested" in text_of(visit(manager).get("/recalls/"))
