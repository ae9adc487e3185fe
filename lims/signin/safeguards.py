"""The pages on which people manage their one-time codes and API tokens."""

from base64 import b32encode

import segno
from django.contrib import messages
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST
from django_otp.plugins.otp_totp.models import TOTPDevice

from lims.accounts.confirming import confirm_identity
from lims.accounts.models import User
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.roles import EVERYONE, Role
from lims.signin import forms
from lims.signin.models import ApiToken
from lims.signin.tokens import create_token, revoke_token


def _confirmed(request: SignedInRequest, form: Form) -> bool:
    """Whether the form is valid and has the person's password. Somebody at an open browser must not get further."""
    if form.is_valid():
        try:
            confirm_identity(request, form.cleaned_data["password"])
        except Refused:
            form.add_error("password", _("The password is not right."))
    return form.is_valid()


@allow(*EVERYONE)
@never_cache
def one_time_codes(request: SignedInRequest) -> HttpResponse:
    devices = TOTPDevice.objects.filter(user=request.user)
    if devices.filter(confirmed=True).exists():
        off = forms.ConfirmForm(request.POST or None)
        if not _confirmed(request, off):
            return render(request, "pages/signin/codes.html", {"form": off})
        devices.delete()
        messages.success(request, _("One-time codes are turned off."))
        return redirect("core:home")
    device = devices.first() or devices.create(user=request.user, name="app", confirmed=False)
    form = forms.EnrolForm(request.POST or None)
    if _confirmed(request, form):
        if device.verify_token(form.cleaned_data["code"]):
            device.confirmed = True
            device.save()
            messages.success(request, _("From now on, signing in also asks for a one-time code."))
            return redirect("core:home")
        form.add_error("code", _("Enter the current code from your authenticator app."))
    picture = segno.make(device.config_url).svg_data_uri(scale=4, light="#fff")
    context = {"form": form, "picture": picture, "secret": b32encode(device.bin_key).decode()}
    return render(request, "pages/signin/codes.html", context)


@allow(Role.MANAGER)
@require_POST
def remove_codes(request: SignedInRequest, pk: int) -> HttpResponse:
    """For somebody who has lost their phone."""
    person = get_object_or_404(User.objects.visible_to(request.user), pk=pk)
    TOTPDevice.objects.filter(user=person).delete()
    messages.success(request, _("One-time codes are turned off."))
    return redirect(person)


@allow(*EVERYONE)
@never_cache
def api_tokens(request: SignedInRequest) -> HttpResponse:
    form, token = forms.TokenForm(request.POST or None), ""
    if _confirmed(request, form):
        form, token = forms.TokenForm(), create_token(user=request.user, name=form.cleaned_data["name"])
    context = {"form": form, "token": token, "tokens": request.user.api_tokens.all()}
    return render(request, "pages/signin/tokens.html", context)


@allow(*EVERYONE)
@require_POST
def revoke(request: SignedInRequest, pk: int) -> HttpResponse:
    token = get_object_or_404(ApiToken.objects.visible_to(request.user), pk=pk)
    revoke_token(user=request.user, token=token)
    return redirect("signin:tokens" if token.user == request.user else token.user)
