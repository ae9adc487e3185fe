"""What the registers have come to say about a record since its snapshot was frozen."""

from collections.abc import Iterator
from typing import NamedTuple

from certificates.procedures import printed
from certificates.procedures.bench import Bench, Standard
from certificates.procedures.findings import Level
from certificates.procedures.printed import Part
from certificates.procedures.snapshot import Snapshot
from certificates.records import benches
from certificates.records.models import IN_REVIEW, Record, State
from lims.core.messages import Message

# What the laboratory may revise without its earlier results becoming wrong. The snapshot says which it used.
CHOICES = ("templates", "studies", "published_digits")


class Changes(NamedTuple):
    # The certificate would state what the laboratory now knows to be wrong.
    obstacles: list[Message]
    # For the reviewer to judge.
    notes: list[Message]


def changes_since(record: Record) -> Changes:
    """What has changed under a record that waits for its certificate. Any other record has no changes."""
    snapshot = record.frozen
    if snapshot is None or record.state not in (*IN_REVIEW, State.ISSUING):
        return Changes([], [])
    now = benches.gather_bench(record, snapshot.sheet)
    notes = list(_notes(snapshot, now))

    obstacles = list(_of_standards(snapshot.bench, now))
    if _segments(snapshot.bench) != _segments(now):
        obstacles.append(Message("The accredited scope for that date has changed."))
    if not obstacles and now.order.conformity_rule != snapshot.bench.order.conformity_rule:
        obstacles.append(Message("The order's decision rule has changed."))

    # Any other change matters only if the record would come out otherwise.
    kept_choices = {name: getattr(snapshot.bench, name) for name in CHOICES}
    bench = now.model_copy(update=kept_choices)
    if not obstacles and bench != snapshot.bench:
        fresh = snapshot.evaluated_again(bench)
        obstacles += _first_difference(snapshot, fresh)
        notes += _of_verdict(snapshot, fresh)
    return Changes(obstacles, notes)


def _segments(bench: Bench) -> object:
    return bench.scope.segments if bench.scope else None


def _cited(standard: Standard) -> object:
    return standard.certificate and standard.certificate.model_dump(include={"number", "issuer", "valid_until"})


def _of_standards(then: Bench, now: Bench) -> Iterator[Message]:
    present = {standard.id: standard for standard in now.standards}
    for used in then.standards:
        standard = present.get(used.id)
        if not (standard and standard.in_service and standard.certificate):
            yield Message(
                "The register now says that %(name)s could not be used on the date of calibration.", name=used.label
            )
        elif _cited(standard) != _cited(used):
            yield Message("The register now cites another certificate of %(name)s for that date.", name=used.label)


def _first_difference(snapshot: Snapshot, fresh: Snapshot) -> list[Message]:
    """One reason is enough to return the record: a new error or departure, or else an outcome that prints otherwise."""
    for item, _then, finding in printed.differences(snapshot, fresh, [Part.FINDING]):
        if finding and item.level in (Level.ERROR, Level.DEPARTURE):
            return [Message("With the registers as they are now: %(finding)s", finding=finding)]
    differing = printed.differences(snapshot, fresh, [Part.OUTCOME])
    if differing:
        return [Message("The registers now give other results, first for %(where)s.", where=differing[0].item.label)]
    return []


def _of_verdict(snapshot: Snapshot, fresh: Snapshot) -> Iterator[Message]:
    """The verdict on the record is not printed, so a change in it alone bars nothing."""
    if fresh.verdict != snapshot.verdict:
        verdict = fresh.verdict.label if fresh.verdict else "—"
        yield Message(
            "With the registers as they are now, the verdict on the record would be: %(verdict)s", verdict=verdict
        )


def _notes(snapshot: Snapshot, now: Bench) -> Iterator[Message]:
    then = snapshot.bench
    if (then.customer, then.instrument) != (now.customer, now.instrument):
        yield Message("The customer or the instrument has been edited since. The certificate prints the earlier entry.")
    for slug in sorted({result.template for result in snapshot.results} & now.templates.keys()):
        if (version := then.templates[slug].version) != now.templates[slug].version:
            yield Message(
                "These results come from version %(version)s of the template %(name)s, which has since been revised.",
                version=version,
                name=slug,
            )
