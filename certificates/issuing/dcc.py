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
from certificates.procedures.conformity import RULES, VERDICTS, Verdict, share_below
from certificates.procedures.result_statements import difference_unit
from certificates.procedures.sheet import Sheet
from certificates.procedures.snapshot import Result, Snapshot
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
    if statements.conformity_statement(snapshot):
        yield [RULES[snapshot.bench.order.conformity_rule]]
    if interval := statements.suggested_interval(snapshot):
        yield [interval]


def _measurements(snapshot: Snapshot, sheet: Sheet) -> Element:
    procedure, equipment = snapshot.procedure, [_equipment(standard) for standard in snapshot.bench.standards]
    conditions = [
        D.influenceCondition(_text("name", name), D.data(_quantity(name, value, unit)), refType=kind)
        for name, value, unit, kind in (
            (Message("Ambient temperature"), sheet.temperature, "℃", "basic_temperature"),
            (Message("Relative humidity"), sheet.humidity, "%", "basic_humidityRelative"),
        )
    ]
    series: dict[str, list[Result]] = {}
    for result in snapshot.results:
        series.setdefault(result.series, []).append(result)
    results = [D.result(_text("name", each[0].series), D.data(*map(_point, each))) for each in series.values()]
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


def _point(result: Result) -> Element:
    kind = {} if result.name else {"refType": "basic_measurementError"}
    value = _quantity(result.name or Message("Error of indication"), result.reported.y, result.unit, result, **kind)
    point = D.list(
        _text("name", statements.point_of(result)),
        _quantity(Message("Calibration point"), result.nominal, result.nominal_unit, refType="basic_nominalValue"),
        value,
    )
    if result.outside_scope:
        point.insert(1, _text("description", Message("Outside the accredited scope")))
    if result.as_found:
        name = Message("As found, before adjustment")
        status = D.status("beforeAdjustment"), D.data(_text("text", name))
        point.append(D.influenceConditions(D.influenceCondition(_text("name", name), *status)))
    if (conformity := result.conformity) and (verdict := conformity.verdict):
        word = [D.conformity(CONFORMITY[verdict])] if verdict in CONFORMITY else []
        limit = D.data(_quantity("MPEV", conformity.mpev, result.unit))
        statement = D.metaData(_text("declaration", VERDICTS[verdict]), *word, limit, refType="basic_conformity")
        value.append(D.measurementMetaData(statement))
    return point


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
