"""The actual temperature at a point, from a mercury thermometer or an SPRT (JJF 1366 7.3.9)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean

from certificates.procedures.bench import Bench, Standard, StandardCertificate
from certificates.procedures.calculation import Working
from certificates.procedures.corrections import correction_at, uncertainty_at
from certificates.procedures.jjf1366.sheet import READINGS, LoggerSheet
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import exact, fixed
from lims.thermometry import sprt

ALLOWED_OFFSET = Decimal("0.2")
# Beyond this the certificate's data at the nominal point no longer describe the reading.
ABSURD_OFFSET = Decimal(2)

KINDS = {
    "mercury": Message("a mercury thermometer"),
    "sprt": Message("an SPRT"),
    "bath": Message("a bath"),
    "chamber": Message("a chamber"),
}


@dataclass(frozen=True)
class Site:
    """One point of one run, while it is being worked out."""

    working: Working
    path: str
    label: Message
    nominal: Decimal

    def needs(self, standard: Standard, value: str, what: Message) -> str:
        """A figure from the register, without which the point has no budget."""
        if not value:
            self.working.error(
                Message("The register lacks this for %(name)s: %(what)s", name=standard.label, what=what)
            )
        return value


@dataclass(frozen=True)
class Reference:
    indications: list[Decimal]
    actual: Decimal
    places: int
    # For the budget template. An empty one is missing from the register, and has been reported.
    values: Mapping[str, str | None]


def find_reference(site: Site, sheet: LoggerSheet, bench: Bench, readings: list[Decimal] | None) -> Reference | None:
    thermometer = choose(site, bench, "thermometer", sheet.reference)
    bath = choose(site, bench, "bath", sheet.bath_kind)
    if thermometer is None or thermometer.certificate is None:
        return None
    certificate = thermometer.certificate
    values = {
        "standard_U": site.needs(
            thermometer, uncertainty_at(certificate, site.nominal), Message("Expanded uncertainty")
        ),
        "standard_k": site.needs(thermometer, certificate.k, Message("Coverage factor")),
        "uniformity": "",
    }
    if bath and bath.certificate:
        values["uniformity"] = site.needs(bath, bath.certificate.uniformity, Message("Uniformity"))
    if sheet.reference == "mercury":
        reference = _by_mercury(site, thermometer, certificate, readings, values)
    else:
        reference = _by_sprt(site, bench, thermometer, certificate, readings, values)
    return reference if reference and _near_the_point(site, reference) else None


def choose(site: Site, bench: Bench, cell: str, kind: str) -> Standard | None:
    """The standard that was used here: the one named, or else the only one that covers the point."""
    working, path = site.working, f"{site.path}.{cell}"
    named = working.choice(path, required=False) if path in working.cells else ""
    covering = [each for each in bench.of_kind(kind) if each.covers(site.nominal) and named in ("", str(each.id))]
    if len(covering) == 1:
        working.outputs[path] = covering[0].number or covering[0].name
        return covering[0]
    if covering:
        working.text(path)
    else:
        message = Message("%(point)s needs %(kind)s whose range covers it.", point=site.label, kind=KINDS[kind])
        working.error(message, path if named else f"{site.path}.nominal")
    return None


def _by_mercury(
    site: Site,
    thermometer: Standard,
    certificate: StandardCertificate,
    readings: list[Decimal] | None,
    values: dict[str, str],
) -> Reference | None:
    outputs = site.working.outputs
    values["division"] = site.needs(thermometer, thermometer.division, Message("Scale division"))
    correction = correction_at(certificate, site.nominal)
    if correction is None:
        message = Message(
            "%(point)s is outside the corrections on the certificate of %(name)s, which are never extrapolated.",
            point=site.label,
            name=thermometer.label,
        )
        site.working.error(message, f"{site.path}.nominal")
        return None
    # Used as printed, so that the sheet can be checked by hand.
    stated = max(numbers.decimals(Decimal(point.correction)) for point in certificate.points if point.correction)
    values["correction"] = outputs[f"{site.path}.correction"] = exact(correction, max(stated, 2))
    if readings is None:
        return None
    places = max(2, *map(numbers.decimals, readings))
    actual = mean(readings) + Decimal(values["correction"])
    outputs[f"{site.path}.standard_mean"] = exact(mean(readings), places)
    outputs[f"{site.path}.actual"] = exact(actual, places)
    return Reference(readings, actual, places, values)


def _by_sprt(
    site: Site,
    bench: Bench,
    thermometer: Standard,
    certificate: StandardCertificate,
    readings: list[Decimal] | None,
    values: dict[str, str],
) -> Reference | None:
    outputs = site.working.outputs
    values["triple_point_drift"] = site.needs(
        thermometer, thermometer.triple_point_drift, Message("Change of the triple-point resistance in use, ℃")
    )
    bridges = bench.of_kind("bridge")
    if len(bridges) == 1:
        values["bridge_mpe"] = site.needs(
            bridges[0], bridges[0].relative_mpe, Message("The bridge's relative maximum permissible error")
        )
    else:
        values["bridge_mpe"] = ""
        site.working.error(Message("An SPRT needs exactly one bridge among the standards."))
    ratio = _ratio(site, thermometer, certificate)
    R_tp = _triple_point(site, bench, thermometer, certificate)
    if ratio is None or R_tp is None:
        return None
    W, slope = ratio
    values["W"] = outputs[f"{site.path}.W"] = f"{W:f}"
    values["dW_dt"] = outputs[f"{site.path}.dW_dt"] = f"{slope:f}"
    outputs[f"{site.path}.R_tp"] = f"{R_tp:f}"
    if readings is None:
        return None
    temperatures = [site.nominal + (ohms / R_tp - W) / slope for ohms in readings]  # formula (3)
    outputs |= {f"{site.path}.t0.{index}": fixed(t0, 4) for index, t0 in enumerate(temperatures)}
    actual = mean(temperatures)
    outputs[f"{site.path}.standard_mean"] = exact(mean(readings), max(map(numbers.decimals, readings)))
    outputs[f"{site.path}.actual"] = fixed(actual, 4)
    values["actual"] = fixed(actual, 10)
    return Reference(temperatures, actual, 2, values)


def _ratio(site: Site, thermometer: Standard, certificate: StandardCertificate) -> tuple[Decimal, Decimal] | None:
    """W and dW/dt at the point: from the certificate's table if it lists the point, else from its coefficients."""
    for point in certificate.points:
        if point.W and point.dW_dt and Decimal(point.nominal) == site.nominal and Decimal(point.dW_dt) > 0:
            return Decimal(point.W), Decimal(point.dW_dt)
    given = {name: float(text) if (text := getattr(certificate, name)) else None for name in ("a", "b", "a4", "b4")}
    try:
        W, slope = sprt.resistance_ratio(float(site.nominal), **given)
    except ValueError:
        message = Message(
            "The certificate of %(name)s has neither a table row nor ITS-90 coefficients for %(point)s.",
            name=thermometer.label,
            point=site.label,
        )
        site.working.error(message, f"{site.path}.nominal")
        return None
    return Decimal(f"{W:.8f}"), Decimal(f"{slope:.9f}")


def _triple_point(site: Site, bench: Bench, thermometer: Standard, certificate: StandardCertificate) -> Decimal | None:
    working = site.working
    certified = numbers.parse(certificate.R_tp)
    if not working.text("R_tp", required=False):
        working.outputs["R_tp"] = site.needs(thermometer, certificate.R_tp, Message("Triple-point resistance"))
        return certified or None
    if len(bench.of_kind("sprt")) > 1:
        working.reject("R_tp", Message("A measured value belongs to one SPRT, and the record lists several."))
        return None
    measured = working.number("R_tp", positive=True)
    # D.4.2.3: from 8 mK the thermometer is due for recalibration. W changes by 0.004 per ℃.
    if measured and certified and abs(measured / certified - 1) >= Decimal("0.008") * Decimal("0.004"):
        message = Message(
            "The triple-point resistance is 8 mK or more from the certificate's %(value)s Ω.", value=certified
        )
        working.warn(message, "R_tp")
    return measured


def _near_the_point(site: Site, reference: Reference) -> bool:
    offsets = {f"{site.path}.standard.{i}": abs(reference.indications[i] - site.nominal) for i in range(READINGS)}
    if absurd := [path for path, offset in offsets.items() if offset > ABSURD_OFFSET]:
        for path in absurd:
            site.working.reject(path, Message("It is more than 2 ℃ from the point. Check the reading or the point."))
        return False
    if off := [path for path, offset in offsets.items() if offset > ALLOWED_OFFSET]:
        message = Message("At %(point)s the standard was more than 0.2 ℃ from the point.", point=site.label)
        site.working.depart("offset", message, *off)
    return True
