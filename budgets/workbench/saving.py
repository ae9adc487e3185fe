"""Saving and removing budgets, for the pages and the API alike."""

from contextlib import suppress

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from budgets import engine
from budgets.workbench.documents import first_order, storable
from budgets.workbench.models import Budget
from lims.accounts.models import User
from lims.core.access import require
from lims.core.registers.edits import claim_version, remove_row, save_row
from lims.core.roles import Role


def create_budget(*, by: User, document: object) -> Budget:
    require(by, *Budget.editors)
    return _store(by, Budget(created_by=by), document, None)


def change_budget(*, by: User, budget: Budget, document: object, version: int | None) -> Budget:
    """An edit that changes nothing makes no version, so the nth entry of the history is version n."""
    require(by, *Budget.editors)
    if storable(document) != budget.document:
        return _store(by, budget, document, version)
    with transaction.atomic():
        claim_version(budget, version)
    return budget


def may_remove(user: User, budget: Budget) -> bool:
    return user.pk == budget.created_by_id or user.has_role(Role.MANAGER)


def remove_budget(*, by: User, budget: Budget, version: int | None) -> None:
    if not may_remove(by, budget):
        raise PermissionDenied(_("Only its author or a manager may remove a budget."))
    remove_row(user=by, row=budget, version=version)


def _store(by: User, budget: Budget, document: object, version: int | None) -> Budget:
    budget.document, budget.statement, budget.changed_at = storable(document), "", timezone.now()
    budget.title = " ".join(str(budget.document.get("title", "")).split())[:200]
    with suppress(engine.BudgetError):
        budget.statement = first_order(budget.document).reported.statement
    save_row(user=by, row=budget, version=version)
    return budget
