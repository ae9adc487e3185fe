"""Lists, search, the portal and autosave with 100,000 certificates, against the same with 10,000."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cache, partial
from itertools import count
from typing import NamedTuple

from django.conf import settings
from django.test import Client

from benchmarks import filling, laboratory
from benchmarks.measuring import Options, Row, duration, fastest, insist, seconds_for, speed_ratio
from benchmarks.processes import installed
from certificates.records.models import Record, State
from lims.accounts.models import User

MOST_SLOWER = 1.5
# "About 100 ms."
MOST_SECONDS = 0.125


class Visit(NamedTuple):
    path: str
    # Text that the page must show.
    shows: str
    user: str = "technician"


AUTOSAVE = Visit("autosave", '"conflicts": {}')
GROUPS = {
    "lists": [
        Visit("/", "JL"),
        Visit("/", "JL", "signatory"),
        Visit("/certificates/", "JZ-"),
        Visit("/certificates/?page=10", "JZ-"),
        Visit("/certificates/?status=valid&procedure=jjf-1366", "JZ-"),
        Visit("/certificates/?sort=-calibrated_on", "JZ-"),
        Visit("/records/", "JL-"),
        Visit("/records/?queue=review", "JL", "signatory"),
        Visit("/records/new/", "B"),
        Visit("/instruments/", "SB-"),
        Visit("/orders/", "WT-"),
        Visit("/orders/?stage=open", "WT"),
        Visit("/orders/instruments/", "B"),
        Visit("/recalls/", "SB-"),
        Visit("/customers/", "号冷链"),
    ],
    "search": [
        Visit("/search/?q=JZ-000007", "S1055433"),
        Visit("/search/?q=055433", "S1055433"),
        Visit("/certificates/?q=055433", "JZ-000007"),
        Visit("/certificates/?q=第000001号", "第000001号"),
        Visit("/certificates/?q=TL-2", "JZ-"),
        Visit("/certificates/?q=冷链+055433", "JZ-000007"),
        Visit("/records/?q=055433", "JL-000007"),
        Visit("/instruments/?q=055433", "SB-000007"),
        Visit("/orders/?q=055433", "WT-000001"),
    ],
    "portal": [
        Visit("/portal/", "JZ-", "customer"),
        Visit("/portal/certificates/", "JZ-", "customer"),
        Visit("/portal/certificates/?q=055433", "JZ-000007", "customer"),
        Visit("/portal/search/?q=055433", "JZ-000007", "customer"),
        Visit("/portal/instruments/", "SB-", "customer"),
        Visit("/portal/orders/", "WT-", "customer"),
    ],
    "autosave": [AUTOSAVE],
}

_saves = count()


def run(options: Options) -> Iterator[Row]:
    small, large = (4_000, 40_000) if options.quick else (10_000, 100_000)
    for database in options.databases:
        with ExitStack() as stack:
            processes = {str(size): stack.enter_context(installed(options, database))[1] for size in (small, large)}
            for prepared in [process.submit(_prepare, int(size)) for size, process in processes.items()]:
                prepared.result()
            for group, visits in GROUPS.items():
                found = []
                for visit in visits:
                    timers = {size: partial(process.call, _time, visit) for size, process in processes.items()}
                    before, after = fastest(3 if options.quick else 7, timers).values()
                    print(f"{database} {visit.path} {duration(before)} → {duration(after)}", file=sys.stderr)
                    found.append((before, after))
                yield _row(f"{group} with {large:,} certificates, {database}", f"with {small:,}", found)


def _row(work: str, baseline: str, found: list[tuple[float, float]]) -> Row:
    """A group is as good as its worst page."""
    before, after = max(found, key=lambda pair: pair[1] / pair[0])
    slowest_before, slowest = map(max, zip(*found, strict=True))
    holds = after <= MOST_SLOWER * before and slowest <= MOST_SECONDS
    measured = f"slowest of {len(found)}: {duration(slowest)}" if found[1:] else duration(slowest)
    figures = (
        measured,
        f"{baseline}: {duration(slowest_before)}",
        "at worst " * len(found[1:2]) + speed_ratio(after, before),
    )
    return Row(work, *figures, f"at most {MOST_SLOWER} × slower, about 100 ms", holds)


def _prepare(certificates: int) -> None:
    settings.ALLOWED_HOSTS = ["testserver"]
    filling.fill(certificates)
    User.objects.filter(username="customer").update(customer=filling.FIRST + 1)
    for instrument, state in zip(laboratory.receive_loggers(3), (State.CHECKED, State.DRAFT), strict=False):
        laboratory.calibrate(instrument, state)


@cache
def _client(username: str) -> Client:
    client = Client()
    client.force_login(User.objects.get(username=username))
    return client


def _time(visit: Visit) -> float:
    client = _client(visit.user)
    send = _autosave(client) if visit == AUTOSAVE else partial(client.get, visit.path, follow=True)
    answers = []
    seconds = seconds_for(lambda: answers.append(send()))
    insist(answers[0].status_code == 200 and visit.shows in answers[0].text, f"{visit.path} lacks {visit.shows}.")
    return seconds


def _autosave(client: Client) -> partial:
    """Correcting one reading of a complete record."""
    record, path = Record.objects.get(state=State.DRAFT), "runs.r1.points.p3.readings.c1.0"
    send = partial(client.post, f"/records/{record.pk}/exchange/", content_type="application/json")
    page = send({"user": record.created_by_id}).json()
    change = {"value": f"20.{next(_saves) % 2 + 3}", "base": page["texts"][path]}
    return partial(send, {"user": record.created_by_id, "shape": page["shape"], "changes": {path: change}})
