"""Whether this version of the software still makes the same of an issued record."""

from collections.abc import Iterator

from certificates.procedures import printed
from certificates.procedures.printed import Part
from certificates.procedures.snapshot import Snapshot
from lims.core.messages import Message

# One changed formula moves every mean of a large record. Some show the change as well as all would.
MOST_WORKED_FIGURES = 10


def differences(snapshot: Snapshot) -> Iterator[Message]:
    """Every outcome, verdict, worked figure and finding that this version would report otherwise."""
    worked_figures = 0
    for item, then, now in printed.differences(snapshot, snapshot.evaluated_again(), printed.CALCULATED):
        if item.part == Part.WORKED:
            if not then:
                continue  # A later version may work out more than the documents printed.
            worked_figures += 1
            if worked_figures > MOST_WORKED_FIGURES:
                continue
        yield Message(
            "%(where)s: version %(version)s reported %(then)s, and this version reports %(now)s.",
            where=item.label,
            version=snapshot.software,
            then=then or "—",
            now=now or "—",
        )
    if worked_figures > MOST_WORKED_FIGURES:
        yield Message("In all, %(count)s worked figures differ.", count=worked_figures)
