"""The registers through the API: the pages' rules, versions, retries and one shape of error."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.db import connection
from django.utils import timezone

from lims.core.models import IdempotencyKey
from lims.customers.models import Customer, Instrument, Order
from tests.fixtures.api import faults
from tests.fixtures.pages import picture

NEW = {"name": "示例疫苗公司", "address": "示例市 3 号"}
KEY = {"Idempotency-Key": "first"}
DATES = {"number": "Z-1", "issuer": "示例院", "valid_from": "2026-01-01", "valid_until": "2026-12-31"}


def test_a_row_is_added_changed_and_removed_under_its_callers_name(api, technician):
    bench = api(technician)
    row = bench.post("customers/", NEW).json()
    url = f"customers/{row['id']}/"
    changed = bench.patch(url, row | {"phone": "010-1"}).json()
    assert (changed["version"], changed["phone"], changed["name"]) == (2, "010-1", NEW["name"])
    assert faults(bench.patch(url, {"version": 1, "phone": "late"}), 409)
    assert list(faults(bench.patch(url, {"phone": "unversioned"}))) == ["version"]
    assert faults(bench.delete(f"{url}?version=1"), 409)
    assert bench.delete(f"{url}?version=2").status_code == 204
    assert [(each.history_type, each.history_user) for each in Customer.history.all()] == [
        (kind, technician) for kind in "-~+"
    ]


def test_a_retried_create_gets_the_first_answer(api, technician, colleague, customer):
    bench, body = api(technician), {"customer": customer.pk}
    first, again = (bench.post("orders/", body, headers=KEY) for _ in range(2))
    assert (again.status_code, again.json(), again["Idempotent-Replayed"]) == (201, first.json(), "true")
    assert list(faults(bench.post("orders/", body | {"points": "5"}, headers=KEY), 422)) == ["Idempotency-Key"]
    assert Order.objects.count() == 1
    assert api(colleague).post("orders/", body, headers=KEY).json()["id"] != first.json()["id"]
    IdempotencyKey.objects.update(at=timezone.now() - timedelta(days=7, seconds=1))
    assert bench.post("orders/", body, headers=KEY).json()["id"] != first.json()["id"]


def test_a_refused_request_does_not_use_up_its_key(api, technician):
    bench = api(technician)
    assert list(faults(bench.post("customers/", {"name": "x"}, headers=KEY))) == ["address"]
    assert bench.post("customers/", NEW, headers=KEY).status_code == 201


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(("headers", "orders"), [({}, 4), (KEY, 1)])
def test_simultaneous_retries_make_one_order_only_with_a_key(api, technician, customer, headers, orders):
    together = Barrier(4)

    def send(bench):
        together.wait()
        try:
            return bench.post("orders/", {"customer": customer.pk}, headers=headers).json()["number"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        numbers = set(pool.map(send, [api(technician) for _ in range(4)]))
    assert len(numbers) == Order.objects.count() == orders


def test_nothing_moves_to_another_customer(api, manager, order, instrument, outsider):
    move = {"version": 1, "customer": outsider.customer_id}
    for url in (f"orders/{order.pk}/", f"instruments/{instrument.pk}/"):
        assert faults(api(manager).patch(url, move)) == {"customer": "This cannot move to another customer."}
    other = Order.objects.create(customer=order.customer)
    moved = api(manager).patch(f"order-items/{order.items.get().pk}/", {"version": 1, "order": other.pk})
    assert list(faults(moved)) == ["order"]


def test_portal_users_list_their_own_rows_without_the_staff(api, order, technician, customer_user, outsider):
    order.items.update(assigned_to=technician)
    for name in ("instruments", "orders", "order-items"):
        assert [api(user).get(f"{name}/").json()["count"] for user in (customer_user, outsider)] == [1, 0]
    seen = [api(user).get(f"orders/{order.pk}/").json()["items"][0] for user in (technician, customer_user)]
    assert [item["assigned_to"] for item in seen] == ["technician", None]


def test_instruments_are_received_all_or_none(api, technician, reviewer, order, logger_model):
    url, new = f"orders/{order.pk}/receive/", {"model": logger_model.pk, "serial": "007"}
    clash = new | {"serial": "00123456", "asset_number": "other"}
    assert list(faults(api(technician).post(url, {"instruments": [new, clash]}))) == ["instruments[1]"]
    assert list(faults(api(technician).post(url, {"instruments": [new], "assigned_to": "reviewer"}))) == ["assigned_to"]
    assert list(faults(api(technician).post(url, {"instruments": [new | {"serial": 7}]}))) == ["instruments[0].serial"]
    assert Instrument.objects.count() == 1
    items = api(technician).post(url, {"instruments": [new]}).json()["items"]
    assert [item["serial"] for item in items] == ["00123456", "007"]


def test_lists_are_filtered_and_a_misspelt_filter_is_refused(api, reviewer, instrument):
    def count(query):
        return api(reviewer).get(f"instruments/?{query}").json()["count"]

    assert [count(query) for query in ("serial=00123456", "serial=123456", "q=冷链+LL-017", "q=制药")] == [1, 0, 1, 0]
    assert list(faults(api(reviewer).get("instruments/?serail=1"))) == ["serail"]
    assert list(faults(api(reviewer).get("instruments/?customer=x"))) == ["customer"]


@pytest.mark.parametrize(
    "body",
    ["{", "[]", '{"name":"a","name":"b"}', '{"name":"\\ud800"}', '{"name":"\\u0000"}', "[" * 9999, "1e999", "NaN"],
    ids=lambda body: body[:12],
)
def test_a_body_that_is_no_json_object_is_refused(api, technician, body):
    assert list(faults(api(technician).post("customers/", body, content_type="application/json"))) == [""]


def test_an_oversized_body_and_a_misspelt_key_are_refused(api, technician):
    assert "2 MB" in faults(api(technician).post("customers/", {"name": "x" * 2**21}))[""]
    assert list(faults(api(technician).post("customers/", NEW | {"fone": "1"}))) == ["fone"]


def test_a_model_needs_a_procedure_in_use(api, technician, logger_model):
    response = api(technician).patch(f"instrument-models/{logger_model.pk}/", {"version": 1, "procedure": "none"})
    assert list(faults(response)) == ["procedure"]


def test_a_standards_kind_is_fixed_by_its_first_certificate(api, manager, bath):
    url, change = f"standards/{bath.pk}/", {"version": 1, "kind": "chamber"}
    assert list(faults(api(manager).patch(url, change))) == ["kind"]
    bath.certificates.all().delete()
    assert api(manager).patch(url, change).json()["kind"] == "chamber"


@pytest.mark.parametrize(
    ("standard", "figures", "paths"),
    [
        ("thermometer", {}, {"U", "k", "points"}),
        ("thermometer", {"U": 0.04, "k": "2"}, {"U"}),
        ("thermometer", {"U": "0.04", "k": "2", "points": [{"nominal": "0", "correction": "9"}]}, {"points"}),
        ("thermometer", {"U": "0.04", "k": "2", "points": [{"nominal": 0, "correction": 0}]}, {"points"}),
        ("sprt", {"U": "0.004", "k": "2", "R_tp": "25.5"}, {"points"}),
        ("bath", {"uniformity": "0.01", "R_tp": "25"}, {"fluctuation", "R_tp"}),
        ("bridge", {"points": [{"nominal": "0", "correction": "0"}]}, {"points"}),
    ],
)
def test_a_certificate_states_what_its_kind_needs(api, manager, request, standard, figures, paths):
    body = {"standard": request.getfixturevalue(standard).pk, **DATES, **figures}
    assert set(faults(api(manager).post("standard-certificates/", body))) == paths


def test_a_certificate_keeps_its_figures_as_sent_and_takes_a_scan(api, manager, thermometer):
    points = [{"nominal": "20", "correction": "0.10"}, {"nominal": "−20", "correction": "0.00", "U": "0.050"}]
    body = {"standard": thermometer.pk, **DATES, "U": "0.040", "k": "2", "points": points}
    made = api(manager).post("standard-certificates/", body).json()
    assert (made["U"], made["points"]) == ("0.040", [points[1] | {"nominal": "-20"}, points[0]])
    url = f"standard-certificates/{made['id']}/scan/"
    scanned = api(manager).put(url, {"version": 1, "scan": picture()}, format="multipart").json()
    assert api(manager).get(scanned["scan_url"]).getvalue() == picture().read()
