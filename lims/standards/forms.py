"""Forms for a standard, its certificates and its outages, each with only the fields that fit its kind."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import tables
from lims.core.files import ScanUploadField
from lims.core.messages import translate
from lims.core.pages.forms import RegisterForm, shown_when
from lims.core.text.labels import Text
from lims.standards import kinds, points
from lims.standards.models import Kind, Outage, Standard, StandardCertificate


class StandardForm(RegisterForm):
    sections = [
        ("", ["kind", "name", "number", "model", "manufacturer"]),
        (_("Specification"), ["range_low", "range_high", "unit", "accuracy", *kinds.OWN_FIGURE.values()]),
    ]

    class Meta:
        model = Standard
        fields = ["kind", "name", "number", "model", "manufacturer", "range_low", "range_high", "unit", "accuracy"]
        fields += kinds.OWN_FIGURE.values()
        help_texts = {
            "accuracy": _("As certificates will print it."),
            "relative_mpe": _("As a fraction, such as 1e-5."),
            "triple_point_drift": _("JJF 1366 appendix D takes 0.002 ℃."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for kind, figure in kinds.OWN_FIGURE.items():
            self.fields[figure].widget.attrs |= shown_when("kind", [kind]) | {"aria-required": "true"}
        self.fields["unit"].widget.attrs |= shown_when("kind", [kind for kind in Kind if kind not in kinds.THERMAL])
        if self.instance.pk and self.instance.certificates.exists():
            self.fields["kind"].disabled = True

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        for kind, figure in kinds.OWN_FIGURE.items():
            if kind != values.get("kind"):
                self.errors.pop(figure, None)
                values[figure] = ""
        if values.get("kind") in kinds.THERMAL:
            values["unit"] = "℃"
        return values


class CertificateForm(RegisterForm):
    sections = [
        ("", ["number", "issuer", "valid_from", "valid_until", "scan"]),
        (_("What the certificate states"), [*kinds.CERTIFICATE_FIGURES, "table"]),
    ]

    table = forms.CharField(
        label=_("Table of points"),
        required=False,
        strip=False,
        max_length=points.MAX_TEXT,
        widget=forms.Textarea({"class": "cells", "rows": 9, "spellcheck": "false"}),
    )

    class Meta:
        model = StandardCertificate
        fields = ["number", "issuer", "valid_from", "valid_until", "scan", *kinds.CERTIFICATE_FIGURES]
        field_classes = {"scan": ScanUploadField}
        help_texts = {"scan": _("PDF, PNG or JPEG, up to 30 MB.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = self.instance.standard.kind
        self.warnings: list[str] = []
        self.questions: list[str] = []
        for name in set(kinds.CERTIFICATE_FIGURES) - set(kinds.certificate_figures(self.kind)):
            del self.fields[name]
        for name in kinds.required_figures(self.kind):
            self.fields[name].required = True
        if "U" in self.fields and self.instance.standard.unit:
            self.fields["U"].label = f"{self.fields['U'].label} / {self.instance.standard.unit}"
        if self.instance.pk:
            self.fields["scan"].widget.url = f"{self.instance.get_absolute_url()}scan/"
        self.columns = kinds.TABLE_COLUMNS.get(self.kind, ())
        if not self.columns:
            del self.fields["table"]
            return
        self.initial["table"] = points.as_text(self.instance.points)
        self.fields["table"].required = self.kind == Kind.MERCURY
        self.fields["table"].help_text = gettext(
            "Paste from a spreadsheet, or type one point a line with spaces between: %(columns)s. "
            "U is only for points where it differs from the U above."
        ) % {"columns": " | ".join(map(points.heading, self.columns))}

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        text = values.get("table", "")
        if text.strip():
            self._read_table(text)
        elif not self.has_error("table"):
            self.instance.points = []
        return values

    def add_error(self, field: str | None, error: Any) -> None:
        if "points" in getattr(error, "error_dict", ()):
            error.error_dict["table"] = error.error_dict.pop("points")
        super().add_error(field, error)

    def _read_table(self, text: str) -> None:
        answers: dict[str, str] = {}
        while True:
            try:
                self.instance.points, self.warnings = points.read_points(text, self.columns, answers)
            except tables.Ambiguous as question:
                if answer := self._ask(question):
                    answers[question.key] = answer
                    continue
                self.add_error("table", gettext("This can be read in more than one way. Answer the question below."))
            except tables.TableError as error:
                self.add_error("table", translate(error.message, gettext))
            except forms.ValidationError as error:
                self.add_error("table", error)
            return

    def _ask(self, question: tables.Ambiguous) -> str | None:
        """Put the question on the form, and return the answer if the form came back with one."""
        name = f"answer-{question.key}"
        choices = {option.value: translate(option.label, gettext) for option in question.options}
        label = translate(question.message, gettext)
        self.fields[name] = forms.ChoiceField(label=label, choices=choices, widget=forms.RadioSelect, required=False)
        self.questions.append(name)
        return answer if (answer := self.data.get(name)) in choices else None

    def grouped_fields(self) -> list[tuple[Text, list[forms.BoundField]]]:
        questions = [self[name] for name in self.questions]
        return super().grouped_fields() + ([("", questions)] if questions else [])


class OutageForm(RegisterForm):
    class Meta:
        model = Outage
        fields = ["since", "until", "reason"]
        widgets = {"reason": forms.TextInput({"data-wide": True})}
        help_texts = {"until": _("Leave it blank until the standard is back in service.")}
