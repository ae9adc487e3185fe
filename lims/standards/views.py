"""Pages of the register of standards. All staff read it; managers keep it."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.access import SignedInRequest, allow
from lims.core.files import serve_file
from lims.core.pages.details import DetailPage, EditPage, RemovePage, RowPage
from lims.core.pages.history import HistoryPage
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF
from lims.core.text.labels import Text
from lims.standards import forms, kinds, points
from lims.standards.models import Outage, Standard, StandardCertificate
from lims.standards.status import STATUSES, with_status


class StandardTable(tables.Table):
    number = tables.Column(linkify=True, attrs=NOWRAP)
    name = tables.Column()
    model = tables.Column()
    range_text = tables.Column(_("Range"), orderable=False, attrs=NOWRAP)
    accuracy = tables.Column(orderable=False)
    valid_until = tables.Column(_("Valid until"), attrs=NOWRAP)
    status = tables.Column(_("Status"))

    def render_status(self, value: str) -> str:
        return badge(*STATUSES[value])


class StandardFilters(django_filters.FilterSet):
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=kinds.Kind.choices)
    status = django_filters.ChoiceFilter(label=_("Status"), choices=[(key, s[0]) for key, s in STATUSES.items()])


class StandardList(ListPage):
    roles = STAFF
    model = Standard
    title = _("Standards and equipment")
    table_class, filterset_class = StandardTable, StandardFilters
    search_fields = ["name", "number", "model", "manufacturer", "certificates__number"]
    search_hint = _("Name, number, model or certificate")
    add_route, add_label = "standards:standard-add", _("Add a standard")
    empty_text = _("Register the thermometers, baths and other equipment that you calibrate with.")

    def visible_rows(self) -> QuerySet:
        return with_status(super().visible_rows())


class StandardPage(RowPage):
    model = Standard
    list_route = "standards:standards"


class StandardDetail(StandardPage, DetailPage):
    roles = STAFF
    template_name = "pages/standards/standard.html"
    links = ["remove", "history", "edit"]

    def get_object(self) -> Standard:
        standards = with_status(Standard.objects.visible_to(self.request.user))
        return get_object_or_404(standards.prefetch_related("certificates", "outages"), pk=self.kwargs["pk"])

    def facts(self) -> list[tuple[Text, str]]:
        fields: list[Any] = ["kind", "number", "model", "manufacturer", (_("Range"), "range_text"), "accuracy"]
        return [self.fact(field) for field in [*fields, kinds.OWN_FIGURE.get(self.object.kind)] if field]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            status=badge(*STATUSES[self.object.status]),
            in_force=self.object.certificate_on(timezone.localdate()),
            may_edit=self.request.user.has_role(*Standard.editors),
            **kwargs,
        )


class StandardEdit(StandardPage, EditPage):
    roles = Standard.editors
    form_class = forms.StandardForm
    add_title = _("Add a standard")

    def next_url(self, row: Standard) -> str:
        return super().next_url(row) if "pk" in self.kwargs else reverse("standards:certificate-add", args=[row.pk])


class StandardRemove(StandardPage, RemovePage):
    roles = Standard.editors


class StandardHistory(StandardPage, HistoryPage):
    roles = STAFF
    related = ["certificates", "outages"]


class UnderStandard(RowPage):
    """A page about a certificate or an outage. One that adds has the `standard` in its address."""

    def new_object(self) -> Any:
        standards = Standard.objects.visible_to(self.request.user)
        return self.model(standard=get_object_or_404(standards, pk=self.kwargs["standard"]))

    def breadcrumbs(self) -> list[Link]:
        standard = self.object.standard
        return [Link(_("Standards"), reverse("standards:standards")), Link(str(standard), standard.get_absolute_url())]


class CertificateDetail(UnderStandard, DetailPage):
    roles = STAFF
    model = StandardCertificate
    template_name = "pages/standards/certificate.html"
    links = ["remove", "history", "edit"]

    def facts(self) -> list[tuple[Text, str]]:
        figures = [name for name in kinds.certificate_figures(self.object.standard.kind) if getattr(self.object, name)]
        shown = [name for name in figures if name != "k" or self.object.U]
        facts = {name: self.fact(name) for name in ["standard", "issuer", "valid_from", "valid_until", *shown]}
        if "U" in facts:
            facts["U"] = (facts["U"][0], f"{self.object.U} {self.object.standard.unit}")
        return list(facts.values())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        keys = [key for key in points.COLUMNS if any(key in point for point in self.object.points)]
        rows = [[point.get(key, "") for key in keys] for point in self.object.points]
        return super().get_context_data(headings=[points.heading(key) for key in keys], rows=rows, **kwargs)


class CertificateEdit(UnderStandard, EditPage):
    roles = StandardCertificate.editors
    model = StandardCertificate
    form_class = forms.CertificateForm
    add_title = _("Add a certificate")

    def get_initial(self) -> dict[str, Any]:
        previous = self.object.standard.certificates.first() if "pk" not in self.kwargs else None
        return {"issuer": previous.issuer} if previous else {}

    def save(self, form: Any, version: int | None) -> None:
        super().save(form, version)
        for warning in form.warnings:
            messages.warning(self.request, warning)

    def compared_fields(self, form: Any) -> list[str]:
        return [*super().compared_fields(form), "points"]


class CertificateRemove(UnderStandard, RemovePage):
    roles = StandardCertificate.editors
    model = StandardCertificate

    def next_url(self) -> str:
        return self.object.standard.get_absolute_url()


class CertificateHistory(UnderStandard, HistoryPage):
    roles = STAFF
    model = StandardCertificate


@allow(*STAFF)
def scan(request: SignedInRequest, pk: int) -> FileResponse:
    return send_scan(get_object_or_404(StandardCertificate.objects.visible_to(request.user), pk=pk))


def send_scan(certificate: StandardCertificate) -> FileResponse:
    extension = certificate.scan.name.rpartition(".")[2]
    return serve_file(certificate.scan, f"{certificate.number}.{extension}", inline=True)


class OutageEdit(UnderStandard, EditPage):
    roles = Outage.editors
    model = Outage
    form_class = forms.OutageForm
    add_title = _("Take out of service")

    def get_initial(self) -> dict[str, Any]:
        return {} if "pk" in self.kwargs else {"since": timezone.localdate()}


class OutageRemove(UnderStandard, RemovePage):
    roles = Outage.editors
    model = Outage
