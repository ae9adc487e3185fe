"""The staff's list of certificates and the page of each, with amending and voiding."""

from typing import Any

import django_filters as filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from certificates.issuing.models import Certificate, CertificateQuerySet, Status, verification_url
from certificates.issuing.voiding import void_certificate
from certificates.records.catalogue import procedure_choices
from certificates.records.models import State
from certificates.records.starting import start_amendment
from certificates.records.states import MAX_REASON
from lims.accounts.confirming import confirm_identity
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.pages.details import DetailPage
from lims.core.pages.forms import DateInput
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.roles import STAFF, Role

SEARCH_FIELDS = ["number", "serial", "instrument__asset_number", "instrument_name", "model"]


class CertificateTable(tables.Table):
    number = tables.Column(linkify=True, attrs=NOWRAP)
    status = tables.Column(_("State"), orderable=False)
    instrument_name = tables.Column()
    serial = tables.Column()
    customer_name = tables.Column()
    calibrated_on = tables.Column(attrs=NOWRAP)
    issued_on = tables.Column(attrs=NOWRAP)

    class Meta:
        model = Certificate
        fields = ["number", "status", "instrument_name", "serial", "customer_name", "calibrated_on", "issued_on"]

    def render_status(self, record: Certificate) -> str:
        return badge(record.status.label, record.tone)

    def render_instrument_name(self, record: Certificate) -> str:
        return f"{record.instrument_name} {record.model}"


class CertificateFilter(filters.FilterSet):
    status = filters.ChoiceFilter(label=_("State"), choices=Status.choices, method="with_status")
    procedure = filters.ChoiceFilter(label=_("Procedure"), choices=procedure_choices)
    since = filters.DateFilter("issued_on", "gte", label=_("Issued from"), widget=DateInput)
    until = filters.DateFilter("issued_on", "lte", label=_("Issued until"), widget=DateInput)
    instrument = filters.NumberFilter("instrument", widget=forms.HiddenInput)

    def with_status(self, certificates: CertificateQuerySet, name: str, value: str) -> CertificateQuerySet:
        return certificates.with_status(value)


class CertificateList(ListPage):
    roles = STAFF
    model = Certificate
    table_class = CertificateTable
    filterset_class = CertificateFilter
    select_related = ["withdrawal"]
    search_fields = [*SEARCH_FIELDS, "customer_name", "record__number"]
    search_hint = _("Certificate or serial number, model, customer")
    empty_text = _("There are no certificates yet. Approving a record issues one.")


class CertificatePage(DetailPage):
    roles = STAFF
    model = Certificate
    list_route = "issuing:certificates"
    template_name = "pages/issuing/certificate.html"
    links = ()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        certificate = self.object
        return super().get_context_data(
            certificate=certificate,
            amendment=certificate.record.amendments.exclude(state=State.ABANDONED).first(),
            may_withdraw=self.request.user.is_authorised(Role.SIGNATORY, certificate.procedure),
            verify_url=verification_url(certificate.token),
            **kwargs,
        )


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=MAX_REASON, widget=forms.Textarea({"rows": 4}))


class VoidingForm(ReasonForm):
    password = forms.CharField(
        label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "off"})
    )


@allow(Role.SIGNATORY)
@sensitive_post_parameters("password")
@require_http_methods(["GET", "POST"])
def withdraw(request: SignedInRequest, pk: int, amend: bool) -> HttpResponse:
    certificate = get_object_or_404(Certificate.objects.visible_to(request.user), pk=pk)
    form = (ReasonForm if amend else VoidingForm)(request.POST if request.method == "POST" else None)
    if form.is_valid():
        reason = form.cleaned_data["reason"]
        try:
            if amend:
                return redirect(start_amendment(by=request.user, original=certificate.record, reason=reason))
            confirmation = confirm_identity(request, form.cleaned_data["password"])
            void_certificate(by=request.user, certificate=certificate, reason=reason, confirmation=confirmation)
        except Refused as refusal:
            form.add_error(refusal.path or None, refusal.text)
        else:
            messages.success(request, _("The certificate has been voided."))
            return redirect(certificate)
    return render(request, "pages/issuing/withdraw.html", {"certificate": certificate, "form": form, "amend": amend})
