"""An order's instruments are assigned, followed, sent back, and have their papers printed."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from certificates.issuing.voiding import void_certificate
from certificates.tracking import printing
from lims.accounts.confirming import Confirmation
from lims.customers.models import Instrument, OrderItem
from tests.certificates.issuing.reading import pages, words
from tests.fixtures.api import faults
from tests.fixtures.pages import text_of


@pytest.fixture
def items(order, logger_model):
    second = Instrument.objects.create(customer=order.customer, model=logger_model, serial="<b>007</b>")
    OrderItem.objects.create(order=order, instrument=second, condition="外壳划痕", accessories="探头两支")
    return list(order.items.all())


@pytest.fixture
def codes(monkeypatch):
    """What the printed QR codes hold."""
    held, qr_code = [], printing.qr_code
    monkeypatch.setattr(printing, "qr_code", lambda text: held.append(text) or qr_code(text))
    return held


def seen(items, **more):
    return {"items": [{"id": item.pk, "version": item.version} for item in items], **more}


@pytest.mark.parametrize(
    ("state", "stage"),
    [("order", "received"), ("draft", "calibrating"), ("checked", "in_review"), ("issued", "issued")],
)
def test_the_stage_follows_the_record(request, api, customer_user, order, state, stage):
    request.getfixturevalue(state)
    [progress] = api(customer_user).get(f"orders/{order.pk}/progress/").json()
    assert (progress["stage"], len(progress["certificates"])) == (stage, int(stage == "issued"))


def test_an_instrument_that_is_expected_has_not_arrived(api, manager, order):
    order.received_on = timezone.localdate() + timedelta(days=1)
    order.save()
    assert api(manager).get(f"orders/{order.pk}/progress/").json()[0]["stage"] == "awaited"


def test_a_void_certificate_neither_finishes_an_item_nor_has_a_sticker(certificate, order, api, signatory):
    void_certificate(by=signatory, certificate=certificate, reason="失准", confirmation=Confirmation(signatory.pk))
    caller = api(signatory)
    [progress] = caller.get(f"orders/{order.pk}/progress/").json()
    assert (progress["stage"], progress["certificates"]) == ("received", [])
    assert "certificate in force" in faults(caller.get(f"orders/{order.pk}/stickers/"))[""]
    assert caller.get(f"certificates/{certificate.pk}/sticker/").status_code == 404


def test_ticked_instruments_are_assigned_and_sent_back(items, order, visit, manager, technician):
    desk, bench = visit(manager), visit(technician)
    assert f'value="{items[1].pk}.1"' in desk.get(order.get_absolute_url()).text
    desk.post(f"/orders/{order.pk}/assign/", {"item": [f"{items[1].pk}.1"], "assigned_to": technician.pk})
    assert [item.assigned_to for item in order.items.all()] == [None, technician]
    assert "<b>007</b>" in text_of(bench.get("/"))
    assert "00123456" not in text_of(bench.get("/orders/instruments/", {"assigned_to": technician.pk}))

    assert "00123456" in text_of(bench.get("/orders/instruments/", {"stage": 1}))
    assert "00123456" not in text_of(bench.get("/orders/instruments/", {"stage": 0}))
    assert bench.get("/orders/instruments/").context["filter"].form["stage"].subwidgets[0].data["value"] == ""

    desk.post(f"/orders/{order.pk}/return/", {"item": [f"{items[1].pk}.2"], "returned_on": "2026-03-12"})
    assert [item.returned_on for item in order.items.all()] == [None, date(2026, 3, 12)]
    assert items[1].history.first().history_user == manager
    assert "<b>007</b>" not in text_of(bench.get("/orders/instruments/"))
    assert "No certificate in force" in text_of(desk.get(order.get_absolute_url()))


def test_a_refused_batch_changes_nothing(items, order, api, manager, reviewer):
    caller, assign, back = api(manager), f"orders/{order.pk}/assign/", f"orders/{order.pk}/return/"
    assert "Choose a technician" in faults(caller.post(assign, seen(items, assigned_to="reviewer")))["assigned_to"]
    assert "before the date" in faults(caller.post(back, seen(items, returned_on="2026-03-05")))["returned_on"]
    assert "future" in faults(caller.post(back, seen(items, returned_on="2999-01-01")))["returned_on"]
    assert "not on the order" in faults(caller.post(back, {"items": [{"id": 10**9, "version": 1}]}))["items"]
    answer = caller.post(back, seen(items[1:])).json()
    assert [each["stage"] for each in answer] == ["received", "returned"]
    assert caller.post(back, seen(items)).status_code == 409
    assert "already been sent back" in faults(caller.post(back, seen(order.items.all())))[""]
    assert [item.returned_on for item in order.items.all()] == [None, timezone.localdate()]


def test_the_receipt_lists_each_instrument_as_it_came(items, order, visit, technician, codes):
    text = words(visit(technician).get(f"/orders/{order.pk}/receipt.pdf").content)
    for part in ("仪器收样单", order.number, order.customer.name, "00123456", "<b>007</b>", "外壳划痕", "探头两支"):
        assert part in text
    assert codes == [order.number]


def test_a_scanned_label_leads_to_its_instrument(items, order, api, visit, technician, codes):
    [label] = pages(api(technician).get(f"orders/{order.pk}/labels/", {"item": items[1].pk}).content)
    assert all(part in label for part in (order.number, "2/2", "<b>007</b>", "2026-03-06"))
    assert visit(technician).get("/search/", {"q": codes[0]}).url == items[1].instrument.get_absolute_url()
    assert "item" in faults(api(technician).get(f"orders/{order.pk}/labels/", {"item": 10**9}))


@pytest.mark.parametrize("asked", [False, True])
def test_a_sticker_suggests_a_date_only_if_the_customer_asked(request, order, visit, technician, codes, asked):
    order.suggest_interval = asked
    order.save()
    certificate = request.getfixturevalue("certificate")
    [sticker] = pages(visit(technician).get(f"/orders/{order.pk}/stickers.pdf").content)
    assert all(part in sticker for part in (certificate.number, "00123456", "2026-03-09"))
    assert ("2027-03-09" in sticker) == asked
    assert codes[0].endswith(f"/verify/{certificate.token}/")
