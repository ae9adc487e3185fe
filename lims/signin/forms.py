"""Forms for signing in and for one's own safeguards."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.signals import user_login_failed
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_otp import match_token, user_has_device

from lims.core import numbers


class CodeField(forms.CharField):
    widget = forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric"})

    def to_python(self, value: Any) -> str:
        return "".join(numbers.normalise(super().to_python(value) or "").split())


def password_field() -> forms.CharField:
    return forms.CharField(label=_("Your password"), strip=False, widget=forms.PasswordInput({"autocomplete": "off"}))


class SignInForm(AuthenticationForm):
    code = CodeField(label=_("One-time code, if you have turned it on"), required=False, max_length=20)

    def confirm_login_allowed(self, user: Any) -> None:
        super().confirm_login_allowed(user)
        code = self.cleaned_data.get("code", "")
        if not user_has_device(user) or (code and match_token(user, code)):
            return
        if code:
            user_login_failed.send(__name__, credentials={"username": user.get_username()}, request=self.request)
        raise forms.ValidationError({"code": gettext("Enter the current code from your authenticator app.")})


class ForgottenForm(forms.Form):
    email = forms.EmailField(label=_("Email"))


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
    password = password_field()


class ConfirmForm(forms.Form):
    password = password_field()


class EnrolForm(forms.Form):
    code = CodeField(label=_("The code that the app shows"), max_length=20)
    password = password_field()
