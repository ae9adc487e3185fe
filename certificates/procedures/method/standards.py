"""Which standard plays a role, whether it covers a point, and the figures that the register has for it."""

import re
from collections.abc import Sequence
from decimal import Decimal

from certificates.procedures.bench import Standard
from certificates.procedures.corrections import correction_at, uncertainty_at
from certificates.procedures.method.definition import Method, Role
from certificates.procedures.method.figures import Figure, convertible
from certificates.procedures.method.names import IN_CELSIUS
from certificates.procedures.mpe import parse_mpe
from lims.core import numbers

_SCALES = {"℃": "C", "°C": "C", "K": "K", "°F": "F", "℉": "F"}


def in_unit(nominal: Figure, unit: str) -> Decimal | None:
    """A point on another's scale. Units convert without offsets, so 20 ℃ has no place on a scale in K."""
    if not convertible(nominal.unit, unit) or _SCALES.get(unit) != _SCALES.get(nominal.unit):
        return None
    return nominal.to(unit).number


def covers(standard: Standard, nominal: Figure) -> bool | None:
    """None if the register gives no range that the point can be compared with."""
    at = in_unit(nominal, standard.unit)
    return None if at is None or standard.limits is None else standard.covers(at)


def candidates(method: Method, role: Role, standards: Sequence[Standard], *, listed: bool) -> list[Standard]:
    """Those of its kind that bear the role's name. Failing that, all of its kind, where the kind leaves no doubt."""
    of_kind = [standard for standard in standards if standard.kind == role.kind]
    words = [text.casefold() for text in (role.label.zh, role.label.en) if text]
    named = [standard for standard in of_kind if any(word in standard.name.casefold() for word in words)]
    alone = sum(other.kind == role.kind for other in method.standards) == 1
    return named or (of_kind if alone and (listed or role.kind != "other") else [])


def figure_of(standard: Standard, what: str, nominal: Figure) -> Figure | None:
    """One of `names.OF_STANDARDS` at this point, or None if the register does not have it."""
    certificate, at = standard.certificate, in_unit(nominal, standard.unit)
    if certificate is None:
        return None
    value: Decimal | None = None
    if what == "k" or what in IN_CELSIUS:
        value = numbers.parse(standard.division if what == "division" else getattr(certificate, what))
        return None if value is None else Figure(value, "" if what == "k" else "℃")
    if at is None:
        return None
    if what == "U":
        value = numbers.parse(uncertainty_at(certificate, at))
    elif what == "correction":
        value = correction_at(certificate, at)
    elif limit := parse_mpe(re.sub(r"^\s*MPE\s*[:：=]?", "", standard.accuracy), standard.unit):
        if not limit.counts and (standard.limits or not limit.of_range):
            value = limit.at(at, full_scale=standard.full_scale, resolution=Decimal(0))
    elif share := numbers.parse(standard.relative_mpe):
        value = share * abs(at)
    return None if value is None else Figure(value, standard.unit)
