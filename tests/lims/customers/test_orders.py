"""Taking an order and receiving its instruments."""

from datetime import date

import pytest

from lims.customers.models import Customer, Instrument, InstrumentModel, Order
from tests.fixtures.pages import errors_of, form_of, text_of

NEW_CUSTOMER = {"new-customer-name": "示例疫苗中心", "new-customer-address": "示例市"}
NEW_MODEL = {"new-model-name": "温度记录仪", "new-model-model": "RC-5", "new-model-manufacturer": "示例厂"}


def test_a_new_customer_model_and_instruments_take_two_forms(visit, technician):
    browser = visit(technician)
    receiving = browser.submit("/orders/add/", NEW_CUSTOMER, received_on="2026-03-06").url
    figures = {"new-model-range_low": "－３０", "new-model-range_high": "70", "new-model-resolution": "0。10"}
    page = browser.submit(receiving, NEW_MODEL | figures, serials="007\tA-1\r\n\r\n008\r\n", assigned_to=technician.pk)

    order, model = Order.objects.get(), InstrumentModel.objects.get()
    assert (page.url, order.number, order.customer.name) == (order.get_absolute_url(), "WT2026-00001", "示例疫苗中心")
    assert (model.range_text, model.resolution, model.procedure) == ("(−30～70) ℃", "0.10", "jjf-1366")
    assert list(order.items.values_list("instrument__serial", "instrument__asset_number", "assigned_to")) == [
        ("007", "A-1", technician.pk),
        ("008", "", technician.pk),
    ]


def test_an_instrument_that_comes_back_is_recognised_by_serial_or_chosen(visit, technician, instrument):
    for fields in ({"model": instrument.model_id, "serials": instrument.serial}, {"known": instrument.pk}):
        order = Order.objects.create(customer=instrument.customer)
        visit(technician).submit(f"/orders/{order.pk}/receive/", fields)
        assert order.items.get().instrument == instrument


@pytest.mark.parametrize(
    ("serials", "message"),
    [
        ("A\nB\nA", "Row 3: A is listed twice."),
        ("A\n\tB", "Row 2: Give a serial number"),
        ("A\tB\tC", "Row 1: Give a serial number"),
        ("A\n00123456", "00123456 is already on the order."),
        ("A\n00123456\tother", "00123456 is already registered with another asset number."),
        ("\n".join(map(str, range(501))), "at most 500"),
        ("", "Enter at least one serial number."),
    ],
    ids=lambda text: text[:20],
)
def test_a_bad_list_adds_nothing_and_stays_on_screen(visit, technician, order, logger_model, serials, message):
    response = visit(technician).submit(f"/orders/{order.pk}/receive/", model=logger_model.pk, serials=serials)
    assert message in text_of(response)
    assert form_of(response)["serials"] == serials
    assert (order.items.count(), Instrument.objects.count()) == (1, 1)


def test_another_customers_instrument_cannot_be_received(visit, technician, instrument, outsider):
    order = Order.objects.create(customer=outsider.customer)
    assert "known" in errors_of(visit(technician).submit(f"/orders/{order.pk}/receive/", known=instrument.pk))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "Choose one, or add a new one."),
        ({"new-customer-name": "只有名称"}, "Correct the new entry below."),
        (
            {"new-customer-name": "示例冷链物流有限公司", "new-customer-address": "示例市冷库路 8 号"},
            "already registered",
        ),
        (NEW_CUSTOMER | {"due_on": "2001-01-01"}, "before the date received"),
    ],
)
def test_a_refused_order_leaves_no_customer_behind(visit, technician, customer, fields, message):
    assert message in text_of(visit(technician).submit("/orders/add/", fields))
    assert (Customer.objects.count(), Order.objects.count()) == (1, 0)


def test_a_customer_is_either_chosen_or_new(visit, technician, customer):
    assert "not both" in text_of(visit(technician).submit(f"/orders/add/?customer={customer.pk}", NEW_CUSTOMER))


def test_an_instrument_is_registered_once(visit, technician, instrument):
    url = f"/instruments/add/?customer={instrument.customer_id}&model={instrument.model_id}"
    assert "already has an instrument" in text_of(visit(technician).submit(url, serial=instrument.serial))
    assert visit(technician).submit("/instruments/add/", NEW_CUSTOMER | NEW_MODEL, serial="1").status_code == 302


def test_orders_and_instruments_never_move_to_another_customer(visit, technician, order, instrument, outsider):
    for row in (order, instrument):
        assert visit(technician).submit(f"{row.get_absolute_url()}edit/", customer=outsider.customer_id).url
        row.refresh_from_db()
        assert row.customer != outsider.customer


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"range_low": "61"}, "range_high"),
        ({"range_high": ""}, "range_high"),
        ({"resolution": "0"}, "resolution"),
        ({"resolution": "0,1"}, "resolution"),
        ({"channels": "0"}, "channels"),
    ],
)
def test_a_models_impossible_figure_is_shown_at_its_field(visit, technician, logger_model, change, field):
    assert list(errors_of(visit(technician).submit(f"/models/{logger_model.pk}/edit/", change))) == [field]


def test_order_numbers_restart_each_year(customer):
    numbers = [Order.objects.create(customer=customer, received_on=date(y, 1, 1)).number for y in (2026, 2027, 2026)]
    assert numbers == ["WT2026-00001", "WT2027-00001", "WT2026-00002"]


def test_an_order_is_overdue_until_its_instruments_have_gone_back(visit, technician, order):
    browser = visit(technician)
    Order.objects.update(received_on=date(2020, 1, 1), due_on=date(2020, 1, 8))
    assert order.number in text_of(browser.get("/orders/?stage=late&q=00123456"))
    url = f"/orders/items/{order.items.get().pk}/edit/"
    assert list(errors_of(browser.submit(url, returned_on="2019-12-31"))) == ["returned_on"]
    browser.submit(url, returned_on="2020-01-09")
    assert order.number not in text_of(browser.get("/orders/?stage=late"))
    assert order.number in text_of(browser.get("/orders/?stage=returned"))
