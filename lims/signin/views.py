"""Signing in, and choosing a password through a link."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from lims.accounts.models import User
from lims.core.access import PUBLIC, SignedInRequest, allow, public
from lims.core.errors import Refused, error_response
from lims.core.middleware import from_script
from lims.core.roles import Role
from lims.signin import forms, links


class SignIn(auth.LoginView):
    roles = PUBLIC
    form_class = forms.SignInForm
    template_name = "pages/signin/login.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(awaiting_first_start=not User.objects.exists(), **kwargs)


def locked_out(request: HttpRequest, *answered: object) -> HttpResponse:
    text = _("Too many wrong passwords. Try again in 15 minutes, or ask a manager for a new password link.")
    if from_script(request):
        return error_response(text, status=429)
    return render(request, "pages/core/refused.html", {"reason": text}, status=429)


@public
def forgotten(request: HttpRequest) -> HttpResponse:
    form = forms.ForgottenForm(request.POST or None)
    if settings.MAIL_ENABLED and form.is_valid():
        for person in User.objects.filter(email__iexact=form.cleaned_data["email"]):
            links.mail_link(person)
        messages.success(request, _("If an account has this address, a link is on its way."))
        return redirect("signin:login")
    return render(request, "pages/signin/forgotten.html", {"form": form, "by_mail": settings.MAIL_ENABLED})


class ChoosePassword(auth.PasswordResetConfirmView):
    roles = PUBLIC
    title = gettext_lazy("Choose your password")
    template_name = "pages/signin/choose_password.html"
    success_url = reverse_lazy("signin:login")

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: Any) -> HttpResponse:
        links.end_lockout(form.user)
        messages.success(self.request, _("The password was changed."))
        return super().form_valid(form)


@allow(Role.MANAGER)
@require_POST
@never_cache
def hand_over_link(request: SignedInRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User.objects.visible_to(request.user), pk=pk)
    if not person.is_active:
        raise Refused(_("This user is deactivated."))
    context = {"person": person, "link": links.password_link(person), "mailed": links.mail_link(person)}
    return render(request, "pages/signin/link.html", context)
