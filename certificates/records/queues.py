"""The records that are waiting for a person."""

from django.db.models import Case, Q, QuerySet, When

from certificates.records.models import EDITABLE, Record, State
from lims.accounts.models import Laboratory, User
from lims.core.roles import Role


def drafts_of(user: User) -> QuerySet[Record]:
    """Drafts that the person started or typed in, the returned ones first."""
    typed_in = Record.objects.filter(state__in=EDITABLE, contributors=user).values("pk")
    drafts = Record.objects.visible_to(user).filter(Q(created_by=user) | Q(pk__in=typed_in), state__in=EDITABLE)
    return drafts.order_by(Case(When(return_reason="", then=1), default=0), "-changed_at")


def waiting_for(user: User) -> QuerySet[Record]:
    """Records that the person could check or approve now, the oldest first."""
    to_approve = Q(state=State.CHECKED) & _authorised(user, Role.SIGNATORY)
    if Laboratory.current().separate_checker:
        to_approve &= ~Q(checked_by=user)
    to_check = Q(state=State.SUBMITTED) & _authorised(user, Role.REVIEWER)
    return (
        Record.objects.visible_to(user).filter(to_check | to_approve).exclude(contributors=user).order_by("changed_at")
    )


def _authorised(user: User, role: Role) -> Q:
    slugs = {grant.procedure for grant in user.authorisations.all() if grant.role == role and user.has_role(role)}
    return Q() if "" in slugs else Q(procedure_slug__in=slugs)
