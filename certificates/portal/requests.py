"""A customer's requests for calibration."""

from django.contrib import messages
from django.db.models import Case, Q, When
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from certificates.portal.views import DAYS_AHEAD, INSTRUMENT_FIELDS, page_of, show
from certificates.tracking.forms import RequestForm
from certificates.tracking.models import WISHES, CalibrationRequest
from certificates.tracking.recalls import due_within, recalls
from certificates.tracking.requesting import MOST_INSTRUMENTS, cancel_request, request_calibration
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.pages.field_values import field_label, field_text
from lims.core.roles import Role
from lims.core.search.words import search
from lims.customers.models import Instrument


@allow(Role.CUSTOMER)
@require_safe
def requests(request: SignedInRequest) -> HttpResponse:
    rows = CalibrationRequest.objects.visible_to(request.user).prefetch_related("instruments__model")
    page = page_of(request, rows, ["number", "instruments__serial", "instruments__asset_number", "others"])
    return show(request, "requests", _("Calibration requests"), page=page)


@allow(Role.CUSTOMER)
@require_safe
def one_request(request: SignedInRequest, pk: int) -> HttpResponse:
    asked = get_object_or_404(CalibrationRequest.objects.visible_to(request.user), pk=pk)
    facts = [
        (field_label(asked, name), field_text(asked, name)) for name in ("sent_by", "sent_on", "wanted_by", *WISHES)
    ]
    instruments = asked.instruments.visible_to(request.user).select_related("model")
    return show(request, "request", asked, asked=asked, facts=facts, instruments=instruments)


@allow(Role.CUSTOMER)
@require_POST
def cancel(request: SignedInRequest, pk: int) -> HttpResponse:
    asked = get_object_or_404(CalibrationRequest.objects.visible_to(request.user), pk=pk)
    cancel_request(by=request.user, request=asked)
    return redirect("portal:request", pk)


@allow(Role.CUSTOMER)
def add(request: SignedInRequest) -> HttpResponse:
    """A link may tick instruments beforehand, with `instruments`."""
    data = request.POST if request.method == "POST" else None
    ticks = [text for text in (data or request.GET).getlist("instruments") if text.isdecimal() and len(text) < 19]
    form = RequestForm(data, user=request.user, initial={"instruments": ticks})
    form.offer(offered := _offered(request, ticks))
    if form.is_valid():
        try:
            asked = request_calibration(by=request.user, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(refusal.path if refusal.path in form.fields else None, refusal.text)
        else:
            messages.success(request, _("The laboratory has been told. You will get a notice when it answers."))
            return redirect("portal:request", asked.pk)
    context = {"form": form, "cancel_url": reverse("portal:requests"), "many": len(offered) == MOST_INSTRUMENTS}
    return show(request, "request_add", _("Request a calibration"), **context)


def _offered(request: SignedInRequest, ticks: list[str]) -> list[Instrument]:
    """The ticked instruments, then those coming due, then the rest."""
    own = Instrument.objects.visible_to(request.user)
    found = search(own, INSTRUMENT_FIELDS, request.GET.get("q", ""))
    due = due_within(recalls(request.user), DAYS_AHEAD).values("instrument")
    rank = Case(When(pk__in=ticks, then=0), When(pk__in=due, then=1), default=2)
    rows = own.filter(Q(pk__in=ticks) | Q(pk__in=found)).select_related("model")
    return list(rows.order_by(rank, "model", "serial")[:MOST_INSTRUMENTS])
