"""Thirty people typing, checking and approving at once, against `lims serve`."""

import re
import secrets
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from statistics import quantiles

from django.contrib.auth.hashers import make_password
from django.db import transaction

from benchmarks import laboratory
from benchmarks.measuring import Options, Row, duration, insist
from benchmarks.processes import installed
from benchmarks.visitors import Reviewer, Tally, Technician, Visitor
from certificates.demo import loggers
from certificates.issuing.models import Certificate
from certificates.records.models import Correction, Record
from lims.accounts.models import Authorisation, User
from lims.core.roles import Role
from lims.jobs.api import Job

STAFF = {Role.TECHNICIAN: 24, Role.REVIEWER: 3, Role.SIGNATORY: 3}
# More than anybody gets through.
LOGGERS_EACH = 5


@dataclass(frozen=True)
class Workload:
    # Usernames by id.
    people: dict[Role, dict[int, str]]
    # The cells to type, by instrument.
    loggers: dict[int, dict[str, str]]
    shared_record: int


def run(options: Options) -> Iterator[Row]:
    seconds, password = 70 if options.quick else 120, secrets.token_urlsafe()
    for database in options.databases:
        with installed(options, database) as (installation, process):
            workload = process.call(_prepare, password)
            tally, errors = _visit(installation.serve().url, workload, password, seconds)
            process.call(laboratory.wait_for_certificates)
            installation.stop()
            errors += re.findall(r"^.* (?:ERROR|CRITICAL) .*$", installation.output, re.MULTILINE)
            errors += process.call(_failed_attempts)
            lost = process.call(_lost, dict(tally.cells), tally.corrections, tally.approved)
            process.call(laboratory.verify)
        for line in errors + lost:
            print(line, file=sys.stderr)
        insist(errors or tally.approved, "No record got as far as approval.")
        requests, cells = sum(map(len, tally.seconds.values())), sum(map(len, tally.cells.values()))
        cuts = quantiles(tally.seconds["save"], n=20)
        done = f"{requests:,} requests, {cells:,} cells, {len(tally.approved)} certificates"
        measured = f"{done}; a save {duration(cuts[9])}, 95 % within {duration(cuts[18])}"
        outcome = f"{len(errors)} errors, {len(lost)} lost"
        work = f"{sum(STAFF.values())} people for {seconds} s, {database}"
        yield Row(work, measured, "", outcome, "no error, nothing lost", not (errors or lost))


def _visit(url: str, workload: Workload, password: str, seconds: float) -> tuple[Tally, list[str]]:
    tally, over = Tally(), threading.Event()
    visitors: dict[str, Visitor] = {}
    tasks: list[Callable[[], None]] = []
    instruments = list(workload.loggers.items())
    readings = [path for path in instruments[0][1] if ".readings." in path]
    for role, people in workload.people.items():
        for turn, (pk, username) in enumerate(people.items()):
            if role == Role.TECHNICIAN:
                visitors[username] = technician = Technician(url, pk, tally, over)
                own = dict(instruments[turn :: len(people)])
                tasks.append(partial(technician.work, own, workload.shared_record, readings[turn]))
            else:
                visitors[username] = reviewer = Reviewer(url, pk, tally, over)
                tasks.append(partial(reviewer.work, "check" if role == Role.REVIEWER else "approve", turn, len(people)))
    with ThreadPoolExecutor(len(tasks)) as pool:
        try:
            list(pool.map(lambda username: visitors[username].sign_in(username, password), visitors))
            running = [pool.submit(task) for task in tasks]
            over.wait(seconds)
        finally:
            over.set()
    return tally, [repr(error) for task in running if (error := task.exception())]


@transaction.atomic
def _prepare(password: str) -> Workload:
    first, *instruments = laboratory.receive_loggers(1 + STAFF[Role.TECHNICIAN] * LOGGERS_EACH)
    shared, hashed = laboratory.laboratory().start(first), make_password(password)
    cells = {each.pk: loggers.readings(shared, offsets=[each.pk % 40 / 100 - 0.1]) for each in instruments}
    people: dict[Role, dict[int, str]] = {role: {} for role in STAFF}
    for role, count in STAFF.items():
        for username in (f"{role}{number}" for number in range(count)):
            user = User.objects.create(username=username, name=username, roles=[role.value], password=hashed)
            Authorisation.objects.create(user=user, role=role)
            people[role][user.pk] = username
    return Workload(people, cells, shared.pk)


def _failed_attempts() -> list[str]:
    jobs = Job.objects.filter(attempts__gt=1) | Job.objects.filter(state=Job.State.FAILED)
    return [f"{job} had {job.attempts} attempts. {job.error}" for job in jobs]


def _lost(cells: dict[int, dict[str, str]], corrections: list[tuple[int, str, str]], approved: list[int]) -> list[str]:
    """Whatever was acknowledged and is not in the database."""
    texts = {record.pk: record.sheet.texts() for record in Record.objects.all()}
    kept = set(Correction.objects.values_list("record", "path", "old"))
    certified = set(Certificate.objects.values_list("record", flat=True))
    typed = [(pk, path, text) for pk, each in cells.items() for path, text in each.items()]
    return [
        *(f"Record {pk} lacks {text} in {path}." for pk, path, text in typed if texts[pk].get(path) != text),
        *(f"The earlier value {each} was not kept." for each in corrections if each not in kept),
        *(f"Record {pk} was approved and has no certificate." for pk in approved if pk not in certified),
    ]
