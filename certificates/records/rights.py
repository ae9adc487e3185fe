"""Who may do what to a record. Each function gives the reason why not, or nothing."""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from certificates.records.models import Record, State
from lims.accounts.models import Laboratory, User
from lims.core.roles import Role


def against_entering(user: User, procedure_slug: str) -> str:
    if not user.is_authorised(Role.TECHNICIAN, procedure_slug):
        return _("You are not authorised as a technician for this procedure.")
    return ""


def against_checking(user: User, record: Record) -> str:
    if not user.is_authorised(Role.REVIEWER, record.procedure_slug):
        return _("You are not authorised as a reviewer for this procedure.")
    return _own_work(user, record)


def against_approving(user: User, record: Record) -> str:
    """Approving a record that nobody has checked yet does both in one step."""
    if not user.is_authorised(Role.SIGNATORY, record.procedure_slug):
        return _("You are not authorised as a signatory for this procedure.")
    if own := _own_work(user, record):
        return own
    unchecked = record.state == State.SUBMITTED
    if Laboratory.current().separate_checker and (unchecked or record.checked_by_id == user.pk):
        return _("In this laboratory one person checks a record and another approves it.")
    if unchecked and against_checking(user, record):
        return _("A reviewer has to check this record first.")
    return ""


def against_returning(user: User, record: Record) -> str:
    if not any(user.is_authorised(role, record.procedure_slug) for role in (Role.REVIEWER, Role.SIGNATORY)):
        return _("You are not authorised as a reviewer for this procedure.")
    return ""


def insist(objection: str) -> None:
    if objection:
        raise PermissionDenied(objection)


def _own_work(user: User, record: Record) -> str:
    if record.contributors.filter(pk=user.pk).exists():
        return _("You entered values in this record, so somebody else has to check and approve it.")
    return ""
