"""An instrument's outcomes over the years, matched point by point across its certificates in force."""

import functools
import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from django.db.models import F, QuerySet

from certificates.issuing.models import Certificate, CertificateQuerySet
from certificates.records.models import Submission
from lims.accounts.models import User
from lims.core import numbers
from lims.core.messages import Message
from lims.customers.models import Instrument

if TYPE_CHECKING:  # These bring in NumPy, which most commands do not need.
    from certificates.procedures.limits import Limits
    from certificates.procedures.outcomes import Outcome

MOST_CERTIFICATES = 12
# The values of `measurands.Phase`.
BEFORE, AFTER = "before", "after"


@dataclass(frozen=True)
class Place:
    """What makes two outcomes the same point. It is made of keys and figures, so a reworded label changes nothing."""

    procedure: str
    quantity: str
    series_key: str
    nominal: Decimal
    nominal_unit: str
    conditions: tuple[tuple[str, str], ...]
    unit: str
    # The series' name, only to be shown.
    series: Message = field(compare=False)
    # A record may visit a point again, as on the way down.
    visit: int = 1

    @property
    def label(self) -> str:
        nominal = numbers.typeset(f"{self.nominal:f}")
        parts = [f"{nominal} {self.nominal_unit}".strip()]
        parts += [value for _, value in self.conditions]
        text = ", ".join(parts)
        return text if self.visit == 1 else f"{text} ({self.visit})"

    @property
    def series_code(self) -> str:
        """Names the series in addresses. It stays the same when certificates come and go."""
        return _code(self.procedure, self.quantity, self.series_key)

    @property
    def code(self) -> str:
        """Names the point in addresses."""
        nominal = self.nominal.normalize() + 0  # one spelling for 20 and 20.0, and for 0 and −0
        return _code(self.series_code, nominal, self.nominal_unit, self.conditions, self.unit, self.visit)


class Value(NamedTuple):
    """An outcome as it was printed. `phase` is empty if the instrument was not adjusted."""

    y: Decimal
    # Both None for an outcome without a budget.
    U: Decimal | None
    k: str | None
    limits: "Limits | None"
    phase: str

    @property
    def text(self) -> str:
        if self.U is None:
            return numbers.typeset(f"{self.y:f}")
        return numbers.typeset(f"({self.y:f} ± {self.U:f})")


# At each point, the value as found and then the one as left; one value where they are the same.
Values = dict[Place, list[Value]]


def values_of(procedure: str, outcomes: Iterable["Outcome"]) -> Values:
    """One record's outcomes, by place."""
    found: Values = {}
    visits: Counter[tuple[Place, str]] = Counter()
    as_found_first = sorted(outcomes, key=lambda outcome: not outcome.as_found)
    for outcome in as_found_first:
        place = Place(
            procedure=procedure,
            quantity=outcome.quantity,
            series_key=outcome.series_key,
            nominal=Decimal(outcome.nominal),
            nominal_unit=outcome.nominal_unit,
            conditions=tuple(sorted(outcome.conditions.items())),
            unit=outcome.unit,
            series=outcome.series_name,
        )
        visits[place, outcome.phase] += 1
        place = replace(place, visit=visits[place, outcome.phase])

        figures = outcome.reported
        U = None if figures.U is None else Decimal(figures.U)
        found.setdefault(place, []).append(Value(Decimal(figures.y), U, figures.k, outcome.limits, outcome.phase))
    return found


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
    return values_of(snapshot.procedure_slug, snapshot.outcomes)


@dataclass(frozen=True)
class Point:
    place: Place
    # One list for each of the series' certificates, empty where that has no such point.
    values: list[list[Value]]

    @property
    def limits(self) -> "Limits | None":
        """The latest."""
        latest_values = [values for values in self.values if values][-1]
        return latest_values[-1].limits


@dataclass(frozen=True)
class Series:
    code: str
    title: Message
    # The oldest first.
    certificates: list[Certificate]
    points: list[Point]


def history_of(instrument: Instrument, user: User) -> list[Series]:
    """The series in the order of the latest certificate, and each under the name that it was given last."""
    certificates = newest_first(Certificate.objects.visible_to(user).filter(instrument=instrument))
    values_on = {certificate: certified_values(certificate) for certificate in certificates[:MOST_CERTIFICATES]}

    # Dictionaries serve as ordered sets here. Of equal places they keep the first, which is the newest.
    places_of: dict[str, dict[Place, None]] = {}
    for values in values_on.values():
        for place in values:
            places_of.setdefault(place.series_code, {})[place] = None

    history = []
    for code, places in places_of.items():
        having = [certificate for certificate in reversed(values_on) if places.keys() & values_on[certificate].keys()]
        points = []
        for place in places:
            points.append(Point(place, [values_on[certificate].get(place, []) for certificate in having]))
        history.append(Series(code, points[0].place.series, having, points))
    return history


def _code(*key: object) -> str:
    return hashlib.sha256(repr(key).encode()).hexdigest()[:12]
