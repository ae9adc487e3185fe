"""The cells and checks that every record has, whatever its procedure."""

from collections.abc import Mapping

from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.cells import Cell, Purpose, as_setup
from certificates.procedures.findings import Level
from certificates.procedures.sheet import Sheet
from lims.core.messages import Message

STATES = {"normal": Message("Normal"), "abnormal": Message("Abnormal")}
DISTRIBUTIONS = {
    "rectangular": Message("Rectangular"),
    "triangular": Message("Triangular"),
    "arcsine": Message("Arcsine"),
    "two_point": Message("Two-point"),
}


def header_cells(
    sheet: Sheet, bench: Bench, departures: Mapping[str, Message], quantities: Mapping[str, Message]
) -> dict[str, Cell]:
    setup = {
        "received_on": Cell(Message("Date received"), "date"),
        "calibrated_on": Cell(Message("Date of calibration"), "date", reshapes=True),
        "place": Cell(Message("Place of calibration"), "text"),
        "temperature": Cell(Message("Ambient temperature"), unit="℃", observed=True),
        "humidity": Cell(Message("Relative humidity"), unit="%", observed=True),
        "state_before": Cell(Message("Item's state before"), "choice", choices=STATES),
        "state_after": Cell(Message("Item's state after"), "choice", choices=STATES),
        "sampling": Cell(Message("Sampling, if any"), "text"),
        "anomalies": Cell(Message("Anomalies during calibration"), "prose"),
    }
    cells = as_setup(setup)
    names = {str(standard.id): standard.label for standard in bench.standards}
    for used in sheet.standards:
        name = names.get(used.id, used.id)
        before, after = Message("%(name)s, state before", name=name), Message("%(name)s, state after", name=name)
        cells[f"standards.{used.id}.before"] = Cell(before, "choice", choices=STATES)
        cells[f"standards.{used.id}.after"] = Cell(after, "choice", choices=STATES)
    for component in sheet.components:
        path = f"components.{component.id}"
        cells[f"{path}.source"] = Cell(Message("Source of uncertainty"), "text")
        cells[f"{path}.half_width"] = Cell(Message("Half-width of its bounds"))
        cells[f"{path}.unit"] = Cell(Message("Unit, if not the result's"), "text")
        cells[f"{path}.distribution"] = Cell(Message("Distribution"), "choice", choices=DISTRIBUTIONS)
        if len(quantities) > 1 or component.quantity:
            cells[f"{path}.quantity"] = Cell(Message("Applies to"), "choice", choices=quantities)
    for code, title in departures.items():
        label = Message("Reason for the departure: %(title)s", title=title)
        cells[f"departures.{code}"] = Cell(label, "prose", purpose=Purpose.DEPARTURE)
    return cells


def check_header(working: Working, sheet: Sheet, bench: Bench) -> None:
    """Read the header's cells. Reading one is what reports it as empty or unreadable, so some values go unused."""
    received = working.day("received_on")
    calibrated = working.day("calibrated_on")
    if received and calibrated and calibrated < received:
        message = Message("The date of calibration is before the date received.")
        working.error(message, "calibrated_on", "received_on")
    working.text("place")
    working.number("temperature")
    humidity = working.number("humidity")
    if humidity is not None and not 0 <= humidity <= 100:
        working.reject("humidity", Message("It must be between 0 and 100."))
    _check_states(working, sheet)
    if calibrated:
        _check_standards(working, sheet, bench, calibrated.isoformat())
    _check_added_components(working, sheet)


def _check_states(working: Working, sheet: Sheet) -> None:
    """An item or a standard that was abnormal needs a note under the anomalies."""
    paths = ["state_before", "state_after"]
    for used in sheet.standards:
        paths += [f"standards.{used.id}.before", f"standards.{used.id}.after"]
    for path in paths:
        if working.choice(path) == "abnormal":
            working.warn(Message("Abnormal: %(what)s", what=working.cells[path].label), path)
            working.text("anomalies")


def _check_added_components(working: Working, sheet: Sheet) -> None:
    part = Message("Added component of uncertainty")
    for component in sheet.components:
        path = f"components.{component.id}"
        working.text(f"{path}.source", part=part)
        working.number(f"{path}.half_width", part=part, positive=True)
        working.choice(f"{path}.distribution", part=part)
        if f"{path}.quantity" in working.cells:
            working.choice(f"{path}.quantity", part=part)


def _check_standards(working: Working, sheet: Sheet, bench: Bench, day: str) -> None:
    known = {str(standard.id) for standard in bench.standards}
    for used in sheet.standards:
        if used.id not in known:
            working.error(Message("The register has no standard %(id)s for this procedure.", id=used.id))
    for standard in bench.standards:
        if standard.certificate is None:
            working.error(Message("%(name)s had no valid certificate on %(day)s.", name=standard.label, day=day))
        if not standard.in_service:
            working.error(Message("%(name)s was out of service on %(day)s.", name=standard.label, day=day))


def require_reasons(working: Working) -> None:
    """Call last, when all departures are known."""
    for finding in working.findings:
        if finding.level == Level.DEPARTURE:
            working.text(f"departures.{finding.code}")
