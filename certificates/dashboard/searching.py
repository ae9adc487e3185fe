"""The one search box: a whole number or a scanned code goes straight to its page, and anything else lists matches."""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate
from certificates.records.models import Record
from lims.accounts.models import User
from lims.core.access import SignedInRequest, allow
from lims.core.roles import STAFF
from lims.core.search.words import MAX_SEARCH_LENGTH, search
from lims.core.text.labels import Text
from lims.customers.models import Customer, Instrument, Order
from lims.standards.models import Standard

MOST_LISTED = 10
_VERIFICATION_ADDRESS = re.compile(r"/verify/([\w-]+)")
# What an item's label holds.
_INSTRUMENT_ADDRESS = re.compile(r"/instruments/([0-9]{1,18})/", re.IGNORECASE)


@dataclass(frozen=True)
class Register:
    title: Text
    model: Any
    route: str
    fields: tuple[str, ...]
    # Related rows that tell one match from another.
    related: tuple[str, ...] = ("customer",)


REGISTERS = (
    Register(_("Certificates"), Certificate, "issuing:certificates", ("number",), ("instrument__model", "customer")),
    Register(_("Orders"), Order, "customers:orders", ("number",)),
    Register(_("Records"), Record, "records:records", ("number",), ("instrument__model", "customer")),
    Register(_("Instruments"), Instrument, "customers:instruments", ("serial", "asset_number"), ("model", "customer")),
    Register(_("Customers"), Customer, "customers:customers", ("name",), ()),
    Register(_("Standards and equipment"), Standard, "standards:standards", ("number", "name"), ()),
)


@allow(*STAFF)
def search_page(request: SignedInRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "")[:MAX_SEARCH_LENGTH].strip()
    if len(exact := _exact(request.user, text)) == 1:
        return redirect(exact[0])
    groups = []
    for register in REGISTERS if text else ():
        rows = register.model.objects.visible_to(request.user).select_related(*register.related or [None])
        if found := list(search(rows, register.fields, text)[: MOST_LISTED + 1]):
            more = f"{reverse(register.route)}?{urlencode({'q': text})}" if len(found) > MOST_LISTED else ""
            groups.append({"title": register.title, "rows": found[:MOST_LISTED], "more": more})
    return render(request, "pages/dashboard/search.html", {"text": text, "groups": groups})


def _exact(user: User, text: str) -> list[Any]:
    """A scanner types like a keyboard, and so through whichever input method is on."""
    plain = unicodedata.normalize("NFKC", text).replace("、", "/").replace("。", ".")
    if address := _VERIFICATION_ADDRESS.search(plain):
        return list(Certificate.objects.visible_to(user).filter(token=address[1]))
    if address := _INSTRUMENT_ADDRESS.search(plain):
        return list(Instrument.objects.visible_to(user).filter(pk=address[1]))
    spellings = {text, plain, plain.upper()} - {""}
    found: list[Any] = []
    for register in REGISTERS:
        matches = Q(*[(f"{field}__in", spellings) for field in register.fields], _connector=Q.OR)
        found += register.model.objects.visible_to(user).filter(matches).order_by()[:2]
    return found
