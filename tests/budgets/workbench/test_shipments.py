"""A later release corrects a template that the laboratory has used."""

import json
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command
from django.db import connection
from django.urls import reverse

from budgets.workbench import publishing, shipments
from budgets.workbench.comparing import same_document
from budgets.workbench.models import BudgetTemplate, Shipment
from budgets.workbench.shelves import offered_templates
from certificates.records.register_changes import changes_since
from certificates.records.submitting import snapshot_of
from lims import __version__
from lims.core.errors import Refused, StaleEdit
from lims.core.messages import Message
from tests.fixtures.budgets import MERCURY, publish_own
from tests.fixtures.records import evaluate
from tests.services.installation import Installation

RELEASED = Path(__file__).parents[2] / "released"
PAGE = reverse("workbench:template", args=[MERCURY])
DECIDE = reverse("workbench:template-correction", args=[MERCURY])
WHY = "The coverage factor was too small."


def in_force():
    return publishing.in_force(offered_templates()[MERCURY])


def coverages():
    """Of each version, the oldest first."""
    return [row.document["coverage"] for row in BudgetTemplate.objects.filter(slug=MERCURY).order_by("version")]


def told(user):
    return [Message.from_json(notice.message) for notice in user.notices.filter(key__startswith="template:")]


@pytest.fixture
def used(db):
    return in_force()


@pytest.fixture
def desk(client, manager):
    client.force_login(manager)
    client.cookies["django_language"] = "en"
    return client


def test_an_unedited_template_is_corrected_once_and_the_managers_are_told(used, ship, manager, technician, desk):
    ship(WHY, coverage={"k": 3})
    for _ in range(2):
        call_command("migrate", verbosity=0)

    assert coverages() == [{"k": 2}, {"k": 3}]
    [notice] = told(manager)
    assert f"Software version {__version__} corrected" in notice
    assert "as version 2" in notice
    assert told(technician) == []
    for address in (PAGE, reverse("workbench:templates")):
        page = desk.get(address).text
        assert f"Shipped with software version {__version__}" in page
        assert WHY in page
    assert "Corrections to budget templates" not in desk.get("/").text


def test_a_draft_is_evaluated_again_with_the_correction_even_without_an_upgrade(filled, technician, ship):
    assert snapshot_of(evaluate(filled, technician)).results[0].k == 2
    ship(WHY, coverage={"k": 3})
    assert snapshot_of(filled) is None
    assert snapshot_of(evaluate(filled, technician)).results[0].k == 3


def test_a_record_under_review_keeps_its_snapshot_and_gets_a_note(submitted, ship):
    content = submitted.submission.content
    ship(WHY, coverage={"k": 3})
    changes = changes_since(submitted)
    assert changes.obstacles == []
    assert changes.notes == [
        f"These results come from version 1 of the template {MERCURY}, which has since been revised."
    ]
    assert submitted.submissions.get().content == content


def test_a_new_laboratory_starts_with_the_corrected_template(ship, manager):
    ship(WHY, coverage={"k": 3})
    call_command("migrate", verbosity=0)
    assert not BudgetTemplate.objects.exists()
    assert (in_force().version, coverages(), told(manager)) == (1, [{"k": 3}], [])

    ship("Later.", coverage={"k": 4})
    assert [each["template"] for each in in_force().shipment.corrections] == ["Later."]


def test_skipped_releases_come_as_one_version_with_all_their_corrections(used, ship):
    ship("First.", coverage={"k": 3})
    ship("Second.", coverage={"k": 4})
    assert [each["template"] for each in in_force().shipment.corrections] == ["First.", "Second."]
    assert coverages() == [{"k": 2}, {"k": 4}]


@pytest.mark.parametrize("why", [WHY, ""], ids=["listed", "unlisted"])
def test_a_process_of_the_earlier_release_does_not_undo_the_correction(used, ship, why):
    earlier = offered_templates()[MERCURY].shipped
    later = ship(why, coverage={"k": 3})
    versions = [shipments.version_in_force(MERCURY, each).version for each in (later, earlier, later, earlier)]
    assert versions == [2, 2, 2, 2]


def test_a_correction_may_take_back_an_earlier_one(used, ship):
    for why, k in ((WHY, 3), ("It was right after all.", 2)):
        ship(why, coverage={"k": k})
        in_force()
    assert coverages() == [{"k": 2}, {"k": 3}, {"k": 2}]


def test_another_spelling_is_no_correction(used, ship, manager):
    ship("", coverage={"k": "2", "p": None}, format=1, correlations=[])
    assert (in_force().version, told(manager)) == (1, [])
    assert not same_document({"value": "0.10"}, {"value": "0.1"})


def test_a_manager_who_goes_back_is_not_overruled(used, ship, manager):
    ship(WHY, coverage={"k": 3})
    publish_own(manager, coverage={"k": 2})
    call_command("migrate", verbosity=0)
    assert (in_force().version, shipments.undecided()) == (3, [])

    ship("Later.", coverage={"k": 4})
    assert in_force().version == 3
    assert [shipment.document["coverage"] for shipment in shipments.undecided()] == [{"k": 4}]


def test_a_laboratory_that_has_made_the_same_correction_is_asked_nothing(ship, manager):
    publish_own(manager, coverage={"k": "3"})
    ship(WHY, coverage={"k": 3})
    assert (in_force().version, told(manager), shipments.undecided()) == (2, [], [])


def test_an_edited_template_stays_until_the_manager_adopts_the_correction(correction_on_offer, manager, desk, ship):
    assert in_force().version == 2
    [notice] = told(manager)
    assert "stays in force until you adopt" in notice
    assert PAGE in desk.get("/").text
    assert "Correction waiting" in desk.get(reverse("workbench:templates")).text
    page = desk.get(PAGE).text
    assert WHY in page
    assert '<del>2</del><span aria-hidden="true">→</span><ins>3</ins>' in page
    assert "<del>0.99</del>" in page

    desk.post(DECIDE, {"decision": "adopt", "shipment": 2, "version": 2})
    assert coverages() == [{"k": 2}, {"p": "0.99"}, {"k": 3}]
    assert in_force().published_by == manager
    assert PAGE not in desk.get("/").text

    ship("Later.", coverage={"k": 4})
    assert in_force().document["coverage"] == {"k": 4}


def test_a_declined_correction_is_recorded_and_can_still_be_adopted(correction_on_offer, manager, desk):
    desk.post(DECIDE, {"decision": "decline", "shipment": 2, "version": 2})
    call_command("migrate", verbosity=0)
    assert (in_force().version, len(told(manager))) == (2, 1)
    assert PAGE not in desk.get("/").text
    assert f"{manager} declined it on" in desk.get(PAGE).text

    assert shipments.adopt_correction(by=manager, slug=MERCURY, shipment=2, version=2).version == 3


def test_the_next_correction_is_offered_with_the_declined_one(correction_on_offer, manager, ship):
    shipments.decline_correction(by=manager, slug=MERCURY, shipment=2, version=2)
    ship("Later.", coverage={"k": 4})
    in_force()
    [offer] = shipments.undecided()
    assert [each["template"] for each in offer.corrections] == [WHY, "Later."]
    with pytest.raises(StaleEdit):
        shipments.adopt_correction(by=manager, slug=MERCURY, shipment=2, version=2)


@pytest.mark.parametrize("decide", [shipments.adopt_correction, shipments.decline_correction])
def test_only_a_manager_decides_and_only_on_what_was_compared(correction_on_offer, manager, technician, decide):
    with pytest.raises(PermissionDenied):
        decide(by=technician, slug=MERCURY, shipment=2, version=2)
    publish_own(manager, coverage={"p": "0.95"})
    with pytest.raises(StaleEdit):
        decide(by=manager, slug=MERCURY, shipment=2, version=2)
    shipments.adopt_correction(by=manager, slug=MERCURY, shipment=2, version=3)
    with pytest.raises(Refused, match="No correction"):
        decide(by=manager, slug=MERCURY, shipment=2, version=4)


@pytest.mark.parametrize(
    ("posted", "status"),
    [({}, 400), ({"decision": "adopt"}, 409), ({"decision": "adopt", "shipment": "x", "version": "9" * 40}, 409)],
)
def test_a_garbled_decision_changes_nothing(correction_on_offer, desk, posted, status):
    assert desk.post(DECIDE, posted).status_code == status
    assert shipments.undecided() == [correction_on_offer]


def test_other_staff_see_the_correction_without_its_buttons(correction_on_offer, client, technician):
    client.force_login(technician)
    page = client.get(PAGE).text
    assert WHY in page
    assert DECIDE not in page


def test_a_draft_can_start_from_the_correction(correction_on_offer, desk):
    edit = reverse("workbench:template-edit", args=[MERCURY])
    assert desk.get(f"{edit}?shipped").context["start"].document["coverage"] == {"k": 3}


def test_the_correction_is_shown_even_if_the_own_version_no_longer_evaluates(used, ship, manager, desk):
    BudgetTemplate.objects.create(slug=MERCURY, version=2, document=used.document | {"model": "gone"})
    ship(WHY, coverage={"k": 3})
    assert "Adopt the correction" in desk.get(PAGE).text


@pytest.mark.django_db(transaction=True)
def test_processes_that_meet_a_correction_together_publish_it_once(used, ship, manager, monkeypatch):
    corrected = ship(WHY, coverage={"k": 3})
    all_have_looked, has_looked = threading.Barrier(3), threading.local()
    is_news = shipments._is_news

    def look_together(*arguments):
        if not hasattr(has_looked, "once"):
            has_looked.once = all_have_looked.wait(120)
        return is_news(*arguments)

    def ask(_):
        try:
            return shipments.version_in_force(MERCURY, corrected).version
        finally:
            connection.close()

    monkeypatch.setattr(shipments, "_is_news", look_together)
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(ask, range(3))) == [2, 2, 2]
    assert (Shipment.objects.count(), len(told(manager))) == (2, 1)


def restore_under_a_corrected_release(backup):
    """Runs in an empty installation."""
    from dataclasses import replace

    from certificates.procedures.catalogue import built_in
    from lims.accounts.models import User

    templates = built_in()["jjf-1366"].templates
    document = {**templates[MERCURY].document, "coverage": {"k": 3}}
    corrections = (*templates[MERCURY].corrections, Message(WHY))
    templates[MERCURY] = replace(templates[MERCURY], document=document, corrections=corrections)
    call_command("restore", backup)
    call_command("verify")
    print(json.dumps([coverages(), told(User.objects.get(username="manager"))]))


def test_a_backup_of_the_first_release_is_corrected_as_it_is_restored(tmp_path):
    call = f"restore_under_a_corrected_release({str(RELEASED / '0.1.0.zip')!r})"
    with Installation(tmp_path) as laboratory:
        printed = laboratory.shell(f"from {__name__} import restore_under_a_corrected_release; {call}")
    versions, notices = json.loads(printed.splitlines()[-1])
    assert "Nothing was altered." in printed
    assert versions == [{"k": 2}, {"k": 3}]
    assert any("mercury thermometer" in notice for notice in notices)


def test_a_template_that_differs_from_the_first_release_says_what_was_corrected():
    with zipfile.ZipFile(RELEASED / "0.1.0.zip") as backup:
        columns = json.loads(backup.read("manifest.json"))["tables"]["workbench_budgettemplate"]["columns"]
        lines = backup.read("tables/workbench_budgettemplate.jsonl").splitlines()
    rows = [dict(zip(columns, json.loads(line), strict=True)) for line in lines]
    released = {row["slug"]: json.loads(row["document"]) for row in rows if row["version"] == 1}

    assert len(released) == 7
    for slug, document in released.items():
        shipped = offered_templates()[slug].shipped
        assert shipped.corrections or same_document(document, shipped.document), f"Add to the corrections of {slug}."
