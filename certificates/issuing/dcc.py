"""The certificate as a PTB Digital Calibration Certificate (DCC 3.3.0), with the figures that the PDF prints."""

from collections.abc import Iterator
from typing import TypeAlias

from lxml import etree
from lxml.builder import ElementMaker

from certificates.issuing.dsi import dsi_unit
from certificates.issuing.particulars import Particulars
from certificates.issuing.printing import statements
from certificates.issuing.printing.bilingual import CONTROLS, code_point, to_chinese
from certificates.procedures.bench import Standard
from certificates.procedures.conformity import share_below
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import Meaning
from certificates.procedures.outcomes import Outcome, Result, by_series
from certificates.procedures.result_statements import difference_unit
from certificates.procedures.sheet import Sheet
from certificates.procedures.snapshot import Snapshot
from certificates.procedures.verdicts import Verdict
from lims.core import numbers
from lims.core.dates import parse_date
from lims.core.messages import Message
from lims.core.text.symbols import as_text

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
D, SI = (ElementMaker(namespace=address, nsmap=NAMESPACES) for address in NAMESPACES.values())
Element: TypeAlias = etree._Element
# The schema has no word for JJF 1094's undetermined, which is therefore stated in words only.
CONFORMITY = {
    Verdict.PASS: "pass",
    Verdict.CONDITIONAL_PASS: "conditionalPass",
    Verdict.CONDITIONAL_FAIL: "conditionalFail",
    Verdict.FAIL: "fail",
}


def dcc_xml(snapshot: Snapshot, particulars: Particulars) -> bytes:
    sheet = snapshot.sheet
    root = D.digitalCalibrationCertificate(
        D.administrativeData(
            D.dccSoftware(D.software(_text("name", "Zhunsheng"), D.release(snapshot.software))),
            _core_data(sheet, particulars),
            _items(snapshot),
            _laboratory(particulars),
            D.respPersons(*_people(snapshot, particulars)),
            D.customer(_text("name", snapshot.bench.customer.name), _location(snapshot.bench.customer.address)),
            D.statements(*(D.statement(_text("declaration", *texts)) for texts in _statements(snapshot, particulars))),
        ),
        D.measurementResults(_measurements(snapshot, sheet)),
        schemaVersion="3.3.0",
    )
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _clean(text: str) -> str:
    """XML takes no control characters, and the schema no empty text."""
    return CONTROLS.sub(lambda match: code_point(match[0]), text).strip() or "—"


def _text(tag: str, *texts: str) -> Element:
    """Messages in both languages. Somebody's own words have none."""
    element = D(tag)
    for text in texts:
        chinese, english = _clean(as_text(text, to_chinese)), _clean(as_text(text, str))
        if chinese == english:
            element.append(D.content(chinese))
        else:
            element.extend([D.content(chinese, lang="zh"), D.content(english, lang="en")])
    return element


def _optional(tag: str, text: str) -> list[Element]:
    return [D(tag, _clean(text))] if text.strip() else []


def _location(address: str, postcode: str = "") -> Element:
    return D.location(*_optional("postCode", postcode), _text("further", address))


def _identification(issuer: str, value: str, name: Message) -> Element:
    return D.identification(D.issuer(issuer), D.value(_clean(value)), _text("name", name))


def _core_data(sheet: Sheet, particulars: Particulars) -> Element:
    calibrated = str(parse_date(sheet.calibrated_on))
    at_home = sheet.place.strip().startswith(particulars.laboratory.address.strip())
    core = D.coreData(
        D.countryCodeISO3166_1("CN"),
        D.usedLangCodeISO639_1("zh"),
        D.usedLangCodeISO639_1("en"),
        D.mandatoryLangCodeISO639_1("zh"),
        D.uniqueIdentifier(_clean(particulars.number)),
        D.receiptDate(str(parse_date(sheet.received_on))),
        D.beginPerformanceDate(calibrated),
        D.endPerformanceDate(calibrated),
        D.performanceLocation("laboratory" if at_home else "other"),
        D.issueDate(str(particulars.issued_on)),
    )
    if particulars.replaces:
        replaced = D.replacedUniqueIdentifier(_clean(particulars.replaces))
        core.append(D.reportAmendedSubstituted(D.typeOfChange("substituted"), replaced))
    return core


def _items(snapshot: Snapshot) -> Element:
    instrument = snapshot.bench.instrument
    marks = D.identifications(_identification("manufacturer", instrument.serial, Message("Serial No.")))
    if instrument.asset_number:
        marks.append(_identification("customer", instrument.asset_number, Message("Asset No.")))
    maker = D.manufacturer(_text("name", instrument.manufacturer))
    return D.items(D.item(_text("name", instrument.name), maker, *_optional("model", instrument.model), marks))


def _laboratory(particulars: Particulars) -> Element:
    profile = particulars.laboratory
    name = D.name(D.content(_clean(profile.name), lang="zh"))
    if profile.name_en:
        name.append(D.content(_clean(profile.name_en), lang="en"))
    reach = [*_optional("eMail", profile.email), *_optional("phone", profile.phone)]
    return D.calibrationLaboratory(D.contact(name, *reach, _location(profile.address, profile.postcode)))


def _people(snapshot: Snapshot, particulars: Particulars) -> Iterator[Element]:
    people = [(particulars.signatory, "signatory"), (particulars.checker, "reviewer")]
    for person, role in [*people, *((each, "technician") for each in snapshot.technicians)]:
        if person:
            main = D.mainSigner(str(role == "signatory").lower())
            yield D.respPerson(D.person(_text("name", person.name)), D.role(role), main)


def _statements(snapshot: Snapshot, particulars: Particulars) -> Iterator[list[str]]:
    if particulars.sample:
        yield [Message("A sample with made-up data. It certifies nothing.")]
    yield [Message("The results relate only to the item calibrated.")]
    yield [
        Message("This certificate shall not be reproduced except in full without the laboratory's written approval.")
    ]
    if particulars.replaces:
        yield [Message("Amendment of a certificate"), particulars.amendment_reason, *particulars.changed]
    for messages, reason in snapshot.departures:
        yield [*messages, reason]
    for label, name in ((Message("Anomalies during calibration"), "anomalies"), (Message("Sampling"), "sampling")):
        if snapshot.sheet_data[name].strip():
            yield [label, snapshot.sheet_data[name]]
    for finding in snapshot.procedure.further_results(snapshot):
        yield [finding]
    conformity = statements.conformity_statement(snapshot)
    if conformity:
        yield [conformity["rule"], *conformity["beyond_the_rule"]]
    if snapshot.suggested_interval:
        yield [snapshot.suggested_interval]


def _measurements(snapshot: Snapshot, sheet: Sheet) -> Element:
    procedure, equipment = snapshot.procedure, [_equipment(standard) for standard in snapshot.bench.standards]
    conditions = [
        D.influenceCondition(_text("name", name), D.data(_quantity(name, value, unit)), refType=kind)
        for name, value, unit, kind in (
            (Message("Ambient temperature"), sheet.temperature, "℃", "basic_temperature"),
            (Message("Relative humidity"), sheet.humidity, "%", "basic_humidityRelative"),
        )
    ]
    results = []
    for series in by_series(snapshot.outcomes):
        points = [_point(outcome) for outcome in series]
        results.append(D.result(_text("name", series[0].series), D.data(*points)))
    return D.measurementResult(
        _text("name", Message("Results of calibration")),
        _text("description", Message("Place of calibration"), sheet.place),
        D.usedMethods(D.usedMethod(_text("name", procedure.title), *_optional("norm", procedure.code))),
        *([D.measuringEquipments(*equipment)] if equipment else []),
        D.influenceConditions(*conditions),
        D.results(*results),
    )


def _equipment(standard: Standard) -> Element:
    marks = D.identifications(_identification("calibrationLaboratory", standard.number, Message("Standard's No.")))
    if certificate := standard.certificate:
        cited = f"{certificate.number} ({certificate.issuer})"
        marks.append(_identification("other", cited, Message("Certificate No. and issuer")))
        marks.append(_identification("other", str(certificate.valid_until), Message("Valid until")))
    described = _text("description", standard.range_text, standard.accuracy)
    return D.measuringEquipment(_text("name", standard.name), described, *_optional("model", standard.model), marks)


def _point(outcome: Outcome) -> Element:
    kind = {}
    if outcome.meaning == Meaning.ERROR:
        kind["refType"] = "basic_measurementError"
    name = outcome.name or Message("Error of indication")
    with_budget = outcome if isinstance(outcome, Result) else None
    value = _quantity(name, outcome.reported.y, outcome.unit, with_budget, **kind)
    if outcome.limits and outcome.stated_verdict:
        value.append(_conformity(outcome.stated_verdict, outcome.limits, outcome.unit))

    point = D.list(_text("name", outcome.point_text))
    if outcome.outside_scope:
        point.append(_text("description", Message("Outside the accredited scope")))
    point.append(
        _quantity(Message("Calibration point"), outcome.nominal, outcome.nominal_unit, refType="basic_nominalValue")
    )
    point.append(value)
    if outcome.as_found:
        phase = Message("As found, before adjustment")
        status = D.influenceCondition(_text("name", phase), D.status("beforeAdjustment"), D.data(_text("text", phase)))
        point.append(D.influenceConditions(status))
    return point


def _conformity(verdict: Verdict, limits: Limits, unit: str) -> Element:
    statement = D.metaData(_text("declaration", verdict.label), refType="basic_conformity")
    if verdict in CONFORMITY:
        statement.append(D.conformity(CONFORMITY[verdict]))
    statement.append(D.data(*_limits(limits, unit)))
    return D.measurementMetaData(statement)


def _limits(limits: Limits, unit: str) -> Iterator[Element]:
    if limits.mpev is not None:
        yield _quantity("MPEV", f"{limits.mpev:f}", unit)
        return
    if limits.lower is not None:
        yield _quantity(Message("Lower limit"), f"{limits.lower:f}", unit, refType="basic_toleranceLimitLower")
    if limits.upper is not None:
        yield _quantity(Message("Upper limit"), f"{limits.upper:f}", unit, refType="basic_toleranceLimitUpper")


def _quantity(name: str, value: str, unit: str, result: Result | None = None, **attributes: str) -> Element:
    """What the D-SI cannot express is given as text, never under a unit that is nearly right."""
    number, spelt = numbers.parse(value), dsi_unit(unit)
    if number is None or spelt is None or (result and result.k < 1):
        uncertainty = f", U = {result.reported.U} {difference_unit(unit)} (k = {result.reported.k})" if result else ""
        return D.quantity(_text("name", name), _text("noQuantity", f"{value} {unit}{uncertainty}"), **attributes)
    real = SI.real(SI.value(f"{number:f}"), SI.unit(spelt))
    if result:
        expanded = SI.valueExpandedMU(result.reported.U), SI.coverageFactor(result.reported.k)
        probability = SI.coverageProbability(_probability(result))
        real.append(SI.measurementUncertaintyUnivariate(SI.expandedMU(*expanded, probability)))
    return D.quantity(_text("name", name), real, **attributes)


def _probability(result: Result) -> str:
    """The schema wants one even where only k was stated: that of ±k in the t distribution with ν_eff."""
    if result.p:
        return f"{result.p:g}"
    p = 2 * share_below(result.k, result.nu_eff) - 1
    return f"{p:.2f}" if p < 0.99 else f"{p:.4f}"
