"""Stored messages, after a later release has reworded or retired their sentences."""

import copy

import pytest
from django.utils import translation
from pydantic import TypeAdapter

from lims.core.former_messages import REWORDED, Now
from lims.core.messages import Message
from lims.core.text.symbols import as_text
from lims.notices.models import Notice

RETURNED = "Record %(number)s was returned: %(reason)s"
FORMER = "%(record)s came back (%(when)s): %(reason)s"
STORED = {"template": FORMER, "params": {"record": "JL2026-00007", "when": "today", "reason": "复测"}}


@pytest.fixture
def reworded(monkeypatch):
    monkeypatch.setitem(REWORDED, FORMER, Now(RETURNED, renamed={"record": "number"}))


def in_chinese(message):
    with translation.override("zh-hans"):
        return as_text(message)


def test_a_reworded_sentence_is_read_in_both_languages_and_equals_a_fresh_one(reworded):
    stored = copy.deepcopy(STORED)
    message = Message.from_json(stored)
    fresh = Message(RETURNED, number="JL2026-00007", reason="复测")

    assert message == "Record JL2026-00007 was returned: 复测"
    assert in_chinese(message) == in_chinese(fresh) != message
    assert message.to_json() == fresh.to_json()
    assert stored == STORED


def test_it_is_reworded_inside_another_message_and_inside_a_document(reworded):
    outer = {"template": "%(cell)s: %(why)s", "params": {"cell": "A", "why": STORED}}
    assert TypeAdapter(Message).validate_python(outer) == "A: Record JL2026-00007 was returned: 复测"


@pytest.mark.parametrize(
    ("former", "params", "now", "expected"),
    [
        ("Below %(p)s %%", {"p": "95"}, Now("Below 95 %"), "Below 95 %"),
        ("Below 95 %", {}, Now("Under 95 %"), "Under 95 %"),
        ("%(a)s to %(b)s", {"a": "1", "b": "2"}, Now("%(a)s from %(b)s", {"a": "b", "b": "a"}), "2 from 1"),
        ("Is %(a)s", {"a": "shown", "b": "spare"}, Now("Was %(b)s", {"a": "b"}), "Was shown"),
    ],
)
def test_placeholders_may_be_dropped_or_renamed(monkeypatch, former, params, now, expected):
    monkeypatch.setitem(REWORDED, former, now)
    assert Message.from_json({"template": former, "params": params}) == expected


def test_an_old_notice_keeps_its_chinese_and_its_row(reworded, client, technician):
    Notice.objects.create(user=technician, key="step:1", message=STORED, path="/")
    client.force_login(technician)

    page = client.get("/notices/", headers={"Accept-Language": "zh-hans"}).text

    assert "记录 JL2026-00007 已被退回：复测" in page
    assert Notice.objects.get().message == STORED
