"""The manager's page of signing keys."""

from django import forms
from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_safe

from certificates.issuing import keys
from certificates.issuing.models import SigningKey
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused
from lims.core.roles import Role


class KeyForm(forms.Form):
    file = forms.FileField(label=_("PKCS#12 file (.p12 or .pfx)"), widget=forms.FileInput({"accept": ".p12,.pfx"}))
    password = forms.CharField(
        label=_("The file's password"), required=False, strip=False, widget=forms.PasswordInput({"autocomplete": "off"})
    )


@allow(Role.MANAGER)
@require_http_methods(["GET", "POST"])
@sensitive_post_parameters("password")
def signing_keys(request: SignedInRequest) -> HttpResponse:
    form = KeyForm(request.POST, request.FILES) if request.method == "POST" else KeyForm()
    if "generate" in request.POST:
        keys.generate_key(by=request.user)
        return _replaced(request)
    if form.is_valid():
        content = form.cleaned_data["file"].read(keys.MAX_PKCS12_BYTES + 1)
        try:
            keys.upload_key(by=request.user, content=content, password=form.cleaned_data["password"])
        except Refused as refusal:
            form.add_error("file", refusal.text)
        else:
            return _replaced(request)
    rows = SigningKey.objects.select_related("added_by").annotate(signed=Count("certificates")).order_by("-pk")
    return render(request, "pages/issuing/keys.html", {"title": _("Signing key"), "form": form, "signing_keys": rows})


def _replaced(request: SignedInRequest) -> HttpResponse:
    messages.success(request, _("The new key signs from now on. Certificates already issued stay valid."))
    return redirect("issuing:keys")


@allow(Role.MANAGER)
@require_safe
def public_half(request: SignedInRequest, pk: int) -> HttpResponse:
    """The X.509 certificate, which a customer can tell their PDF reader to trust."""
    key = get_object_or_404(SigningKey, pk=pk)
    headers = {"Content-Disposition": f'attachment; filename="signing-{key.fingerprint[:12]}.crt"'}
    return HttpResponse(key.certificate_pem, content_type="application/x-pem-file", headers=headers)
