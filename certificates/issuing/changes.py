"""What an amendment changes, for its reviewer and for the new certificate."""

from typing import NamedTuple

from certificates.procedures import printed
from certificates.procedures.cells import Purpose
from certificates.procedures.printed import Part
from certificates.procedures.result_statements import written_out
from certificates.procedures.snapshot import Snapshot
from lims.core.messages import Message
from lims.core.text.symbols import as_text

MOST_RESULTS_NAMED = 10
# Means, findings and the like follow from these, so naming them would say nothing more.
COMPARED = (*printed.GIVEN, Part.OUTCOME)
# Cells that a customer would not find under their own label.
_IN_THE_RAW_RECORD = (Purpose.READING, Purpose.DETAIL)


class Change(NamedTuple):
    label: str
    old: str
    new: str


def changes_between(old: Snapshot, new: Snapshot) -> list[Change]:
    """Whatever differs in the registers' facts, the cells and the outcomes, in the reader's language."""
    changes = []
    for item, was, now in printed.differences(old, new, COMPARED, spell=written_out):
        changes.append(Change(as_text(item.label), as_text(was), as_text(now)))
    return changes


def changed_items(old: Snapshot, new: Snapshot) -> list[Message]:
    """The names of what differs (ISO/IEC 17025 7.8.8.1). What only the raw record shows is named as a whole."""
    names = []
    results = []
    raw_record_differs = False
    for difference in printed.differences(old, new, COMPARED):
        item = difference.item
        if item.part == Part.OUTCOME:
            results.append(Message("Result: %(where)s", where=item.label))
        elif item.part == Part.TEMPLATE or item.purpose in _IN_THE_RAW_RECORD:
            raw_record_differs = True
        elif isinstance(item.label, Message):
            names.append(item.label)
        else:
            names.append(Message("%(name)s", name=item.label))

    if len(results) > MOST_RESULTS_NAMED:
        results = [Message("The results at %(count)s points", count=len(results))]
    names += results
    if raw_record_differs:
        names.append(Message("Entries in the raw record"))
    return names
