"""Validating the installed software (ISO/IEC 17025 7.11.2): known cases are evaluated, and the outcome is kept."""

import math
import platform
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.metadata import version

from django.core.files.base import ContentFile
from django.db import transaction
from django.template.loader import render_to_string
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from budgets import engine
from budgets.engine.examples import Check, compare
from budgets.workbench import library
from budgets.workbench.exports import STYLESHEETS
from budgets.workbench.models import Validation
from budgets.workbench.templatetags.budgets import figure
from lims import __version__
from lims.accounts.models import Laboratory, User
from lims.core.access import require
from lims.core.pdf.rendering import render_pdf
from lims.core.roles import Role
from lims.jobs.api import Job, enqueue

KIND = "workbench.validate"
SUBJECT = "software-validation"
# Five times the standard error of an interval's end after a million trials.
SAMPLING_TOLERANCE = 0.007


@dataclass(frozen=True)
class Case:
    title: str
    reference: str
    printed: str
    calculated: str
    checks: list[Check]
    note: str = ""

    @property
    def passed(self) -> bool:
        return bool(self.checks) and all(check.passed for check in self.checks)


@transaction.atomic
def request_validation(*, by: User) -> None:
    require(by, Role.MANAGER)
    if not Job.objects.unfinished().filter(subject=SUBJECT).exists():
        enqueue(KIND, subject=SUBJECT, user=by.pk, language=get_language())


def validate_software(*, by: User | None) -> Validation:
    """Run every case, and keep the report whatever its verdict."""
    validation, pdf = report_on(run_cases(), by=by, laboratory=Laboratory.current())
    keep(validation, pdf)
    return validation


def keep(validation: Validation, pdf: bytes) -> None:
    validation.report.save("report.pdf", ContentFile(pdf))


def run_cases() -> list[Case]:
    return [*_worked_examples(), _monte_carlo()]


def report_on(cases: list[Case], *, by: User | None, laboratory: Laboratory) -> tuple[Validation, bytes]:
    """An unsaved validation and its PDF. This needs no database."""
    failures = sum(not case.passed for case in cases)
    validation = Validation(software=__version__, run_by=by, cases=len(cases), failures=failures)
    libraries = [f"{name} {version(name)}" for name in ("numpy", "scipy", "pint")]
    context = {
        "validation": validation,
        "cases": cases,
        "laboratory": laboratory,
        "system": ", ".join([platform.platform(terse=True), f"Python {platform.python_version()}", *libraries]),
        "language": get_language(),
    }
    return validation, render_pdf(render_to_string("print/workbench/validation.html", context), stylesheets=STYLESHEETS)


def _worked_examples() -> Iterator[Case]:
    for entry in library.entries():
        try:
            result = engine.evaluate(entry.example.budget)
        except engine.BudgetError as error:
            yield Case(entry.title, entry.reference, entry.printed, str(error), [])
            continue
        calculated = f"{result.reported.statement}; u_c = {figure(result.u_c, 4)} {result.unit}".strip()
        if result.reported.U_rel:
            calculated += f", U_rel = {result.reported.U_rel}"
        checks = compare(result, entry.example.expect)
        yield Case(entry.title, entry.reference, entry.printed, calculated, checks, entry.note)


def _monte_carlo() -> Case:
    """The sum of two rectangular quantities of half-width 1 is triangular, with a half-width of 2."""
    inputs = [{"name": name, "value": 0, "components": [{"kind": "bounds", "half_width": 1}]} for name in "ab"]
    run = engine.evaluate({"model": "a + b", "inputs": inputs, "monte_carlo": {"p": 0.95}}).monte_carlo
    assert run
    end = 2 * (1 - math.sqrt(0.05))
    expected, found = (math.sqrt(2 / 3), -end, end), (run.u or 0, *run.interval)
    checks = [
        Check(name, exact, drawn, abs(drawn - exact) <= SAMPLING_TOLERANCE)
        for name, exact, drawn in zip(("u", "interval[0]", "interval[1]"), expected, found, strict=True)
    ]
    printed, calculated = ("u = {:.3f}, 95 %: [{:.3f}, {:.3f}]".format(*each) for each in (expected, found))
    note = _("A million trials must come within %(tolerance)s of the exact figures.") % {
        "tolerance": SAMPLING_TOLERANCE
    }
    return Case(
        _("Monte Carlo: the sum of two rectangular quantities"), _("Closed form"), printed, calculated, checks, note
    )
