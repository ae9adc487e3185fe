"""Forms for users and for the laboratory's profile."""

from typing import Any

from django import forms
from django.contrib.auth.password_validation import validate_password
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.accounts.models import Laboratory, User
from lims.accounts.people import Grant
from lims.core.files import ImageUploadField
from lims.core.pages.forms import RegisterForm, shown_when
from lims.core.registers.procedure_names import procedure_choices
from lims.core.roles import AUTHORISED_ROLES, STAFF, Role

ALL_PROCEDURES = "*"
LABORATORY_IMAGES = ("logo", "seal", "accreditation_mark")
_IMAGE_HELP = _("PNG or JPEG, up to 5 MB. A transparent background prints best.")


def _password_field(label: Any) -> forms.CharField:
    return forms.CharField(label=label, strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}))


class PortalUserForm(RegisterForm):
    sections = [
        ("", ["name", "title", "email", "signature"]),
        (_("Signing in"), ["username", "password1", "password2", "is_active"]),
        (_("Roles and authorisations"), ["roles", *(f"{role}_for" for role in AUTHORISED_ROLES)]),
    ]

    password1 = _password_field(_("Password"))
    password2 = _password_field(_("Password again"))

    class Meta:
        model = User
        fields = ["name", "title", "email", "username", "is_active"]
        labels = {"email": _("Email"), "is_active": _("May sign in")}
        widgets = {"username": forms.TextInput({"autocomplete": "off", "autocapitalize": "none"})}
        help_texts = {
            "username": "",
            "is_active": _("Clear this when someone leaves. Their name stays on old records."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].required = self.fields["password2"].required = False
        if self.instance.pk:
            self.fields["password1"].help_text = gettext("Leave it blank to keep the password.")
        else:
            del self.fields["is_active"]
            self.fields["password1"].help_text = gettext(
                "Better left blank: after saving, invite the person with a link."
            )

    def clean_username(self) -> str:
        username = User.normalize_username(self.cleaned_data["username"])
        if User.objects.filter(username__iexact=username).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError(gettext("Someone already has this username."))
        return username

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        password = values.get("password1")
        if password != values.get("password2") and not (self.has_error("password1") or self.has_error("password2")):
            self.add_error("password2", gettext("The two passwords differ."))
        elif password:
            try:
                validate_password(password, User(username=values.get("username", ""), email=values.get("email", "")))
            except forms.ValidationError as error:
                self.add_error("password1", error)
        return values

    def grants(self) -> list[Grant]:
        return []


class StaffForm(PortalUserForm):
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        choices=[(role.value, role.label) for role in STAFF],
        widget=forms.CheckboxSelectMultiple,
        help_text=_("Nobody checks or approves a record in which they entered a value, whatever their roles."),
    )

    class Meta(PortalUserForm.Meta):
        fields = [*PortalUserForm.Meta.fields, "signature", "roles"]
        field_classes = {"signature": ImageUploadField}
        help_texts = {**PortalUserForm.Meta.help_texts, "signature": _IMAGE_HELP}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["signature"].widget.attrs["data-wide"] = True
        held = list(self.instance.authorisations.all()) if self.instance.pk else []
        # A procedure that is no longer on offer stays listed, so that saving does not silently drop it.
        procedures = {each.procedure: each.procedure for each in held if each.procedure} | dict(procedure_choices())
        for role in AUTHORISED_ROLES:
            self.fields[f"{role}_for"] = forms.MultipleChoiceField(
                label=gettext("Authorised as %(role)s for") % {"role": role.label.lower()},
                choices={ALL_PROCEDURES: gettext("All procedures"), **procedures},
                initial=[each.procedure or ALL_PROCEDURES for each in held if each.role == role]
                or ([] if role in self.instance.roles else [ALL_PROCEDURES]),
                required=False,
                widget=forms.CheckboxSelectMultiple(shown_when("roles", [role])),
            )
        if self.instance.pk:
            self.fields["signature"].widget.url = reverse("accounts:user-signature", args=[self.instance.pk])

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        for role in AUTHORISED_ROLES:
            chosen = values.get(f"{role}_for", [])
            if role in values.get("roles", []) and ALL_PROCEDURES in chosen and len(chosen) > 1:
                self.add_error(f"{role}_for", gettext("Choose either all procedures or particular ones."))
        return values

    def grants(self) -> list[Grant]:
        return [
            (role.value, "" if slug == ALL_PROCEDURES else slug)
            for role in AUTHORISED_ROLES
            for slug in self.cleaned_data[f"{role}_for"]
        ]


class FirstManagerForm(StaffForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].required = self.fields["password2"].required = True
        self.fields["password1"].help_text = gettext("At least 8 characters, and not a common one.")
        self.initial["roles"] = [Role.MANAGER, Role.TECHNICIAN]

    def clean_roles(self) -> list[str]:
        if Role.MANAGER not in self.cleaned_data["roles"]:
            raise forms.ValidationError(gettext("The first user has to be a manager."))
        return self.cleaned_data["roles"]


class LaboratoryForm(RegisterForm):
    sections = [
        ("", ["name", "name_en", "address", "postcode", "phone", "email", "website"]),
        (_("On certificates"), ["logo", "seal", "certificate_pattern"]),
        (_("Accreditation"), ["accreditation_number", "accreditation_mark"]),
        (_("Rules"), ["separate_checker", "published_digits"]),
    ]

    class Meta:
        model = Laboratory
        fields = ["name", "name_en", "address", "postcode", "phone", "email", "website", *LABORATORY_IMAGES]
        fields += ["certificate_pattern", "accreditation_number", "separate_checker", "published_digits"]
        field_classes = dict.fromkeys(LABORATORY_IMAGES, ImageUploadField)
        widgets = {name: forms.TextInput({"data-wide": True}) for name in ("name", "name_en", "address")}
        help_texts = {
            "logo": _IMAGE_HELP,
            "seal": _IMAGE_HELP,
            "accreditation_mark": _("Only if the laboratory is accredited: your own mark, as the body supplied it."),
            "certificate_pattern": _(
                "{year}, {yy} and {month} are the date of issue; {number:05} counts in five digits, and restarts "
                "when the rest changes."
            ),
            "published_digits": _("For thermocouple and RTD tables in JJF(吉) 31: 0.001 mV and 0.01 Ω."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in LABORATORY_IMAGES:
            self.fields[name].widget.url = reverse("accounts:laboratory-image", args=[name])
