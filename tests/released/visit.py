"""A day's work in a restored laboratory. `make` keeps what a release gives at each step, and the tests compare.

The steps run in order, in one process, and each finds the laboratory as the one before left it.
"""

import io
import json
import traceback
from datetime import datetime, timedelta
from pathlib import Path

from django.apps import apps
from django.core import mail
from django.core.management import call_command
from django.test import Client, override_settings

from . import answers, internals
from .laboratory import REVOKED_TOKEN, TOKEN, Staff, blank_pages, clock_set_to, rows

DOCUMENTS = ("records.Record", "workbench.Budget", "methods.Method", "cmc.ScopeVersion", "cmc.Evaluation")
WORK_IN_HAND = ("runs.BathRun", "runs.Export", "imports.Upload", "integrity.Verification")
TEST_SETTINGS = {
    "EMAIL_BACKEND": "django.core.mail.backends.locmem.EmailBackend",
    "PASSWORD_HASHERS": ["django.contrib.auth.hashers.MD5PasswordHasher"],
}


def records_in(*states):
    return list(rows("records.Record").filter(state__in=states).values_list("pk", flat=True))


def outcome(staff, records):
    """These records as they now are, with what was printed for those that are issued."""
    return {
        "records": {str(pk): answers.changed_record(staff.reviewer, pk) for pk in records},
        "printed": answers.newly_printed(rows("issuing.Certificate").filter(record__in=records)),
    }


def tables(staff):
    """Each table's row count."""
    return {model._meta.db_table: model._base_manager.count() for model in apps.get_models(include_auto_created=True)}


def pages(staff):
    """The status of every stored document's page."""
    addresses = [row.get_absolute_url() for label in DOCUMENTS + WORK_IN_HAND for row in rows(label)]
    return {address: staff.manager.browser.get(address).status_code for address in [*addresses, "/notices/"]}


def opened(staff):
    """What is stored, before anybody has changed anything."""
    return {
        "registers": answers.registers(staff.manager),
        "records": {str(row.pk): answers.stored_record(staff.reviewer, row.pk) for row in rows("records.Record")},
        "printed": answers.printed(rows("issuing.Certificate")),
        "histories": answers.histories(staff.reviewer),
        "messages": answers.stored_messages(),
    }


def tokens(staff):
    program = Client(SERVER_NAME="localhost")
    statuses = {}
    for name, token in (("valid", TOKEN), ("revoked", REVOKED_TOKEN)):
        statuses[name] = program.get("/api/v1/records/", headers={"Authorization": f"Token {token}"}).status_code
    return statuses


def jobs(staff):
    """Run what was left in the queues, and try again the issue that had failed."""
    waiting = list(rows("jobs.Job").filter(state="queued").values_list("pk", flat=True))
    concerned = records_in("evaluating", "issuing") + list(rows("runs.Logger").values_list("record", flat=True))
    internals.run_waiting_jobs()
    for pk in records_in("issuing"):
        staff.signatory.post(f"records/{pk}/retry/")
    internals.run_waiting_jobs()

    ended = {}
    for job in rows("jobs.Job").filter(pk__in=waiting):
        ended[str(job.pk)] = {"kind": job.kind, "queue": job.queue, "state": job.state, "failure": job.error}
    swept = {str(row.pk): staff.manager.get(f"cmc/evaluations/{row.pk}/") for row in rows("cmc.Evaluation")}
    mailed = sorted({address for message in mail.outbox for address in message.to})
    return {"ended": ended, "swept": swept, "mailed": mailed} | outcome(staff, concerned)


def reviewed(staff):
    """Issue the records that the release left under review."""
    records = records_in("submitted", "checked")
    for pk in records:
        staff.issue(pk)
    return outcome(staff, records)


def drafts(staff):
    """Evaluate every draft, and submit those that are complete."""
    records = records_in("draft", "evaluated")
    statuses = {str(pk): staff.submit(pk).status_code for pk in records}
    return {"statuses": statuses} | outcome(staff, records)


def recalibrated(staff):
    """Issue those of the drafts whose instruments have a certificate of the release."""
    certified = rows("issuing.Certificate").values("instrument")
    records = list(rows("records.Record").filter(state="submitted", instrument__in=certified))
    for record in records:
        staff.issue(record.pk)
    histories = {str(each.instrument_id): answers.history(staff.reviewer, each.instrument_id) for each in records}
    return {"histories": histories} | outcome(staff, [record.pk for record in records])


def amended(staff):
    """Correct a reading on the oldest certificate of a logger that is still in force."""
    original = rows("issuing.Certificate").filter(procedure="jjf-1366", withdrawal=None).first()
    draft = staff.signatory.post(f"certificates/{original.pk}/amend/", reason="读数誊写有误")
    pk = draft["id"]
    reading = next(cell for cell in draft["cells"] if ".readings." in cell["path"])
    corrected = {reading["path"]: f"{float(reading['value']) + 0.2:.1f}"}
    staff.technician.post(f"records/{pk}/cells/", version=draft["version"], cells=corrected, reason="按原始记录更正")
    assert staff.submit(pk).status_code == 200
    staff.issue(pk)

    found = outcome(staff, [pk])
    found["original"] = staff.reviewer.get(f"certificates/{original.pk}/")
    found["history"] = answers.history(staff.reviewer, original.instrument_id)
    return found


def follow_ups(staff):
    """Start the next record of an instrument of each procedure."""
    latest = {certificate.procedure: certificate for certificate in rows("issuing.Certificate").filter(withdrawal=None)}
    started = {}
    for procedure, certificate in latest.items():
        draft = staff.technician.post("records/", instrument=certificate.instrument_id)
        started[procedure] = {
            "previous": staff.record(certificate.record_id)["sheet"],
            "record": answers.changed_record(staff.reviewer, draft["id"]),
        }
    return started


def relabelled(staff):
    """Publish a method with one letter of its table's label changed, and calibrate a gauge that has since drifted."""
    method = staff.manager.get("methods/pressure-gauge/")
    method["draft"]["tables"][0]["label"] = {"zh": "压强", "en": "Pressures"}
    method = staff.manager.put("methods/pressure-gauge/", draft=method["draft"], version=method["version"])
    staff.manager.post("methods/pressure-gauge/publish/", version=method["version"])

    old = rows("issuing.Certificate").get(procedure="pressure-gauge")
    draft = staff.technician.post("records/", instrument=old.instrument_id)
    sheet = staff.record(old.record_id)["sheet"]
    sheet["calibrated_on"] = draft["sheet"]["calibrated_on"]
    at_20 = sheet["tables"]["pressure"][0]
    at_20["cells"] = dict.fromkeys(at_20["cells"], "20.20")
    staff.technician.put(f"records/{draft['id']}/sheet/", sheet=sheet, version=draft["version"])
    assert staff.submit(draft["id"]).status_code == 200
    advice = staff.record(draft["id"])["advice"]
    staff.issue(draft["id"])
    return {"old": old.number, "advice": advice, "history": answers.history(staff.reviewer, old.instrument_id)}


def templates(staff):
    """The budget templates that come with the software, and those with which the latest records were submitted."""
    used = {}
    for submission in rows("records.Submission"):
        for slug, template in json.loads(submission.content)["bench"]["templates"].items():
            used[slug] = template["document"]
    return {"shipped": internals.shipped_templates(), "used": used}


def verified(staff):
    said = io.StringIO()
    call_command("verify", stdout=said)
    return {"said": said.getvalue()}


STEPS = {
    "demo": [tables, pages, opened, reviewed, drafts, amended, follow_ups, relabelled, verified],
    "at-work": [tables, pages, opened, tokens, jobs, reviewed, drafts, recalibrated, templates, follow_ups, verified],
}


def visit(backup, made_at, target):
    """Take the steps for this backup, an hour after it was made, and write what each gave to the file `target`."""
    found = {}
    moment = datetime.fromisoformat(made_at) + timedelta(hours=1)
    with clock_set_to(moment), override_settings(**TEST_SETTINGS), blank_pages():
        mail.outbox = []
        staff = Staff()
        # A backup that is kept here holds no private key.
        staff.replace_key()
        for step in STEPS[backup]:
            try:
                found[step.__name__] = step(staff)
            except Exception:
                # Its own test fails with this, and the other steps still have their say.
                found[step.__name__] = {"crash": traceback.format_exc()}
    Path(target).write_text(json.dumps(found), "utf-8")
