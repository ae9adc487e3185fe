"""A record's whole life through the API."""

import pytest
from django.db import transaction

from certificates.records.models import Record
from lims.jobs.api import run_pending
from tests.fixtures.api import faults
from tests.fixtures.records import MERCURY, give_password, mercury_cells


def test_a_record_is_taken_to_approval(api, technician, reviewer, signatory, order, instrument, thermometer, bath):
    bench = api(technician)
    record = bench.post("records/", {"instrument": instrument.pk}).json()
    url = f"records/{record['id']}/"
    assert (record["item"], record["results"], record["certificate"]) == (order.items.get().pk, None, None)
    assert set(mercury_cells()) <= {cell["path"] for cell in record["cells"]}
    assert "missing" in {finding["level"] for finding in record["findings"]}

    version = {"version": bench.post(f"{url}cells/", {"version": 1, "cells": mercury_cells()}).json()["version"]}
    assert faults(bench.post(f"{url}submit/", version))
    assert bench.post(f"{url}evaluate/").json()["state"] == "evaluating"
    run_pending()
    record = bench.post(f"{url}submit/", version).json()
    expected = [each["expect"]["reported"] for point in MERCURY["points"] for each in point["channels"].values()]
    reported = [result["reported"] for result in sorted(record["results"], key=lambda result: result["key"])]
    assert [(each["y"], each["U"]) for each in reported] == [(each["y"], each["U"]) for each in expected]
    assert len(bench.get(f"{url}budgets/").json()) == len(expected)

    seen = {"snapshot": record["snapshot"]}
    assert faults(api(reviewer).post(f"{url}check/", {"snapshot": "another"}))
    assert api(reviewer).post(f"{url}check/", seen).json()["state"] == "checked"
    password = give_password(signatory)
    assert list(faults(api(signatory).post(f"{url}approve/", seen | {"password": "wrong"}))) == ["password"]
    assert api(signatory).post(f"{url}approve/", seen | {"password": password}).json()["state"] == "issuing"
    assert [(step["step"], step["via"]) for step in bench.get(f"{url}history/").json()] == [
        *((step, "api") for step in ("started", "edited", "evaluation_requested")),
        ("evaluated", "worker"),
        *((step, "api") for step in ("submitted", "checked", "approved")),
    ]


def test_a_retried_start_makes_one_record(api, technician, instrument):
    for _ in range(2):
        api(technician).post("records/", {"instrument": instrument.pk}, headers={"Idempotency-Key": "run-1"})
    assert Record.objects.count() == 1


def test_cells_are_stored_all_or_none_and_never_over_unseen_work(api, technician, draft):
    def send(version, **cells):
        return api(technician).post(f"records/{draft.pk}/cells/", {"version": version, "cells": cells})

    assert list(faults(send(1, humidity="50", nowhere="1"))) == ["cells.nowhere"]
    assert list(faults(send(1, humidity=50.0))) == ["cells.humidity"]
    assert send(1, temperature="20.10").json()["version"] == 2
    assert faults(send(1, temperature="25"), 409)
    draft.refresh_from_db()
    assert (draft.sheet.humidity, draft.sheet.temperature) == ("", "20.10")


def test_the_sheet_is_reshaped_and_replaced(api, technician, draft):
    bench, url = api(technician), f"records/{draft.pk}/"
    sheet = bench.post(f"{url}shape/", {"version": 1, "action": "add_component"}).json()["sheet"]
    assert faults(bench.post(f"{url}shape/", {"version": 1, "action": "add_component"}), 409)
    assert len(sheet["components"]) == 1
    assert "humidity" in faults(bench.put(f"{url}sheet/", {"version": 2, "sheet": sheet | {"humidity": 5}}))[""]
    sheet["humidity"] = "45"
    assert bench.put(f"{url}sheet/", {"version": 2, "sheet": sheet}).json()["sheet"] == sheet


def test_a_returned_record_needs_reasons_and_can_be_abandoned(api, technician, reviewer, submitted):
    url = f"records/{submitted.pk}/"
    record = api(reviewer).post(f"{url}return/", {"snapshot": submitted.submission.sha256, "reason": "请核对"}).json()
    assert (record["state"], record["return_reason"], record["snapshot"]) == ("draft", "请核对", None)
    change = {"version": record["version"], "cells": {"humidity": "49"}}
    assert list(faults(api(technician).post(f"{url}cells/", change))) == ["reason"]
    assert api(technician).post(f"{url}cells/", change | {"reason": "抄错"}).status_code == 200
    assert api(technician).post(f"{url}abandon/", {"reason": "重做"}).json()["state"] == "abandoned"


def test_a_certificate_is_amended_once_and_voided_with_a_password(api, signatory, technician, certificate):
    office, url, reason = api(signatory), f"certificates/{certificate.pk}/", {"reason": "客户名称有误"}
    first, again = (office.post(f"{url}amend/", reason, headers={"Idempotency-Key": "a"}).json() for _ in range(2))
    assert (first["amends"], first["state"], again) == (certificate.record_id, "draft", first)
    api(technician).post(f"records/{first['id']}/abandon/", reason)
    password = give_password(signatory)
    assert list(faults(office.post(f"{url}void/", reason | {"password": "wrong"}))) == ["password"]
    assert office.post(f"{url}void/", reason | {"password": password}).json()["withdrawal_reason"] == "客户名称有误"
    assert certificate.record.trail.values_list("step", "via").last() == ("voided", "api")


def test_a_retried_budget_is_stored_once(api, technician):
    for _ in range(2):
        api(technician).post("budgets/", {"document": {"title": "砝码"}}, headers={"Idempotency-Key": "b"})
    assert api(technician).get("budgets/?q=砝码").json()["count"] == 1


@pytest.mark.parametrize("text", ["", "x", "0", "9" * 40, "r1", "²", "1e99"])
def test_odd_names_and_values_in_a_sheet_cause_no_server_error(api, technician, draft, text):
    bench, url = api(technician), f"records/{draft.pk}/"
    actions = [f"{verb}_{noun}" for verb in ("add", "remove") for noun in ("standard", "point", "channel", "run")]
    steps = [(bench.post, "shape", {"action": action, "argument": text}) for action in actions]
    steps += [(bench.put, "sheet", {"sheet": draft.data | {key: [{"id": text}]}}) for key in ("standards", "runs")]
    steps += [(bench.post, "cells", {"cells": {cell["path"]: text for cell in bench.get(url).json()["cells"]}})]
    for send, name, body in steps:
        with transaction.atomic():
            assert send(f"{url}{name}/", {"version": 1, **body}).status_code in (200, 400), body
            transaction.set_rollback(True)
