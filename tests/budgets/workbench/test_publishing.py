"""A manager drafts, tries and publishes a procedure's template."""

import copy

import pytest
from django.urls import reverse

from budgets import engine
from budgets.workbench import publishing
from budgets.workbench.shelves import offered_templates
from certificates.records.benches import gather_bench
from lims.core.errors import Refused, StaleEdit

SLUG = "jjf-1366-mercury"


@pytest.fixture
def offered():
    return offered_templates()[SLUG]


def draft(offered, **changes):
    return copy.deepcopy(dict(offered.shipped.document)) | changes


def post(client, manager, route, **data):
    client.force_login(manager)
    client.cookies["django_language"] = "en"
    return client.post(
        reverse(f"workbench:template-{route}", args=[SLUG]), data, content_type="application/json"
    ).json()


def test_every_shipped_template_passes_the_checks_on_a_draft():
    results = [publishing.check_template(each.shipped, draft(each)) for each in offered_templates().values()]
    assert len(results) >= 2
    assert all(result.U > 0 for result in results)


def test_a_new_version_is_in_force_and_a_submitted_record_keeps_its_own(offered, manager, submitted):
    document = draft(offered, coverage={"k": 3})
    publishing.publish_template(by=manager, offered=offered, document=document, note="k = 3", version=1)
    assert gather_bench(submitted, submitted.sheet).templates[SLUG].document == document
    submitted.refresh_from_db()
    assert (submitted.frozen.bench.templates[SLUG].version, submitted.frozen.results[0].k) == (1, 2)
    with pytest.raises(StaleEdit):
        publishing.publish_template(by=manager, offered=offered, document=draft(offered), note="back", version=1)


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"coverage": {"k": "{factor}"}}, "coverage.k"),
        ({"unit": "mK"}, "unit"),
        ({"model": "δti - unknown"}, "model"),
        ({"monte_carlo": {}}, "monte_carlo"),
        ({"model": "0*δti"}, "inputs"),
    ],
)
def test_a_template_that_records_could_not_use_is_refused(offered, manager, changes, path):
    with pytest.raises(engine.BudgetError) as refusal:
        publishing.publish_template(
            by=manager, offered=offered, document=draft(offered, **changes), note="x", version=1
        )
    assert refusal.value.errors[0].path == path
    assert publishing.in_force(offered).version == 1


@pytest.mark.parametrize(
    ("changes", "note", "why"), [({}, "x", "Nothing has changed"), ({"order": 2}, " ", "Say what")]
)
def test_a_version_needs_a_change_and_a_note(offered, manager, changes, note, why):
    with pytest.raises(Refused, match=why):
        publishing.publish_template(
            by=manager, offered=offered, document=draft(offered, **changes), note=note, version=1
        )


def test_the_repeatability_keeps_the_name_that_the_procedure_finds_it_by(offered):
    document = draft(offered, larger_of=[])
    document["inputs"][0]["components"][0]["id"] = "scatter"
    with pytest.raises(engine.BudgetError, match="“rep”"):
        publishing.check_template(offered.shipped, document)


def test_the_preview_warns_when_the_measured_value_moves(client, manager, offered):
    warning = "changes the measured value itself"
    assert warning in post(client, manager, "preview", document=draft(offered, model="δti + td"))["html"]
    html = post(client, manager, "preview", document=draft(offered, coverage={"k": 3}))["html"]
    assert warning not in html
    # JJF 1366 appendix C has u_c = 0.0375 ℃.
    assert ("= 0.08 ℃" in html, "= 0.12 ℃" in html) == (True, True)


def test_a_draft_is_tried_on_a_record_that_uses_the_template(client, manager, offered, submitted):
    assert [pk for pk, _ in offered.shelf.records(manager, SLUG)] == [submitted.pk]
    assert offered.shelf.records(manager, "jjf-1366-sprt") == []
    html = post(client, manager, "trial", document=draft(offered, coverage={"k": 3}), record=submitted.pk)["html"]
    assert html.count("<i>k</i> = 2") == html.count("<i>k</i> = 3") == len(submitted.frozen.results)
