"""What an amendment changes, for its reviewer and for the new certificate."""

from collections.abc import Iterator
from typing import NamedTuple

from certificates.issuing.printing.statements import point_of, suggested_interval
from certificates.procedures.conformity import RULES, VERDICTS
from certificates.procedures.result_statements import difference_unit
from certificates.procedures.snapshot import Snapshot
from lims.core import numbers
from lims.core.messages import Message
from lims.core.text.symbols import as_text

MOST_RESULTS_NAMED = 10


class Change(NamedTuple):
    label: str
    old: str
    new: str


def changes_between(old: Snapshot, new: Snapshot) -> list[Change]:
    """Whatever differs in the registers' facts, the cells and the results, in the reader's language."""
    return [Change(*map(as_text, change)) for change in _differences(old, new).values()]


def changed_items(old: Snapshot, new: Snapshot) -> list[Message]:
    """The names of what differs (ISO/IEC 17025 7.8.8.1). What only the raw record shows is named as a whole."""
    items, results, in_record = [], [], False
    for key, (label, *_texts) in _differences(old, new).items():
        kind, _, path = key.partition(":")
        name = label if isinstance(label, Message) else Message("%(name)s", name=label)
        if kind == "result":
            results.append(Message("Result: %(where)s", where=name))
        elif kind == "template" or (kind == "cell" and "." in path and not path.startswith(("checks.", "departures."))):
            in_record = True
        else:
            items.append(name)
    if len(results) > MOST_RESULTS_NAMED:
        results = [Message("The results at %(count)s points", count=len(results))]
    return items + results + [Message("Entries in the raw record")] * in_record


def _differences(old: Snapshot, new: Snapshot) -> dict[str, tuple[str, str, str]]:
    """By key: the label, the old text and the new."""
    before, after = ({key: (label, text) for key, label, text in _contents(each)} for each in (old, new))
    found = {}
    for key, (label, _text) in (before | after).items():
        was, now = (side[key][1] if key in side else "" for side in (before, after))
        if as_text(was) != as_text(now):
            found[key] = label, was, now
    return found


def _contents(snapshot: Snapshot) -> Iterator[tuple[str, str, str]]:
    bench, instrument, sheet = snapshot.bench, snapshot.bench.instrument, snapshot.sheet
    for label, text in (
        (Message("Client"), bench.customer.name),
        (Message("Client's address"), bench.customer.address),
        (Message("Name of the item"), instrument.name),
        (Message("Model or type"), instrument.model),
        (Message("Made by"), instrument.manufacturer),
        (Message("Serial No."), instrument.serial),
        (Message("Asset No."), instrument.asset_number),
        (Message("Measuring range"), instrument.range_text),
        (Message("Statement of conformity"), RULES.get(bench.order.conformity_rule, "")),
        (Message("Suggested interval"), suggested_interval(snapshot) or ""),
    ):
        yield f"fact:{label}", label, text
    for standard in bench.standards:
        cited = standard.certificate
        facts = [standard.label, standard.range_text, standard.accuracy]
        facts += [cited.number, cited.issuer, str(cited.valid_until)] if cited else []
        yield f"standard:{standard.id}", standard.label, " · ".join(filter(None, facts))
    for slug, template in bench.templates.items():
        yield f"template:{slug}", Message("Budget template and version"), f"{slug} v{template.version}"
    texts = sheet.texts()
    for path, cell in snapshot.procedure.cells(sheet, bench).items():
        yield f"cell:{path}", cell.label, cell.choices.get(texts.get(path, ""), texts.get(path, ""))
    for result in snapshot.results:
        y, U, k = numbers.typeset(result.reported.y), result.reported.U, result.reported.k
        verdict = (
            as_text(VERDICTS[result.conformity.verdict]) if result.conformity and result.conformity.verdict else ""
        )
        label = Message("%(series)s at %(point)s", series=result.series, point=point_of(result))
        text = f"{y} {result.unit}, U = {U} {difference_unit(result.unit)} (k = {k}) {verdict}"
        yield f"result:{result.key}", label, text.strip()
