import pytest
from django.template.loader import render_to_string
from django.urls import reverse

from certificates.procedures.limits import Limits
from certificates.records import queues, reviewing
from certificates.records.models import Record, State
from lims.standards.models import Standard
from tests.fixtures.records import give_password, submit, type_into

READING = "runs.r1.points.p3.readings.c1.0"
MARKUP = '<img src=x onerror="a()">{{ 7|add:7 }}%(x)s'


def exchange(client, record, user, **sent):
    url = reverse("records:exchange", args=[record.pk])
    return client.post(url, {"user": user.pk, **sent}, content_type="application/json")


@pytest.fixture
def typist(client, technician):
    client.force_login(technician)
    return client


def test_a_save_answers_with_the_results_beside_the_readings(typist, filled, technician):
    answer = exchange(typist, filled, technician, changes={READING: {"value": "20.6", "base": "20.2"}}).json()
    assert answer["outputs"]["runs.r1.points.p3.readings.c1.y"] == "0.235"  # (20.6 + 3 × 20.2)/4 − 20.065
    assert answer["outputs"]["runs.r1.points.p1.actual"] == "−20.01"


def test_the_form_is_sent_again_only_when_its_shape_has_changed(typist, draft, technician):
    shape = exchange(typist, draft, technician).json()["shape"]
    assert "sheet" not in exchange(typist, draft, technician, shape=shape, changes={READING: {"value": "1"}}).json()
    assert 'value="CH3"' in exchange(typist, draft, technician, shape=shape, action="add_channel").json()["sheet"]


def test_cells_are_saved_even_if_the_action_that_came_with_them_is_refused(typist, draft, technician):
    answer = exchange(typist, draft, technician, changes={READING: {"value": "20.1"}}, action="submit").json()
    assert answer["errors"]
    assert answer["texts"][READING] == "20.1"


def test_values_typed_by_one_person_are_not_saved_under_anothers_sign_in(typist, draft, colleague):
    assert exchange(typist, draft, colleague, changes={READING: {"value": "20.1"}}).status_code == 401
    assert Record.objects.get().version == 1


@pytest.mark.parametrize("body", ["", "[]", '{"user": 1, "changes": {"a": 1}}'])
def test_an_unreadable_exchange_is_refused(typist, draft, body):
    response = typist.post(reverse("records:exchange", args=[draft.pk]), body, content_type="application/json")
    assert response.status_code == 400


def test_typed_markup_stays_text_on_every_page(typist, filled, technician):
    type_into(filled, technician, {"channels.c1.name": MARKUP, "anomalies": MARKUP, "place": MARKUP, READING: MARKUP})
    pages = [typist.get(filled.get_absolute_url())]
    submit(type_into(filled, technician, {READING: "20.2"}), technician)
    pages += [typist.get(filled.get_absolute_url()), typist.get(reverse("records:history", args=[filled.pk]))]
    pages.append(typist.get(reverse("records:budget", args=[filled.pk]), {"result": READING[:-2]}))
    for page in pages:
        assert "<img src=x" not in page.text
        assert "&lt;img src=x onerror=&quot;a()&quot;&gt;{{ 7|add:7 }}%(x)s" in page.text


def test_the_reviewer_sees_departures_and_corrections_before_the_results(client, filled, technician, reviewer):
    type_into(filled, technician, {"temperature": "26", "departures.ambient": "空调检修"})
    submit(filled, technician)
    client.force_login(reviewer)
    text = client.get(filled.get_absolute_url()).text
    order = [text.index(words) for words in ("was outside (20 ± 5) ℃", "空调检修", "<del>21.5</del>", "Each U opens")]
    assert order == sorted(order)


def test_the_reviewer_of_a_record_submitted_again_sees_why_it_was_returned(client, submitted, technician, reviewer):
    client.force_login(reviewer)
    assert "Submitted again" not in client.get(submitted.get_absolute_url()).text
    reviewing.return_record(by=reviewer, record=submitted, snapshot=submitted.submission.sha256, reason="请核对")
    submit(type_into(submitted, technician, {READING: "20.3"}, reason="誊写错误"), technician)
    assert f"Submitted again after {reviewer.name} returned it: 请核对" in client.get(submitted.get_absolute_url()).text


def test_a_standard_with_no_stated_accuracy_shows_its_certificates_uncertainty(typist, filled):
    Standard.objects.update(accuracy="")
    assert "U = 0.04 ℃ (k = 2)" in typist.get(filled.get_absolute_url()).text


def test_starting_again_on_an_order_item_with_a_certificate_points_to_amending(typist, issued):
    url = reverse("records:start")
    assert "ask a signatory to amend it" in typist.get(url, {"item": issued.item_id}).text
    assert "ask a signatory to amend it" not in typist.get(url, {"instrument": issued.instrument_id}).text


def test_a_refused_return_keeps_its_typed_reason(client, submitted, reviewer):
    client.force_login(reviewer)
    sent = {"decision": "return", "snapshot": "another", "reason": "请核对第三点"}
    response = client.post(reverse("records:decide", args=[submitted.pk]), sent)
    assert response.status_code == 400
    assert "请核对第三点</textarea>" in response.text
    assert Record.objects.get().state == State.SUBMITTED


def test_approving_asks_for_the_signatorys_password_again(client, checked, signatory):
    password = give_password(signatory)
    client.force_login(signatory)
    sent = {"decision": "approve", "snapshot": checked.submission.sha256}
    for typed, state in (("", State.CHECKED), ("wrong", State.CHECKED), (password, State.ISSUING)):
        client.post(reverse("records:decide", args=[checked.pk]), sent | {"password": typed})
        assert Record.objects.get().state == state


def test_a_record_waits_for_those_who_could_act_on_it(submitted, technician, reviewer, signatory):
    assert [list(queues.waiting_for(user)) for user in (technician, reviewer, signatory)] == [[], [submitted], []]
    reviewer.authorisations.update(procedure="another")
    assert not queues.waiting_for(reviewer)


def test_the_list_finds_a_record_by_its_instruments_serial_number(typist, draft):
    assert draft.number in typist.get(reverse("records:records"), {"q": "00123456", "queue": "mine"}).text
    assert draft.number not in typist.get(reverse("records:records"), {"q": "999"}).text


def test_an_orders_button_starts_a_first_record_at_once_and_asks_before_a_second(typist, order):
    url = f"{reverse('records:start')}?item={order.items.get().pk}"
    assert f'<form method="post" action="{url}">' in typist.get(order.get_absolute_url()).text
    assert typist.post(url).url == Record.objects.get(item__order=order).get_absolute_url()
    again = typist.post(url, headers={"accept-language": "en"})
    assert ("already has an unfinished record" in again.text, Record.objects.count()) == (True, 1)


def test_the_reviewer_sees_a_levels_uncertainty_and_limit_in_decibels():
    result = {"unit": "dBm", "limits": Limits.within(1.5), "reported": {"y": "10.02", "U": "0.12"}}
    table = render_to_string("pages/records/_results.html", {"name": "Level", "outcomes": [result]})
    assert all(text in table for text in ("10.02 dBm<", "0.12 dB<", "±1.5 dB<"))
