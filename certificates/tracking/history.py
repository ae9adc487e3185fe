"""An instrument's results over the years, matched point by point across its certificates in force."""

import functools
import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import F, QuerySet

from certificates.issuing.models import Certificate, CertificateQuerySet
from certificates.records.models import Submission
from lims.accounts.models import User
from lims.core import numbers
from lims.core.messages import Message
from lims.customers.models import Instrument

if TYPE_CHECKING:
    from certificates.procedures.snapshot import Result

MOST_CERTIFICATES = 12
BEFORE, AFTER = "before", "after"
# How a procedure's series says on which side of an adjustment it was read.
_PHASES = {", before adjustment": BEFORE, ", after adjustment": AFTER}


class Place(NamedTuple):
    """What makes two results the same point."""

    procedure: str
    quantity: str
    series: Message
    nominal: Decimal
    nominal_unit: str
    conditions: tuple[tuple[str, str], ...]
    unit: str
    # A record may visit a point again, as on the way down.
    visit: int = 1

    @property
    def label(self) -> str:
        nominal = f"{numbers.typeset(f'{self.nominal:f}')} {self.nominal_unit}".strip()
        text = ", ".join([nominal, *(value for _, value in self.conditions)])
        return text if self.visit == 1 else f"{text} ({self.visit})"

    @property
    def code(self) -> str:
        """For addresses. It stays the same when certificates come and go."""
        return _code(self._replace(nominal=self.nominal.normalize() + 0))


class Value(NamedTuple):
    """A result as it was printed. `phase` is empty if the instrument was not adjusted."""

    y: Decimal
    U: Decimal
    k: str
    mpe: float | None
    phase: str

    @property
    def text(self) -> str:
        return numbers.typeset(f"{self.y:f} ± {self.U:f}")


# At each point, the value as found and then the one as left; one value where they are the same.
Values = dict[Place, list[Value]]


def values_of(procedure: str, results: Iterable["Result"]) -> Values:
    found: Values = {}
    visits: Counter[tuple[Place, str]] = Counter()
    for result in sorted(results, key=lambda result: not result.as_found):
        series, phase = _without_phase(result.series)
        phase = BEFORE if result.as_found else phase
        nominal, conditions = Decimal(result.nominal), tuple(sorted(result.conditions.items()))
        place = Place(procedure, result.quantity, series, nominal, result.nominal_unit, conditions, result.unit)
        visits[place, phase] += 1
        value = Value(Decimal(result.reported.y), Decimal(result.reported.U), result.reported.k, result.mpe, phase)
        found.setdefault(place._replace(visit=visits[place, phase]), []).append(value)
    return found


def _without_phase(series: Message) -> tuple[Message, str]:
    for ending, phase in _PHASES.items():
        if series.template.endswith(ending) and len(series.params) == 1:
            [inner] = series.params.values()
            if isinstance(inner, Message):
                return inner, phase
    parts = {name: _without_phase(part) for name, part in series.params.items() if isinstance(part, Message)}
    if not (phase := max((phase for _, phase in parts.values()), default="")):
        return series, ""
    return Message(series.template, **series.params | {name: part for name, (part, _) in parts.items()}), phase


def newest_first(certificates: CertificateQuerySet) -> QuerySet:
    """Those in force, ready for `certified_values`."""
    rows = certificates.in_force().defer("content").annotate(snapshot_hash=F("submission__sha256"))
    return rows.order_by("-calibrated_on", "-pk")


def certified_values(certificate: Certificate) -> Values:
    return _read(certificate.submission_id, certificate.snapshot_hash)  # type: ignore[attr-defined]


@functools.lru_cache(maxsize=256)
def _read(submission: int, sha256: str) -> Values:
    """A snapshot is large and never changes, and a page and its chart both need it."""
    snapshot = Submission.objects.get(pk=submission, sha256=sha256).snapshot
    return values_of(snapshot.procedure_slug, snapshot.results)


@dataclass(frozen=True)
class Point:
    place: Place
    # One list for each of the series' certificates, empty where that has no such point.
    values: list[list[Value]]

    @property
    def mpe(self) -> float | None:
        """The latest."""
        return [value for values in self.values for value in values][-1].mpe


@dataclass(frozen=True)
class Series:
    code: str
    title: Message
    # The oldest first.
    certificates: list[Certificate]
    points: list[Point]


def history_of(instrument: Instrument, user: User) -> list[Series]:
    """In the order of the latest certificate."""
    certificates = newest_first(Certificate.objects.visible_to(user).filter(instrument=instrument))
    read = {certificate: certified_values(certificate) for certificate in certificates[:MOST_CERTIFICATES]}
    groups: dict[tuple[str, str, Message], list[Place]] = {}
    for place in dict.fromkeys(place for values in read.values() for place in values):
        groups.setdefault((place.procedure, place.quantity, place.series), []).append(place)
    history = []
    for key, places in groups.items():
        having = [each for each in reversed(read) if any(place in read[each] for place in places)]
        points = [Point(place, [read[each].get(place, []) for each in having]) for place in places]
        history.append(Series(_code(key), key[2], having, points))
    return history


def _code(key: tuple[object, ...]) -> str:
    return hashlib.sha256(repr(tuple(key)).encode()).hexdigest()[:12]
