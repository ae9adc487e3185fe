"""Assigning and returning many of an order's instruments at once: all of them, or none."""

from collections.abc import Mapping
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused, StaleEdit
from lims.core.registers.edits import save_row
from lims.customers.models import RECEPTION, Order


def assign_items(*, by: User, order: Order, versions: Mapping[int, int], to: User | None) -> None:
    """`versions` holds, by id, the version in which each item was seen."""
    _change(by, order, versions, assigned_to=to)


def return_items(*, by: User, order: Order, versions: Mapping[int, int], on: date) -> None:
    if on > timezone.localdate():
        raise Refused(_("The date of return cannot be in the future."), "returned_on")
    _change(by, order, versions, returned_on=on)


@transaction.atomic
def _change(by: User, order: Order, versions: Mapping[int, int], **values: object) -> None:
    require(by, *RECEPTION)
    if not versions:
        raise Refused(_("Tick at least one instrument."))
    items = list(order.items.filter(pk__in=versions).select_related("instrument__model"))
    if len(items) != len(versions):
        raise Refused(_("One of these items is not on the order."), "items")
    if any(item.version != versions[item.pk] for item in items):
        raise StaleEdit
    for item in items:
        if item.returned_on:
            raise Refused(_("%(instrument)s has already been sent back.") % {"instrument": item.instrument})
        for name, value in values.items():
            setattr(item, name, value)
        try:
            save_row(user=by, row=item, version=versions[item.pk])
        except ValidationError as error:
            [name] = values
            raise Refused(f"{item.instrument}: {' '.join(error.messages)}", name) from error
