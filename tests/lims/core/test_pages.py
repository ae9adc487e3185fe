"""What every register's list, edit, removal and history page does, shown on customers and instruments."""

import re
from collections import defaultdict
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from lims.core.errors import StaleEdit
from lims.core.models import Counter
from lims.core.pages import page_hooks
from lims.core.registers.edits import save_row
from lims.core.roles import Role
from lims.customers.models import Customer, Instrument, InstrumentModel, Order
from tests.fixtures.laboratory import make_standard, make_user
from tests.fixtures.pages import form_of, text_of


@pytest.fixture
def many_instruments(customer, logger_model):
    return Instrument.objects.bulk_create(
        Instrument(customer=customer, model=logger_model, serial=f"SN{n:03}") for n in range(120)
    )


def serials(response):
    return re.findall(r"SN\d{3}", text_of(response))


@pytest.mark.parametrize("url", ["/customers/", "/models/", "/instruments/", "/orders/", "/standards/", "/users/"])
def test_a_list_takes_as_many_queries_for_many_rows_as_for_one(visit, manager, order, customer_user, bath, url):
    browser = visit(manager)

    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert browser.get(url).status_code == 200
        return len(captured)

    queries()  # A session's first request also starts its idle timer.
    few = queries()
    for n in range(3):
        customer = Customer.objects.create(name=f"C{n}")
        model = InstrumentModel.objects.create(name=f"M{n}", procedure="jjf-1366")
        Order.objects.create(customer=customer).items.create(instrument=customer.instruments.create(model=model))
        make_standard(name="S", kind="other", number=n, certificate={})
        make_user(f"u{n}", "U", Role.CUSTOMER, customer=customer)
    assert queries() == few


def test_pages_of_rows_that_sort_alike_show_every_row_once(visit, technician, many_instruments):
    browser = visit(technician)
    shown = [serial for page in (1, 2, 3) for serial in serials(browser.get(f"/instruments/?sort=name&page={page}"))]
    assert sorted(shown) == [each.serial for each in many_instruments]


@pytest.mark.parametrize(
    ("words", "found"), [("sn007 冷链", ["SN007"]), ("ＳＮ００７", ["SN007"]), ("SN007 制药", []), ("%", [])]
)
def test_search_needs_every_word_and_understands_full_width_text(visit, technician, many_instruments, words, found):
    assert serials(visit(technician).get("/instruments/", {"q": words})) == found


@pytest.mark.parametrize(
    "query", ["page=x", "page=999", "page=-1", "sort=x", "customer=x", "customer=%00", f"customer={'9' * 30}", "q=%00"]
)
def test_a_damaged_address_still_gives_a_list(visit, technician, instrument, query):
    assert visit(technician).get(f"/instruments/?{query}").status_code == 200


def test_an_empty_list_says_what_to_do_and_an_empty_search_says_something_else(visit, technician):
    assert "You can also add one on an order" in text_of(visit(technician).get("/customers/"))
    assert "Nothing matches" in text_of(visit(technician).get("/customers/?q=x"))


def test_a_picker_offers_a_few_matches_and_its_form_lists_none(visit, technician, many_instruments, order, outsider):
    browser = visit(technician)
    found = browser.get("/instruments/?choices=1&q=SN").json()
    assert (len(found["choices"]), found["more"]) == (20, True)
    assert browser.get(f"/instruments/?choices=1&customer={outsider.customer_id}").json()["choices"] == []
    assert "SN0" not in browser.get(f"/orders/{order.pk}/receive/").text


def test_the_second_of_two_edits_is_refused_and_keeps_what_was_typed(visit, technician, colleague, customer):
    url, slow = f"/customers/{customer.pk}/edit/", visit(colleague)
    opened = slow.form(url)
    visit(technician).submit(url, phone="111")

    refused = slow.post(url, opened | {"contact": "New contact"})

    customer.refresh_from_db()
    assert (refused.status_code, customer.phone, customer.contact) == (409, "111", "陈客户")
    assert "Someone else changed this" in text_of(refused)
    assert "Contact 陈客户 New contact Phone 111" in text_of(refused)
    slow.post(url, form_of(refused))
    customer.refresh_from_db()
    assert customer.contact == "New contact"


def test_a_mistake_on_a_stale_form_does_not_make_it_current(visit, technician, customer):
    url, browser = f"/customers/{customer.pk}/edit/", visit(technician)
    opened = browser.form(url)
    customer.save()
    returned = form_of(browser.post(url, opened | {"name": ""}))
    assert browser.post(url, returned | {"name": "Name"}).status_code == 409


@pytest.mark.parametrize("version", ["", "x", "9" * 5000], ids=["blank", "text", "huge"])
def test_an_edit_without_a_version_is_refused(visit, technician, customer, version):
    assert visit(technician).submit(f"/customers/{customer.pk}/edit/", version=version).status_code == 409


def test_a_row_changed_after_it_was_loaded_is_not_overwritten(technician, customer):
    Customer.objects.get().save()
    with pytest.raises(StaleEdit):
        save_row(user=technician, row=customer, version=customer.version)


def test_saving_checks_the_role_even_without_a_page(reviewer, customer):
    with pytest.raises(PermissionDenied):
        save_row(user=reviewer, row=customer, version=1)


def test_history_says_who_changed_what(visit, technician, reviewer, customer):
    visit(technician).submit(f"/customers/{customer.pk}/edit/", contact="<b>刘</b>")
    visit(technician).submit(f"/customers/{customer.pk}/edit/")
    history = text_of(visit(reviewer).get(f"/customers/{customer.pk}/history/"))
    assert re.search(r"Changed .* 李校准 · \d{4}-\d\d-\d\d [\d:]+ Contact 陈客户 → <b>刘</b> Added", history)
    assert history.count("Changed") == 1


def test_history_outlives_what_it_refers_to(visit, technician, order, instrument):
    browser = visit(technician)
    browser.submit(f"/orders/items/{order.items.get().pk}/remove/")
    browser.submit(f"/instruments/{instrument.pk}/remove/")
    assert not Instrument.objects.exists()
    assert "Instrument (removed)" in text_of(browser.get(f"/orders/{order.pk}/history/"))


def test_what_is_in_use_cannot_be_removed(visit, technician, customer, instrument):
    response = visit(technician).submit(f"/customers/{customer.pk}/remove/")
    assert "these refer to it: instruments" in text_of(response)
    assert Customer.objects.exists()


def test_markup_in_a_name_stays_text(visit, manager, order, customer):
    customer.name = '<script>{{ 7|add:7 }}"'
    customer.save()
    own = [f"/customers/{customer.pk}/{page}" for page in ("", "edit/", "remove/", "history/")]
    for url in [*own, "/orders/", f"/orders/{order.pk}/", f"/orders/{order.pk}/edit/"]:
        page = visit(manager).get(url).text
        assert "&lt;script&gt;{{ 7|add:7 }}&quot;" in page
        assert "<script>" not in page


@pytest.mark.parametrize("language", ["en", "zh-hans"])
def test_dates_are_iso_in_every_language(visit, technician, order, language):
    assert order.received_on == date(2026, 3, 6)
    assert "2026-03-06" in text_of(visit(technician).get("/orders/", headers={"Accept-Language": language}))


def test_navigation_offers_only_what_a_person_may_open(visit, technician, manager, customer_user):
    pages = [visit(user).get("/accounts/password/").text for user in (customer_user, technician, manager)]
    assert ['href="/orders/"' in page for page in pages] == [False, True, True]
    assert ['href="/users/"' in page for page in pages] == [False, False, True]


def test_another_app_adds_a_panel_and_a_button_for_some_roles(visit, monkeypatch, technician, manager, bath):
    monkeypatch.setattr(page_hooks, "_panels", defaultdict(list))
    monkeypatch.setattr(page_hooks, "_buttons", defaultdict(list))
    links = {"actions": [page_hooks.Link("In a panel", "/")]}
    page_hooks.add_panel(type(bath), "pages/core/actions.html", lambda request, row: links, roles=[Role.TECHNICIAN])
    page_hooks.add_button(type(bath), "A button", lambda request, row: f"/users/?q={row.pk}")
    pages = [visit(user).get(bath.get_absolute_url()).text for user in (technician, manager)]
    assert [("In a panel" in page, "A button" in page) for page in pages] == [(True, False), (False, True)]


def test_a_number_taken_in_a_transaction_that_fails_is_given_out_again(db):
    assert Counter.take("a") == 1
    with transaction.atomic():
        Counter.take("a")
        transaction.set_rollback(True)
    assert (Counter.take("a"), Counter.take("b")) == (2, 1)
