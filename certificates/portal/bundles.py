"""Many certificates as one zip."""

import shutil
import tempfile
import zipfile
from collections.abc import Sequence
from typing import IO, Any

from django import forms
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from certificates.issuing.models import Certificate
from certificates.issuing.views.certificates import SEARCH_FIELDS
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.files import safe_file_name
from lims.core.pages.forms import DateInput
from lims.core.roles import Role
from lims.core.search.words import search

MOST_CERTIFICATES = 500


class CertificateChoice(forms.Form):
    since = forms.DateField(label=_("Issued from"), required=False, widget=DateInput)
    until = forms.DateField(label=_("Issued until"), required=False, widget=DateInput)
    order = forms.IntegerField(label=_("Order"), required=False, min_value=1)

    def narrow(self, certificates: QuerySet) -> QuerySet:
        if not self.is_valid():
            return certificates.none()
        lookups = {"since": "issued_on__gte", "until": "issued_on__lte", "order": "record__item__order__pk"}
        return certificates.filter(**{lookups[name]: value for name, value in self.cleaned_data.items() if value})


@allow(Role.CUSTOMER)
@require_safe
def bundle(request: SignedInRequest) -> FileResponse:
    """The ticked certificates, or all that the list's filters find."""
    rows = CertificateChoice(request.GET).narrow(Certificate.objects.visible_to(request.user))
    rows = search(rows, SEARCH_FIELDS, request.GET.get("q", ""))
    if "ticked" in request.GET:
        ticks = request.GET.getlist("certificate")
        rows = rows.filter(pk__in=[text for text in ticks if text.isdecimal() and len(text) < 19])
    return send_zip(rows)


def send_zip(rows: Any) -> FileResponse:
    """Only those in force, because a PDF shows no status."""
    certificates = list(rows.in_force().only("number", "serial", "pdf")[: MOST_CERTIFICATES + 1])
    if not certificates:
        raise Refused(_("Choose at least one certificate in force."))
    if len(certificates) > MOST_CERTIFICATES:
        raise Refused(_("A zip holds up to %(limit)s certificates. Narrow the dates.") % {"limit": MOST_CERTIFICATES})
    if lost := [each.number for each in certificates if not default_storage.exists(each.pdf.name)]:
        raise Refused(_("The file of certificate %(number)s is missing. Tell the laboratory.") % {"number": lost[0]})
    file = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    _write(file, certificates)
    file.seek(0)
    response = FileResponse(file, as_attachment=True, filename=f"certificates-{timezone.localdate()}.zip")
    response["Cache-Control"] = "private, no-cache"
    return response


def _write(file: IO[bytes], certificates: Sequence[Certificate]) -> None:
    """To disk, a piece at a time. PDFs are compressed already."""
    taken: set[str] = set()
    with zipfile.ZipFile(file, "w") as archive:
        for certificate in certificates:
            name = safe_file_name(f"{certificate.number} {certificate.serial}.pdf")
            name = f"{certificate.pk} {name}" if name.casefold() in taken else name
            taken.add(name.casefold())
            entry = zipfile.ZipInfo(name, timezone.localtime().timetuple()[:6])
            with default_storage.open(certificate.pdf.name) as source, archive.open(entry, "w") as target:
                shutil.copyfileobj(source, target)
