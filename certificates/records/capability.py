"""The accredited scope that applies to a record."""

from datetime import date

from budgets.cmc.models import ScopeVersion
from budgets.cmc.plain.segments import Scope


def scope_on(day: date, procedure_slug: str) -> Scope | None:
    """What the version in force on that day says about a procedure. None if no version was in force."""
    version = ScopeVersion.objects.in_force(day)
    return version.of_procedure(procedure_slug) if version else None
