"""Searching gives what a plain reading of every row would, by whichever way it goes. Long results are paged."""

import unicodedata

import pytest
from django.db import connection
from django.urls import reverse

from lims.core.pages import lists
from lims.core.search import trigrams, words
from lims.core.search.words import search
from lims.customers.lists import OrderList
from lims.customers.models import Instrument, Order, OrderItem

SERIALS = ["AB-1234", "ab-1235", "x%_y\\z", 'say "no" OR', "冷库一号温度计", "ＡＢ-9", "a*b^c:{d}", "1234"]
WORDS = [
    "ab-123",
    "1234",
    "%_y",
    "y\\z",
    "___",
    '"no"',
    "冷库",
    "一号温",
    "ＡＢ-",
    "*b^",
    ":{d}",
    "冷链物流",
    "1234 ab",
    "无此物",
]


@pytest.fixture
def orders(customer, outsider, logger_model):
    """Each with two instruments."""
    for number, pair in enumerate(zip(SERIALS[::2], SERIALS[1::2], strict=True)):
        order = Order.objects.create(customer=outsider.customer if number % 2 else customer)
        for serial in pair:
            instrument = Instrument.objects.create(customer=order.customer, model=logger_model, serial=serial)
            OrderItem.objects.create(order=order, instrument=instrument)
    return list(Order.objects.all())


def has(order, word):
    texts = [order.number, order.customer.name, *(item.instrument.serial for item in order.items.all())]
    spellings = (word, unicodedata.normalize("NFKC", word))
    return any(spelling.upper() in text.upper() for text in texts for spelling in spellings)


def serials(text):
    return sorted(search(Instrument.objects.all(), ["serial"], text).values_list("serial", flat=True))


@pytest.mark.parametrize("rare", [0, 1, 100])
def test_rare_and_common_words_find_the_same_rows_once_each(orders, monkeypatch, rare):
    monkeypatch.setattr(words, "RARE", rare)
    for text in WORDS:
        expected = [order for order in orders if all(has(order, word) for word in text.split())]
        assert list(search(Order.objects.all(), OrderList.search_fields, text)) == expected, text


def test_a_search_stays_within_the_rows_that_it_was_given(orders, outsider):
    theirs = Instrument.objects.visible_to(outsider)
    assert [each.serial for each in search(theirs, ["serial"], "1234")] == ["1234"]


def test_the_index_follows_changes(orders):
    Instrument.objects.filter(serial="1234").update(serial="5678")
    OrderItem.objects.filter(instrument__serial="ab-1235").delete()
    Instrument.objects.filter(serial="ab-1235").delete()
    assert (serials("123"), serials("678")) == (["AB-1234"], ["5678"])


def test_rows_written_during_a_migration_are_found_after_it(customer, logger_model):
    trigrams.before_migrating(plan=["any"])
    Instrument.objects.create(customer=customer, model=logger_model, serial="migrated")
    connection.check_constraints()  # as the end of its transaction would
    trigrams.after_migrating()
    assert serials("grate") == ["migrated"]


def test_the_database_can_answer_a_search_from_the_index(orders):
    if connection.vendor == "postgresql":
        connection.cursor().execute("SET LOCAL enable_seqscan = off")
    rows = trigrams.candidates(Instrument, ["serial"], ["1234"], most=9).filter(serial__icontains="1234")
    assert trigrams.PREFIX in rows.order_by().explain()


def test_a_narrowed_list_is_counted_as_far_as_it_is_read(client, technician, customer, logger_model, monkeypatch):
    monkeypatch.setattr(lists, "COUNTED", 100)
    Instrument.objects.bulk_create(
        Instrument(customer=customer, model=logger_model, serial=f"N{n}") for n in range(160)
    )
    client.force_login(technician)

    def page(**query):
        return client.get(reverse("customers:instruments"), query).text

    assert "1–50 of 160" in page()
    assert "51–100 of more than 100" in page(q="N", page=2)
    assert "page=3" in page(q="N", page=2)
    assert "101–150 of 160" in page(q="N", page=3)
    assert "151–160 of 160" in page(q="N", page=999)
    assert b"".join(client.get(reverse("customers:instruments"), {"q": "N", "export": "csv"})).count(b"\n") == 161
