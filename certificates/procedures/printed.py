"""What a snapshot's documents say, item by item, and where two snapshots differ.

This is the one idea of "what was printed". `lims verify` compares a snapshot with its recalculation, a reviewer's page
compares it with what the registers would give now, and an amendment compares it with the one that it replaces.
"""

from collections.abc import Callable, Collection, Iterator
from enum import StrEnum
from typing import NamedTuple

from certificates.procedures.cells import Purpose
from certificates.procedures.conformity import RULES
from certificates.procedures.findings import LATER_CHECKS, OVERALL_VERDICT, Finding, Level
from certificates.procedures.outcomes import Outcome
from certificates.procedures.result_statements import with_plus_minus
from certificates.procedures.snapshot import Snapshot
from lims.core.messages import Message


class Part(StrEnum):
    FACT = "fact"  # of the customer, the instrument or the order
    STANDARD = "standard"
    TEMPLATE = "template"
    CELL = "cell"
    OUTCOME = "outcome"
    VERDICT = "verdict"  # the one on the whole record
    WORKED = "worked"  # any other figure that the software worked out, such as a mean or a correction
    FINDING = "finding"


# What goes into an evaluation, and what comes out.
GIVEN = (Part.FACT, Part.STANDARD, Part.TEMPLATE, Part.CELL)
CALCULATED = (Part.OUTCOME, Part.VERDICT, Part.WORKED, Part.FINDING)


Spelling = Callable[[Outcome], str]


class Item(NamedTuple):
    """One thing that is said. It is matched by its part and key, never by its label."""

    part: Part
    key: str
    label: str
    text: str
    # For an outcome, a cell and a finding.
    point: str = ""
    purpose: Purpose | None = None
    level: Level | None = None


class Difference(NamedTuple):
    # As the later snapshot has it, or else as the earlier one had it.
    item: Item
    # A side that lacks the item has an empty text.
    old: str
    new: str


def differences(
    old: Snapshot, new: Snapshot, parts: Collection[Part], *, spell: Spelling = with_plus_minus
) -> list[Difference]:
    """Where two snapshots differ in these parts, in the order of the earlier one and then of what is new.

    The findings of a check that only one of the two was put to are left out.
    `spell` only chooses how an outcome's figures are written in the answer.

    Example:
        for item, then, now in differences(snapshot, snapshot.evaluated_again(), CALCULATED):
            print(f"{item.label}: {then} → {now}")
    """
    checks_in_common = set(old.later_checks) & set(new.later_checks)
    ignored_checks = set(LATER_CHECKS) - checks_in_common
    before = _items(old, parts, ignored_checks, spell)
    after = _items(new, parts, ignored_checks, spell)

    found = []
    for key, item in (before | after).items():
        was, now = before.get(key), after.get(key)
        if was and now and item.part == Part.FINDING:
            continue  # Its key holds all that it says.
        old_text = was.text if was else ""
        new_text = now.text if now else ""
        if was and now and was.point != now.point:
            old_text = Message("%(cell)s: %(why)s", cell=was.point, why=was.text)
            new_text = Message("%(cell)s: %(why)s", cell=now.point, why=now.text)
        if old_text != new_text:
            found.append(Difference(item, old_text, new_text))
    return found


def _items(
    snapshot: Snapshot, parts: Collection[Part], ignored_checks: set[str], spell: Spelling
) -> dict[tuple[Part, str], Item]:
    readers = {
        Part.FACT: _facts(snapshot),
        Part.STANDARD: _standards(snapshot),
        Part.TEMPLATE: _templates(snapshot),
        Part.CELL: _cells(snapshot),
        Part.OUTCOME: _outcomes(snapshot, spell),
        Part.VERDICT: _verdict(snapshot, ignored_checks),
        Part.WORKED: _worked_figures(snapshot),
        Part.FINDING: _findings(snapshot, ignored_checks),
    }
    items = {}
    for part in parts:
        for item in readers[part]:
            items[part, item.key] = item
    return items


def _facts(snapshot: Snapshot) -> Iterator[Item]:
    customer, instrument = snapshot.bench.customer, snapshot.bench.instrument
    rule = RULES.get(snapshot.bench.order.conformity_rule, "")
    yield Item(Part.FACT, "customer", Message("Client"), customer.name)
    yield Item(Part.FACT, "address", Message("Client's address"), customer.address)
    yield Item(Part.FACT, "instrument", Message("Name of the item"), instrument.name)
    yield Item(Part.FACT, "model", Message("Model or type"), instrument.model)
    yield Item(Part.FACT, "manufacturer", Message("Made by"), instrument.manufacturer)
    yield Item(Part.FACT, "serial", Message("Serial No."), instrument.serial)
    yield Item(Part.FACT, "asset_number", Message("Asset No."), instrument.asset_number)
    yield Item(Part.FACT, "range", Message("Measuring range"), instrument.range_text)
    yield Item(Part.FACT, "rule", Message("Statement of conformity"), rule)
    yield Item(Part.FACT, "interval", Message("Suggested interval"), snapshot.suggested_interval or "")


def _standards(snapshot: Snapshot) -> Iterator[Item]:
    for standard in snapshot.bench.standards:
        facts = [standard.label, standard.range_text, standard.accuracy_text]
        if standard.certificate:
            facts += [standard.certificate.number, standard.certificate.issuer, str(standard.certificate.valid_until)]
        yield Item(Part.STANDARD, str(standard.id), standard.label, " · ".join(filter(None, facts)))


def _templates(snapshot: Snapshot) -> Iterator[Item]:
    for slug, template in snapshot.bench.templates.items():
        yield Item(Part.TEMPLATE, slug, Message("Budget template and version"), f"{slug} v{template.version}")


def _cells(snapshot: Snapshot) -> Iterator[Item]:
    sheet = snapshot.sheet
    texts = sheet.texts()
    for path, cell in snapshot.procedure.cells(sheet, snapshot.bench).items():
        text = texts.get(path, "")
        yield Item(Part.CELL, path, cell.label, cell.choices.get(text, text), purpose=cell.purpose)


def _outcomes(snapshot: Snapshot, spell: Spelling) -> Iterator[Item]:
    for outcome in snapshot.outcomes:
        text = spell(outcome)
        for remark in _remarks_on(outcome, snapshot.bench.order.conformity_rule):
            text = Message("%(first)s, %(second)s", first=text, second=remark)
        yield Item(Part.OUTCOME, outcome.key, outcome.place, text, point=outcome.point_text)


def _remarks_on(outcome: Outcome, rule: str) -> Iterator[str]:
    """All else that a certificate prints of an outcome."""
    if outcome.reported.U_rel:
        yield Message("<i>U</i><sub>rel</sub> = %(value)s", value=outcome.reported.U_rel)
    if outcome.reported.nu_eff:
        yield Message("<i>ν</i><sub>eff</sub> = %(value)s", value=outcome.reported.nu_eff)
    if outcome.outside_scope:
        yield Message("Outside the accredited scope")
    if outcome.limits and outcome.conformity and outcome.conformity.verdict:
        if rule == "jjf1094" and outcome.conformity.U95 != outcome.reported.U:
            yield Message("<i>U</i><sub>95</sub> = %(value)s", value=outcome.conformity.U95)
        yield Message("limits %(limits)s", limits=outcome.limits.text)
        yield outcome.conformity.verdict.label


def _verdict(snapshot: Snapshot, ignored_checks: set[str]) -> Iterator[Item]:
    if snapshot.verdict and OVERALL_VERDICT not in ignored_checks:
        yield Item(Part.VERDICT, "record", Message("Verdict on the record"), snapshot.verdict.label)


def _worked_figures(snapshot: Snapshot) -> Iterator[Item]:
    figures = {**snapshot.outputs, **snapshot.procedure.derived_figures(snapshot)}
    for key, text in figures.items():
        yield Item(Part.WORKED, key, Message("Worked figure %(key)s", key=key), text)


def _findings(snapshot: Snapshot, ignored_checks: set[str]) -> Iterator[Item]:
    for finding in snapshot.findings:
        if finding.code not in ignored_checks:
            yield Item(Part.FINDING, _key_of(finding), Message("Finding"), finding.message, level=finding.level)


def _key_of(finding: Finding) -> str:
    """A finding has no name of its own. Its sentence will do, since a stored one is read in today's wording."""
    words = "".join(finding.message.split())
    return " ".join([finding.level, words, *finding.paths])
