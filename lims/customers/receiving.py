"""Putting instruments on an order, registering those that the laboratory has not seen before."""

from collections.abc import Mapping, Sequence

from django.db import transaction
from django.utils.translation import gettext as _

from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.registers.edits import save_row
from lims.customers.models import Customer, Instrument, InstrumentModel, Order, OrderItem


@transaction.atomic
def register_instruments(
    *, user: User, customer: Customer, model: InstrumentModel, asset_numbers: Mapping[str, str]
) -> list[Instrument]:
    """The customer's instruments of this model, by serial number. One that is registered already is not changed."""
    known = {each.serial: each for each in customer.instruments.filter(model=model, serial__in=asset_numbers)}
    for serial, asset_number in asset_numbers.items():
        if serial not in known:
            known[serial] = Instrument(customer=customer, model=model, serial=serial, asset_number=asset_number)
            save_row(user=user, row=known[serial])
        elif asset_number not in ("", known[serial].asset_number):
            message = _("%(serial)s is already registered with another asset number. Edit the instrument to change it.")
            raise Refused(message % {"serial": serial}, "serials")
    return [known[serial] for serial in asset_numbers]


@transaction.atomic
def receive_instruments(
    *,
    user: User,
    order: Order,
    instruments: Sequence[Instrument],
    condition: str = "",
    accessories: str = "",
    assigned_to: User | None = None,
) -> list[OrderItem]:
    """Put all of them on the order, or none."""
    if repeated := order.items.filter(instrument__in=instruments).first():
        raise Refused(_("%(instrument)s is already on the order.") % {"instrument": repeated.instrument})
    items = [
        OrderItem(order=order, instrument=each, condition=condition, accessories=accessories, assigned_to=assigned_to)
        for each in dict.fromkeys(instruments)
    ]
    for item in items:
        save_row(user=user, row=item)
    return items
