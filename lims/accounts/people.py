"""Saving a user together with their password and authorisations."""

from collections.abc import Collection

from django.db import transaction
from django.utils.translation import gettext as _

from lims.accounts.models import Authorisation, Role, User
from lims.core.errors import Refused
from lims.core.registers.edits import remove_row, save_row

# A role and a procedure's slug, which is blank for all procedures.
Grant = tuple[str, str]


@transaction.atomic
def save_user(
    *, user: User, person: User, version: int | None = None, grants: Collection[Grant] = (), password: str = ""
) -> None:
    """Add or change a person. `grants` replaces their authorisations; a blank password keeps the one they have."""
    # Locked, so that two managers cannot each remove the other.
    list(User.objects.with_role(Role.MANAGER).select_for_update().order_by("pk"))
    if password:
        person.set_password(password)
    elif not person.password:
        person.set_unusable_password()
    save_row(user=user, row=person, version=version)
    if not User.objects.with_role(Role.MANAGER).exists():
        raise Refused(_("The laboratory needs an active manager. Make someone else a manager first."))
    authorise(user=user, person=person, grants=grants)


def authorise(*, user: User, person: User, grants: Collection[Grant]) -> None:
    """Leave the person with these authorisations, less any for a role that they do not hold."""
    wanted = {grant for grant in grants if grant[0] in person.roles}
    held = {(each.role, each.procedure): each for each in person.authorisations.all()}
    for grant in held.keys() - wanted:
        remove_row(user=user, row=held[grant], version=held[grant].version)
    for role, procedure in sorted(wanted - held.keys()):
        save_row(user=user, row=Authorisation(user=person, role=role, procedure=procedure))
