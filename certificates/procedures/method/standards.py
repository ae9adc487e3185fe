"""Which standard plays a role, whether it covers a point, and the figures that the register has for it."""

import re
from collections.abc import Sequence
from decimal import Decimal

from certificates.procedures.bench import Ranged, Standard
from certificates.procedures.corrections import correction_at, uncertainty_at
from certificates.procedures.method.definition import Method, Role
from certificates.procedures.method.figures import Figure
from certificates.procedures.method.names import IN_CELSIUS
from lims.core import numbers
from lims.quantities.limits import parse_limit
from lims.quantities.units import convert_point, convertible, same_scale


def point_on(item: Ranged, nominal: Figure) -> Decimal | None:
    """A point in the unit of a standard or an instrument, or None if it has no place there."""
    if not convertible(nominal.unit, item.unit):
        return None
    at = convert_point(nominal.number, nominal.unit, item.unit)
    # A method does not say whether its points in K are temperatures or, as a heat meter's are, differences.
    # So a point crosses to another scale only where it then lies in the range.
    if same_scale(nominal.unit, item.unit) or item.covers(at):
        return at
    return None


def covers(standard: Standard, nominal: Figure) -> bool | None:
    """None if the register gives no range that the point can be compared with."""
    at = point_on(standard, nominal)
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
    certificate, at = standard.certificate, point_on(standard, nominal)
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
    elif limit := parse_limit(re.sub(r"^\s*MPE\s*[:：=]?", "", standard.accuracy), standard.unit):
        if not limit.counts and (standard.limits or not limit.of_range):
            value = limit.at(at, full_scale=standard.full_scale, resolution=Decimal(0))
    elif share := numbers.parse(standard.relative_mpe):
        value = share * abs(at)
    return None if value is None else Figure(value, standard.unit)
