"""What is wrong with an entry or a scope, and what a manager should know before publishing it."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice, product

from pydantic import ValidationError

from budgets.cmc import offers
from budgets.cmc.models import Entry, ScopeVersion
from budgets.cmc.plain.expressing import shortfalls
from budgets.cmc.plain.points import Point
from budgets.cmc.plain.segments import SHARES, Form, Segment, Site, overlapping
from budgets.cmc.plain.spans import Amount
from budgets.engine import BudgetError
from budgets.engine.errors import refusal
from lims.core import numbers
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.quantities.units import convertible
from lims.standards.models import StandardCertificate

MAX_SEGMENTS = 100


def read_segments(given: object, subject: offers.Subject) -> list[Segment]:
    """Raises Refused with a path such as `segments[1].U`."""
    if not isinstance(given, list) or not 0 < len(given) <= MAX_SEGMENTS:
        raise Refused(Message("An entry has from 1 to %(most)s segments.", most=MAX_SEGMENTS), "segments")
    segments = []
    for index, data in enumerate(given):
        try:
            segments.append(segment := Segment.model_validate(data))
            segment.check()
            _fit(segment, subject)
        except ValidationError as error:
            field = "".join(f".{step}" for step in error.errors()[0]["loc"])
            raise Refused(Message("This is missing, or not valid."), f"segments[{index}]{field}") from None
        except BudgetError as error:
            raise Refused(error.errors[0].message, f"segments[{index}].{error.errors[0].path}") from None
    return segments


def _fit(segment: Segment, subject: offers.Subject) -> None:
    for limit in segment.limits:
        if limit.name not in subject.conditions:
            known = ", ".join(subject.conditions)
            message = Message("There is no condition “%(name)s”. There are: %(known)s.", name=limit.name, known=known)
            raise refusal(message, "conditions")
    if subject.units is None:
        return
    of_points, of_results = subject.units
    for path, unit, wanted, fits in (
        ("range", segment.span.unit, of_points, segment.span.ends[0].on(of_points) is not None),
        ("unit", segment.unit, of_results, segment.form in SHARES or convertible(segment.unit, of_results)),
    ):
        if not fits:
            message = Message("The units %(first)s and %(second)s do not match.", first=unit or 1, second=wanted or 1)
            raise refusal(message, path)


def obstacles(scope: ScopeVersion) -> list[Message]:
    """Why a draft cannot be published."""
    found, known = [], offers.subjects()
    placed: dict[tuple[str, str], list[tuple[Message, Segment]]] = {}
    for entry in scope.entries.all():
        key = entry.procedure, entry.quantity
        try:
            segments = read_segments(entry.segments, known.get(key) or offers.subject_of(*key))
        except Refused as refused:
            found.append(Message("%(cell)s: %(why)s", cell=entry, why=refused.message))
            continue
        for number, segment in enumerate(segments, start=1):
            limits = "; ".join(filter(None, [segment.range, segment.conditions]))
            place = Message("%(entry)s, segment %(number)s (%(limits)s)", entry=entry, number=number, limits=limits)
            placed.setdefault(key, []).append((place, segment))
    for pairs in placed.values():
        for first, second in overlapping([segment for _, segment in pairs]):
            found.append(Message("%(first)s overlaps %(second)s.", first=pairs[first][0], second=pairs[second][0]))
    last = ScopeVersion.objects.published().first()
    if last and scope.effective_from < last.effective_from:
        message = Message("It cannot take effect before %(day)s, when the last version did.", day=last.effective_from)
        found.append(message)
    return found


def warnings_of(entry: Entry) -> list[Message]:
    latest = [each for standard in entry.standards.all() for each in list(standard.certificates.all())[:1]]
    return warnings(entry.parts, entry.evaluation.evaluated if entry.evaluation else [], latest)


def warnings(
    segments: Sequence[Segment], points: Sequence[Point], certificates: Iterable[StandardCertificate]
) -> list[Message]:
    found = [
        Message(
            "At %(point)s the CMC of %(cmc)s is below the evaluated U of %(U)s.",
            point=", ".join([str(point.site.nominal), *point.conditions.values()]),
            cmc=figure(cmc, point.unit),
            U=figure(point.U, point.unit),
        )
        for point, cmc in shortfalls(points, segments)
    ]
    graver = [each for pair in product(segments, certificates) for each in islice(_below_standard(*pair), 1)]
    return list(dict.fromkeys(graver + found))


def figure(value: float, unit: str = "") -> str:
    """An unrounded uncertainty, to the four digits at which it is shown."""
    return str(Amount(Decimal(f"{value:.4g}"), unit))


def _below_standard(segment: Segment, certificate: StandardCertificate) -> Iterator[Message]:
    """A CMC includes its standard's uncertainty, so it cannot be smaller (CNAS report 4.4)."""
    standard, span = certificate.standard, segment.span
    stated = [
        (Amount(Decimal(row["nominal"]), standard.unit), row.get("U") or certificate.U) for row in certificate.points
    ]
    low, high = numbers.parse(standard.range_low), numbers.parse(standard.range_high)
    if not any(row.get("U") for row in certificate.points):
        stated += [(Amount(end, standard.unit), certificate.U) for end in (low, high) if end is not None]
        for end in span.ends:
            at = end.on(standard.unit)
            if at is not None and (low is None or high is None or low <= at <= high):
                stated.append((end, certificate.U))
    for point, U in stated:
        if U and segment.form != Form.FULL_SCALE and (span.holds(point) or point in span.ends):
            own, cmc = 2 * float(U) / float(certificate.k or 2), segment.at(Site(point, standard.unit))
            if cmc is not None and cmc < own * (1 - 1e-9):
                yield Message(
                    "At %(point)s the CMC of %(cmc)s is below the uncertainty of %(standard)s itself, %(U)s (k = 2).",
                    point=point,
                    cmc=figure(cmc, standard.unit),
                    standard=standard,
                    U=figure(own, standard.unit),
                )
