"""Who may do what to a record.

Each `against_…` function gives the reason why this person may not, in their language, or "" if they may. So a page
and an action ask the same function: the page to leave out a button and say why, the action to refuse.

    may_check = not against_checking(user, record)
    insist(against_checking(user, record))

Whether the record's state allows the step is for `states.expect` to say.
"""

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from certificates.records.models import Record, State
from lims.accounts.models import Laboratory, User
from lims.core.roles import Role


def against_entering(user: User, procedure_slug: str) -> str:
    """Starting, typing in, evaluating and submitting records of that procedure."""
    if not user.is_authorised(Role.TECHNICIAN, procedure_slug):
        return _("You are not authorised as a technician for this procedure.")
    return ""


def against_checking(user: User, record: Record) -> str:
    """Passing the check takes a reviewer who had no hand in the record."""
    if not user.is_authorised(Role.REVIEWER, record.procedure_slug):
        return _("You are not authorised as a reviewer for this procedure.")
    return _against_own_work(user, record)


def against_approving(user: User, record: Record) -> str:
    """Approving takes a signatory who had no hand in the record. If nobody has checked it yet, it does that too."""
    if not user.is_authorised(Role.SIGNATORY, record.procedure_slug):
        return _("You are not authorised as a signatory for this procedure.")
    own_work = _against_own_work(user, record)
    if own_work:
        return own_work

    is_unchecked = record.state == State.SUBMITTED
    would_do_both = is_unchecked or record.checked_by_id == user.pk
    if would_do_both and Laboratory.current().separate_checker:
        return _("In this laboratory one person checks a record and another approves it.")
    if is_unchecked and against_checking(user, record):
        return _("A reviewer has to check this record first.")
    return ""


def against_returning(user: User, record: Record) -> str:
    """A reviewer or a signatory may return a record, even their own work."""
    if user.is_authorised(Role.REVIEWER, record.procedure_slug):
        return ""
    if user.is_authorised(Role.SIGNATORY, record.procedure_slug):
        return ""
    return _("You are not authorised as a reviewer for this procedure.")


def insist(objection: str) -> None:
    """Raises `PermissionDenied` with what an `against_…` function gave, unless it gave nothing."""
    if objection:
        raise PermissionDenied(objection)


def _against_own_work(user: User, record: Record) -> str:
    if record.contributors.filter(pk=user.pk).exists():
        return _("You entered values in this record, so somebody else has to check and approve it.")
    return ""
