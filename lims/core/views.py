"""The home page, and the question that a script asks before it sends a form that has been open for long."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from lims.core.access import SignedInRequest, allow
from lims.core.pages import page_hooks
from lims.core.roles import EVERYONE


@allow(*EVERYONE)
@require_safe
def home(request: SignedInRequest) -> HttpResponse:
    if request.user.is_portal_user:
        return redirect("portal:home")
    context = {"panels": page_hooks.panels(request, "home"), "actions": page_hooks.buttons(request, "home")}
    return render(request, "pages/core/home.html", context)


@allow(*EVERYONE)
@require_safe
def signed_in(request: SignedInRequest) -> HttpResponse:
    return HttpResponse(status=204)
