"""Checking a draft of a procedure's budget template, and publishing it as the next version."""

from collections.abc import Collection, Mapping
from typing import Any

from django.db import IntegrityError, transaction

from budgets import engine
from budgets.engine.components import KINDS, TYPE_A
from budgets.engine.errors import refusal
from budgets.workbench.comparing import differences
from budgets.workbench.documents import Document, storable
from budgets.workbench.models import BudgetTemplate
from budgets.workbench.presenting import present
from budgets.workbench.shelves import Offered, Shipped
from budgets.workbench.shipments import version_in_force
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused, StaleEdit
from lims.core.messages import Message
from lims.core.roles import Role

MAX_NOTE_LENGTH = 2000


def in_force(offered: Offered) -> BudgetTemplate:
    return version_in_force(offered.slug, offered.shipped)


def sample_values(shipped: Shipped) -> dict[str, Any]:
    return {name: shipped.sample.get(name) for name in shipped.placeholders}


def on_sample(shipped: Shipped, document: Any) -> engine.Result:
    return present(storable(engine.fill_template(document, sample_values(shipped)))).result


def check_template(shipped: Shipped, draft: Document) -> engine.Result:
    """The draft's result on the sample values, or BudgetError if records could not use it."""
    if "monte_carlo" in draft:
        raise refusal(Message("A template cannot ask for Monte Carlo."), "monte_carlo")
    # Compared as typed: the procedure sets results beside limits in this unit, which may be a placeholder.
    if (unit := shipped.document.get("unit", "")) != draft.get("unit", ""):
        raise refusal(Message("The procedure needs its result in “%(unit)s”.", unit=unit), "unit")
    result = on_sample(shipped, draft)
    if not engine.placeholders({"inputs": draft.get("inputs", [])}):
        raise refusal(Message("The inputs use none of the record's values."), "inputs")
    if result.U <= 0:
        raise refusal(Message("The uncertainty is zero."), "inputs")
    # A procedure finds these by their ids when it puts a stored repeatability study in their place.
    if lost := _ids(shipped.document, TYPE_A) - _ids(draft, KINDS):
        message = Message("Keep a component with the short name “%(id)s”, for the repeatability.", id=min(lost))
        raise refusal(message, "inputs")
    return result


def _ids(document: Mapping[str, Any], kinds: Collection[str]) -> set[str]:
    components = [each for quantity in document.get("inputs", []) for each in quantity.get("components", [])]
    return {str(each["id"]) for each in components if "id" in each and str(each.get("kind")) in kinds}


def publish_template(*, by: User, offered: Offered, document: object, note: str, version: int | None) -> BudgetTemplate:
    """Records that are evaluated from now on use it. Submitted ones keep the version in their snapshots."""
    require(by, Role.MANAGER)
    draft, current = storable(document), in_force(offered)
    if version != current.version:
        raise StaleEdit
    check_template(offered.shipped, draft)
    if not differences(current.document, draft):
        raise Refused(Message("Nothing has changed since the version in force."))
    note = storable({"note": note.strip()})["note"]
    if not 0 < len(note) <= MAX_NOTE_LENGTH:
        message = Message("Say what changed and why, in at most %(limit)s characters.", limit=MAX_NOTE_LENGTH)
        raise Refused(message, "note")
    try:
        with transaction.atomic():
            return BudgetTemplate.objects.create(
                slug=offered.slug, version=current.version + 1, document=draft, note=note, published_by=by
            )
    except IntegrityError:
        raise StaleEdit from None
