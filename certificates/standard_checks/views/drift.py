"""The page of a standard's drift, and the entry of what each certificate found."""

from functools import partial
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks import charts, entries, forms
from certificates.standard_checks.drift import Drift, drifts_of
from certificates.standard_checks.models import CertifiedValues
from lims.core.access import SignedInRequest, allow
from lims.core.pages.charts import chart_response
from lims.core.pages.details import EditPage, RowPage
from lims.core.pages.history import HistoryPage
from lims.core.pages.page_hooks import Link
from lims.core.roles import STAFF
from lims.standards.models import Standard, StandardCertificate


class DriftPage(RowPage):
    roles = STAFF
    model = Standard
    list_route = "standards:standards"
    template_name = "pages/standard_checks/drift.html"

    def breadcrumbs(self) -> list[Link]:
        return [*super().breadcrumbs(), Link(str(self.object), self.object.get_absolute_url())]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        drifts, certificates = drifts_of(self.object), list(self.object.certificates.reverse())
        places = {str(index): index for index in range(len(drifts))}
        worst = max(places.values(), key=lambda index: drifts[index].largest_change or 0, default=None)
        chosen = places.get(self.request.GET.get("point", ""), worst)
        return super().get_context_data(
            title=_("Drift"),
            certificates=certificates,
            rows=[(drift, _cells(drift, certificates)) for drift in drifts],
            chosen=chosen,
            plotted=None if chosen is None else drifts[chosen],
            may_edit=self.request.user.has_role(*CertifiedValues.editors),
            **kwargs,
        )


def _cells(drift: Drift, certificates: list[StandardCertificate]) -> list[tuple[Any, bool]]:
    unexplained = drift.unexplained
    cells = {reading.certificate.pk: (reading, reading in unexplained) for reading in drift.readings}
    return [cells.get(certificate.pk, (None, False)) for certificate in certificates]


@allow(*STAFF)
def chart(request: SignedInRequest, pk: int, point: int) -> HttpResponse:
    drifts = drifts_of(get_object_or_404(Standard.objects.visible_to(request.user), pk=pk))
    if point >= len(drifts):
        raise Http404
    return chart_response(partial(charts.draw_drift, drifts[point]), size=(10, 3.2))


class ValuesEdit(EditPage):
    """`pk` is the certificate's."""

    roles = CertifiedValues.editors
    model = CertifiedValues
    form_class = forms.ValuesForm
    add_title = _("Certified values")

    def get_object(self) -> CertifiedValues:
        certificate = get_object_or_404(StandardCertificate.objects.visible_to(self.request.user), pk=self.kwargs["pk"])
        return getattr(certificate, "certified", None) or CertifiedValues(certificate=certificate)

    def get_initial(self) -> dict[str, Any]:
        """The points of the newest certificate that has any, without their values."""
        if self.object.pk:
            return {}
        others = CertifiedValues.objects.filter(certificate__standard=self.object.certificate.standard_id)
        rows: entries.Rows = next((each.rows for each in others.order_by("-certificate__valid_from") if each.rows), [])
        return {"rows": entries.values_as_text([row | {"value": ""} for row in rows])}

    def breadcrumbs(self) -> list[Link]:
        certificate = self.object.certificate
        return [Link(str(row), row.get_absolute_url()) for row in (certificate.standard, certificate)]

    def next_url(self, row: CertifiedValues) -> str:
        return reverse("standard_checks:drift", args=[row.certificate.standard_id])


class ValuesHistory(HistoryPage):
    roles = STAFF
    model = CertifiedValues
