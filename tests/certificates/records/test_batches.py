from django.urls import reverse

from certificates.records import batches, queues
from tests.fixtures.records import give_password
from tests.fixtures.runs import records_of, submit_all


def test_the_doubtful_come_first_and_one_refusal_stops_no_other(loaded_run, technician, reviewer, signatory, client):
    submit_all(loaded_run, technician)
    rows = batches.review_rows(reviewer, queues.waiting_for(reviewer))
    assert [(row.record.instrument.serial, row.doubtful) for row in rows] == [
        ("A3", True),
        ("A1", False),
        ("A2", False),
    ]
    url, chosen = reverse("records:batch-review"), [rows[0].choice, f"{rows[1].record.pk}:{'0' * 64}", rows[2].choice]
    client.force_login(reviewer)
    client.post(url, {"decision": "check", "chosen": chosen})
    assert [record.state for record in records_of(loaded_run)] == ["submitted", "checked", "checked"]
    password = give_password(signatory)
    client.force_login(signatory)
    assert client.post(url, {"decision": "approve", "chosen": chosen, "password": "wrong"}).status_code == 400
    client.post(url, {"decision": "approve", "chosen": chosen, "password": password})
    assert [record.state for record in records_of(loaded_run)] == ["submitted", "issuing", "issuing"]
