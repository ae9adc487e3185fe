"""Saving and removing a register's row, for pages, imports and the API alike."""

from django.db import IntegrityError, transaction
from django.db.models import ProtectedError
from django.utils.translation import gettext as _

from lims.core.access import require
from lims.core.errors import Refused, StaleEdit
from lims.core.models import SignedIn, Versioned


def claim_version(row: Versioned, version: int | None) -> None:
    """Lock the row until the transaction ends, or raise `StaleEdit` if it has moved on from `version`."""
    current = type(row)._default_manager.filter(pk=row.pk, version=row.version)
    if version != row.version or not current.update(version=version):
        raise StaleEdit


def save_row(*, user: SignedIn, row: Versioned, version: int | None = None) -> None:
    """Validate and save a new row, or an edit that started from `version`, as one of the model's `editors`."""
    require(user, *row.editors)
    try:
        with transaction.atomic():
            if not row._state.adding:
                claim_version(row, version)
            row.full_clean()
            row._history_user = user  # type: ignore[attr-defined]
            row.save()
    except IntegrityError as error:
        raise Refused(_("Someone else has just registered the same thing.")) from error


@transaction.atomic
def remove_row(*, user: SignedIn, row: Versioned, version: int | None) -> None:
    """Remove a row that was entered by mistake. Its history stays, and whatever refers to it prevents this."""
    require(user, *row.editors)
    claim_version(row, version)
    row._history_user = user  # type: ignore[attr-defined]
    try:
        row.delete()
    except ProtectedError as error:
        kinds = sorted({str(each._meta.verbose_name_plural) for each in error.protected_objects})
        message = _("This cannot be removed, because these refer to it: %(kinds)s.") % {"kinds": ", ".join(kinds)}
        raise Refused(message) from error
