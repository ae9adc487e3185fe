"""A process with access to a laboratory's data, which prepares records and audits the outcome.

It reads a call from each line of its input and answers on a line, so that Django starts only once.
"""

import inspect
import io
import json
import sys

import django

django.setup()

from django.core.files.storage import default_storage
from django.core.management import call_command
from django.db import connection, transaction

from certificates.issuing.models import Certificate, Reservation
from certificates.records import evaluating, starting, submitting
from certificates.records.models import Step, TrailEntry
from lims.accounts.models import User
from lims.customers.models import Instrument
from lims.jobs import broker
from lims.jobs.api import Job, enqueue
from lims.signin.tokens import create_token
from tests.fixtures import laboratory, records


def found():
    """The other tests' laboratory. Returns an API token for each of its staff."""
    made = {"db": None}
    staff = ["technician", "reviewer", "signatory", "manager"]
    for name in ["laboratory", *staff, "customer", "logger_model", "instrument", "thermometer", "bath"]:
        fixture = inspect.unwrap(getattr(laboratory, name))
        made[name] = fixture(*(made[needed] for needed in inspect.signature(fixture).parameters))
    records.give_password(made["signatory"])
    return {name: create_token(user=made[name], name="faults") for name in staff}


@transaction.atomic
def prepare(state):
    """A record of the mercury case, as a `draft` or `checked`."""
    technician, reviewer = (User.objects.get(username=name) for name in ("technician", "reviewer"))
    record = starting.start_record(by=technician, instrument=Instrument.objects.get(), fresh=True)
    records.type_into(record, technician, records.mercury_cells())
    if state == "draft":
        return {"id": record.pk}
    evaluating.request_evaluation(by=technician, record=record)
    evaluating.evaluate_record(record_id=record.pk, version=record.version)
    record = records.check(submitting.submit_record(by=technician, record=record, version=record.version), reviewer)
    return {"id": record.pk, "snapshot": record.submission.sha256}


def start_trials():
    enqueue("faults.trials", subject="budget:1")


def deliver(times):
    return all(broker.wake("default") for _ in range(times))


def unfinished_jobs():
    return list(map(str, Job.objects.unfinished()))


def last_job(record):
    job = Job.objects.latest_for(f"record:{record}")
    return {"state": job.state, "attempts": job.attempts}


def stray_files():
    """In the certificates' folder, half-written ones included, and named by no certificate."""
    named = {name for certificate in Certificate.objects.all() for name in certificate.stored_files}
    return sorted(
        {f"certificate/{path.name}" for path in (default_storage.base_location / "certificate").glob("*")} - named
    )


def audit():
    def steps(step):
        return sorted(TrailEntry.objects.filter(step=step).values_list("record", flat=True))

    call_command("verify", stdout=(verdict := io.StringIO()))
    return {
        "approved": steps(Step.APPROVED),
        "issued": steps(Step.ISSUED),
        "certified": sorted(Certificate.objects.values_list("record", flat=True)),
        "numbers": sorted(Certificate.objects.values_list("number", flat=True)),
        "reserved": Reservation.objects.count(),
        "verdict": verdict.getvalue(),
    }


for line in sys.stdin:
    name, *arguments = json.loads(line)
    try:
        answer = {"value": globals()[name](*arguments)}
    except Exception as error:
        answer = {"error": f"{name}: {error!r}"}
    connection.close()
    print(json.dumps(answer), flush=True)
