"""How each point of a standard has moved across its successive certificates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import ROUND_UP, Context, Decimal
from itertools import pairwise

from django.utils.translation import gettext as _

from certificates.standard_checks import entries
from certificates.standard_checks.control import figures
from certificates.standard_checks.models import CertifiedValues
from lims.core import numbers
from lims.standards.kinds import COEFFICIENTS
from lims.standards.models import Kind, Standard, StandardCertificate

YEAR = Decimal("365.25")
# dW/dt of an SPRT at the triple point of water, in 1/℃.
_SLOPE_AT_TRIPLE_POINT = Decimal("0.0039885")
# Argon, mercury, gallium, indium, tin and zinc: where an SPRT's coefficients are compared.
_FIXED_POINTS = ("-189.3442", "-38.8344", "29.7646", "156.5985", "231.928", "419.527")
# An SPRT's table can have a row for every degree, which says no more about its drift than a dozen do.
_MOST_TABLE_ROWS = 12


@dataclass(frozen=True)
class Reading:
    """One certificate's figure at a point."""

    certificate: StandardCertificate
    value: Decimal
    U: Decimal | None = None
    # The change that leads up to it is then no drift.
    adjusted: bool = False

    @property
    def day(self) -> date:
        return self.certificate.valid_from

    @property
    def text(self) -> str:
        return f"{self.value:zf}"


@dataclass(frozen=True)
class Drift:
    """Of one point. The readings are oldest first."""

    point: str
    unit: str
    readings: list[Reading] = field(default_factory=list)

    @property
    def steps(self) -> list[tuple[Reading, Reading]]:
        return [(earlier, later) for earlier, later in pairwise(self.readings) if not later.adjusted]

    @property
    def largest_change(self) -> Decimal | None:
        return max((abs(later.value - earlier.value) for earlier, later in self.steps), default=None)

    @property
    def unexplained(self) -> list[Reading]:
        """Those that differ from the one before by more than the two uncertainties explain."""
        pairs = self.steps
        return [b for a, b in pairs if a.U and b.U and (b.value - a.value) ** 2 > a.U**2 + b.U**2]

    @property
    def since_adjustment(self) -> list[Reading]:
        start = max((index for index, reading in enumerate(self.readings) if reading.adjusted), default=0)
        return self.readings[start:]

    @property
    def per_year(self) -> Decimal | None:
        """The slope of the least-squares line, given three dates since the last adjustment."""
        readings = self.since_adjustment
        days = [reading.day.toordinal() for reading in readings]
        if len(set(days)) < 3:
            return None
        # Whole numbers, so that equal values give exactly no slope.
        offsets = [len(days) * day - sum(days) for day in days]
        moved = sum(offset * (each.value - readings[0].value) for offset, each in zip(offsets, readings, strict=True))
        return moved * YEAR * len(days) / sum(offset**2 for offset in offsets)

    def as_text(self) -> dict[str, str]:
        change, slope = self.largest_change, self.per_year
        return {
            "largest_change": "" if change is None else f"{change:f}",
            "per_year": "" if slope is None else figures(slope, 2),
        }


def rounded_up(value: Decimal) -> str:
    """To two significant digits."""
    return f"{Context(prec=2, rounding=ROUND_UP).abs(value):f}"


def drifts_of(standard: Standard, until: date = date.max) -> list[Drift]:
    """Every point that a certificate up to that day gives. Uses prefetched `certificates`."""
    certificates = sorted(
        (each for each in standard.certificates.all() if each.valid_from <= until),
        key=lambda each: (each.valid_from, each.pk),
    )
    stated = {each.certificate_id: each for each in CertifiedValues.objects.filter(certificate__standard=standard)}
    found = _of_sprt(standard, certificates) if standard.kind == Kind.SPRT else _of_corrections(certificates)
    own: dict[str, Drift] = {}
    for certificate in certificates:
        for row in stated[certificate.pk].rows if certificate.pk in stated else ():
            drift = own.setdefault(entries.point_key(row["point"]), Drift(row["point"], row["unit"]))
            U = numbers.parse(certificate.U) if row["unit"] == standard.unit else None
            drift.readings.append(Reading(certificate, Decimal(row["value"]), U))
    adjustments = [
        (each.valid_from, each.pk) for each in certificates if each.pk in stated and stated[each.pk].adjusted
    ]
    return [_with_adjustments(drift, adjustments) for drift in (*found, *own.values()) if drift.readings]


def _with_adjustments(drift: Drift, adjustments: list[tuple[date, int]]) -> Drift:
    """An adjustment also counts for a point that its own certificate left out."""
    readings = drift.readings[:1]
    for earlier, later in pairwise(drift.readings):
        after, until = ((each.day, each.certificate.pk) for each in (earlier, later))
        readings.append(replace(later, adjusted=any(after < each <= until for each in adjustments)))
    return replace(drift, readings=readings)


def _of_corrections(certificates: list[StandardCertificate]) -> list[Drift]:
    found: dict[Decimal, Drift] = {}
    for certificate in certificates:
        for row in certificate.points:
            label = _("Correction at %(t)s ℃") % {"t": numbers.typeset(row["nominal"])}
            U = numbers.parse(row.get("U") or certificate.U)
            drift = found.setdefault(Decimal(row["nominal"]), Drift(label, "℃"))
            drift.readings.append(Reading(certificate, Decimal(row["correction"]), U))
    return [found[nominal] for nominal in sorted(found)]


def _of_sprt(standard: Standard, certificates: list[StandardCertificate]) -> list[Drift]:
    """R_tp and W, each as the temperature by which it has moved since the first certificate."""
    at_triple_point = [
        (each, Decimal(each.R_tp), Decimal(each.R_tp) * _SLOPE_AT_TRIPLE_POINT, None) for each in certificates
    ]
    found = [_as_temperature(_("Triple point of water"), at_triple_point)]
    rows = [row["nominal"] for row in certificates[-1].points] if certificates else []
    if len(rows) > _MOST_TABLE_ROWS:
        rows = [rows[index * (len(rows) - 1) // (_MOST_TABLE_ROWS - 1)] for index in range(_MOST_TABLE_ROWS)]
    low, high = Decimal(standard.range_low), Decimal(standard.range_high)
    for t in rows or [t for t in _FIXED_POINTS if low - 1 <= Decimal(t) <= high + 1]:
        found.append(_as_temperature(f"W({numbers.typeset(t)} ℃)", list(_ratios(certificates, Decimal(t)))))
    return found


_Figure = tuple[StandardCertificate, Decimal, Decimal, Decimal | None]


def _ratios(certificates: list[StandardCertificate], t: Decimal) -> Iterator[_Figure]:
    from lims.thermometry.sprt import resistance_ratio  # brings in NumPy, which most commands do not need

    for each in certificates:
        if row := next((row for row in each.points if Decimal(row["nominal"]) == t), None):
            yield each, Decimal(row["W"]), Decimal(row["dW_dt"]), numbers.parse(row.get("U") or each.U)
            continue
        try:
            W, slope = resistance_ratio(t, **{name: numbers.parse(getattr(each, name)) for name in COEFFICIENTS})
        except ValueError:  # This certificate does not reach the point.
            continue
        yield each, Decimal(W), Decimal(slope), numbers.parse(each.U)


def _as_temperature(point: str, stated: Sequence[_Figure]) -> Drift:
    readings = [
        Reading(certificate, Decimal(f"{(value - stated[0][1]) / stated[0][2]:.5f}"), U)
        for certificate, value, _slope, U in stated
    ]
    return Drift(point, "℃", readings)
