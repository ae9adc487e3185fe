"""A customer asks for a calibration, and the laboratory answers once."""

from datetime import timedelta

import pytest
from django.utils import timezone

from certificates.tracking import requesting
from certificates.tracking.models import CalibrationRequest
from lims.core.errors import Refused
from lims.core.registers.edits import remove_row
from lims.customers.models import Instrument, Order
from tests.fixtures.api import faults
from tests.fixtures.pages import errors_of, text_of

ADD = "/portal/requests/add/"


def test_a_request_becomes_an_order_with_the_customers_wishes(visit, customer_user, technician, instrument):
    owner, desk, wanted = visit(customer_user), visit(technician), timezone.localdate() + timedelta(days=9)
    wishes = {"points": "2, 5, 8", "conformity_rule": "simple", "wanted_by": wanted, "others": "<i>新温度计</i>"}
    owner.submit(f"{ADD}?instruments={instrument.pk}", wishes)
    asked = CalibrationRequest.objects.get()
    assert technician.notices.get().path == asked.get_absolute_url()
    assert asked.number in text_of(desk.get("/"))

    page = desk.submit(f"/requests/{asked.pk}/accept/", {"accessories": "探头"})
    order = Order.objects.get()
    assert (order.customer, order.points, order.conformity_rule) == (instrument.customer, "2, 5, 8", "simple")
    assert order.due_on == wanted
    assert list(order.items.values_list("instrument", "accessories")) == [(instrument.pk, "探头")]
    assert "<i>新温度计</i>" in text_of(desk.get(page.url))
    assert order.number in text_of(owner.get(customer_user.notices.get().path))

    assert "already been answered" in text_of(desk.submit(f"/requests/{asked.pk}/accept/"))
    assert Order.objects.count() == 1


def test_a_declined_request_gives_its_reason(calibration_request, visit, manager, customer_user):
    url = f"/requests/{calibration_request.pk}/decline/"
    assert "reason" in errors_of(visit(manager).submit(url))
    visit(manager).submit(url, reason="超出范围")
    assert "Reason: 超出范围" in text_of(visit(customer_user).get(customer_user.notices.get().path))


def test_a_cancelled_request_cannot_be_accepted(calibration_request, api, manager, customer_user):
    url = f"calibration-requests/{calibration_request.pk}/"
    assert api(customer_user).post(url + "cancel/").json()["answer"] == "cancelled"
    assert "already been answered" in faults(api(manager).post(url + "accept/", {}))[""]
    assert not Order.objects.exists()


def test_the_api_accepts_what_was_asked_unless_told_otherwise(calibration_request, api, manager, instrument):
    caller, url = api(manager), f"calibration-requests/{calibration_request.pk}/accept/"
    other = Instrument.objects.create(customer=instrument.customer, model=instrument.model, serial="2")
    assert "Only the instruments" in faults(caller.post(url, {"instruments": [other.pk]}))["instruments"]
    assert "at least one" in faults(caller.post(url, {"instruments": []}))["instruments"]
    assert "before the date" in faults(caller.post(url, {"due_on": "2020-01-01"}))["due_on"]
    order = Order.objects.get(pk=caller.post(url, {"remarks": "加急"}).json()["order"])
    assert (order.points, order.suggest_interval, order.remarks) == ("2, 5, 8", True, "加急")
    assert order.items.get().instrument == instrument


def test_a_refused_request_keeps_what_was_typed(calibration_request, visit, customer_user, instrument, monkeypatch):
    def refusal(**typed):
        page = visit(customer_user).submit(ADD, typed, remarks="请加急")
        assert "请加急" in page.text
        return list(errors_of(page))

    assert refusal() == ["others"]
    assert refusal(others="温度计", wanted_by="2020-01-01") == ["wanted_by"]
    assert refusal(instruments=instrument.pk) == ["instruments"]
    monkeypatch.setattr(requesting, "MOST_WAITING", 1)
    assert refusal(others="温度计") == ["__all__"]
    assert CalibrationRequest.objects.count() == 1


def test_nobody_asks_for_anothers_instrument(instrument, outsider, visit, api):
    assert instrument.serial not in visit(outsider).get(ADD, {"instruments": instrument.pk}).text
    assert errors_of(visit(outsider).post(ADD, {"instruments": instrument.pk}))
    assert faults(api(outsider).post("calibration-requests/", {"instruments": [instrument.pk]}))
    with pytest.raises(Refused, match="another customer"):
        requesting.request_calibration(by=outsider, instruments=[instrument])
    assert not CalibrationRequest.objects.exists()


def test_an_instrument_that_was_asked_for_is_not_removed(calibration_request, instrument, manager):
    with pytest.raises(Refused, match="calibration requests"):
        remove_row(user=manager, row=instrument, version=instrument.version)
