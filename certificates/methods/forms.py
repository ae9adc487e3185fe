"""The editor's forms. Each shows one part of a definition, and gives that part back as JSON."""

import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from certificates.methods.places import WORDS
from certificates.procedures.method import definition as shape
from lims.core.text.labels import Text
from lims.core.text.symbols import as_text
from lims.quantities.functions import FUNCTIONS
from lims.standards.models import Kind

KINDS = {
    "readings": _("Readings taken"),
    "number": _("Number"),
    "condition": _("Condition"),
    "formula": _("Formula"),
    "text": _("Text"),
}
EXTRAS = {"U": _("Expanded uncertainty U"), "U_rel": _("Relative U"), "k": _("Coverage factor k"), "mpe": _("MPE")}
BAD_KEY = _("A key starts with a Latin letter, and has up to 24 such letters, digits or _.")
BAD_SLUG = _("An identifier starts with a letter, and has 2 to 40 small Latin letters, digits or -.")


def text(label: Text, most: int = 200, *, required: bool = False, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=most, required=required, **options)


def _key(**options: Any) -> forms.RegexField:
    return forms.RegexField(shape.KEY, label=WORDS["key"], strip=True, error_messages={"invalid": BAD_KEY}, **options)


def _prose(label: Text, most: int = 1000, **options: Any) -> forms.CharField:
    return text(label, most, widget=forms.Textarea({"rows": 2}), **options)


def _functions() -> list[tuple[str, str]]:
    return [("", "—"), *((key, as_text(each.title)) for key, each in FUNCTIONS.items() if not each.sensors)]


class PartForm(forms.Form):
    """A field named label__zh stands for the key zh of the object label."""

    def __init__(self, *args: Any, part: dict[str, Any] | None = None, **kwargs: Any) -> None:
        if part is not None:
            kwargs["initial"] = flat(part)
        super().__init__(*args, **kwargs)

    def part(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for name, value in self.cleaned_data.items():
            outer, _, inner = name.partition("__")
            if inner:
                found.setdefault(outer, {})[inner] = value
            elif name not in ("ORDER", "DELETE") and value is not None:
                found[name] = value
        return found


def flat(part: dict[str, Any]) -> dict[str, Any]:
    nested = {outer: value for outer, value in part.items() if isinstance(value, dict)}
    return part | {f"{outer}__{inner}": each for outer, value in nested.items() for inner, each in value.items()}


class NamingForm(PartForm):
    name__zh = text(_("Kind of instrument, in Chinese"), required=True)
    name__en = text(_("Kind of instrument, in English"))
    code = text(WORDS["code"], required=True, help_text=_("With its year, such as JJG 30—2012."))
    title__zh = text(_("Specification's title, in Chinese"), required=True)
    title__en = text(_("Specification's title, in English"))


class NewForm(NamingForm):
    slug = forms.RegexField(
        shape.SLUG,
        label=WORDS["slug"],
        strip=True,
        error_messages={"invalid": BAD_SLUG},
        help_text=_("Such as caliper. Files and the API use it, and it cannot be changed."),
    )


class GeneralForm(NamingForm):
    interval_months = forms.IntegerField(label=_("Longest interval / months"), min_value=1, max_value=120)
    ambient__temperature_low = text(_("Lowest temperature / ℃"), 40)
    ambient__temperature_high = text(_("Highest temperature / ℃"), 40)
    ambient__humidity_low = text(_("Lowest humidity / %RH"), 40)
    ambient__humidity_high = text(_("Highest humidity / %RH"), 40)
    note__zh = _prose(_("Note to technicians, in Chinese"))
    note__en = _prose(_("Note to technicians, in English"))


class CheckForm(PartForm):
    key = _key()
    label__zh = text(WORDS["label"], required=True)
    label__en = text(_("Name in English"))


class RoleForm(CheckForm):
    kind = forms.ChoiceField(label=_("Kind in the register"), choices=Kind.choices, initial="other")
    covers = forms.BooleanField(label=_("Must cover the points"), required=False, initial=True)
    per_point = forms.BooleanField(label=_("Chosen at each point"), required=False)
    tables = forms.MultipleChoiceField(label=_("Only for"), required=False, widget=forms.CheckboxSelectMultiple)

    def __init__(self, *args: Any, tables: Sequence[tuple[str, str]] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["tables"].choices = tables  # type: ignore[attr-defined]
        if len(tables) < 2:
            del self.fields["tables"]


class ValueForm(CheckForm):
    kind = forms.ChoiceField(label=WORDS["kind"], choices=KINDS, initial="number")
    unit = text(WORDS["unit"], 40)
    expression = text(WORDS["expression"], 1000)
    count = forms.IntegerField(label=WORDS["count"], min_value=1, max_value=shape.MAX_READINGS, required=False)
    least = forms.IntegerField(label=WORDS["least"], min_value=0, max_value=shape.MAX_READINGS, required=False)
    strokes = forms.BooleanField(label=_("Both strokes"), required=False)
    optional = forms.BooleanField(label=_("May be empty"), required=False)
    anew = forms.BooleanField(label=_("Not carried over"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.initial.get("kind") != "readings" and self.initial.get("count") == 1:
            del self.initial["count"]
        if not self.initial.get("least"):
            self.initial.pop("least", None)


class ColumnForm(ValueForm):
    printed = forms.BooleanField(label=WORDS["printed"], required=False)


class TableForm(PartForm):
    key = _key(help_text=_("Names the quantity, as a CMC does: length, dcv."))
    label__zh = text(_("Quantity, in Chinese"), required=True)
    label__en = text(_("Quantity, in English"))
    units = text(WORDS["units"], 330, help_text=_("One, or several with commas between: V, mV"))
    function = forms.ChoiceField(
        label=WORDS["function"],
        choices=_functions,
        required=False,
        help_text=_("Its range is then chosen for each point, and can give a number its default."),
    )
    nominal__zh = text(_("Heading of the points, in Chinese"), required=True)
    nominal__en = text(_("Heading of the points, in English"))
    result__zh = text(_("Heading of the result, in Chinese"), required=True)
    result__en = text(_("Heading of the result, in English"))
    mpe = text(WORDS["mpe"], 1000, help_text=_("An expression: 0.005*span, 0.03[mm], or model_mpe for the model's."))
    points = _prose(WORDS["points"], 20_000, help_text=_("With semicolons between: 41.2; 81.5; 0.8*range_high"))
    extras = forms.MultipleChoiceField(
        label=_("On the certificate, besides the point and the result"),
        choices=EXTRAS,
        widget=forms.CheckboxSelectMultiple,
    )
    optional = forms.BooleanField(label=_("A record may leave this table out"), required=False)

    def __init__(self, *args: Any, part: dict[str, Any], **kwargs: Any) -> None:
        lists = {"units": ", ".join(part["units"]), "points": "; ".join(part["points"]), "extras": part["printed"]}
        super().__init__(*args, part=part | lists, **kwargs)

    def clean_units(self) -> list[str]:
        return _listed(self.cleaned_data["units"], ",，、;；") or [""]

    def clean_points(self) -> list[str]:
        return _listed(self.cleaned_data["points"], ";；\r\n")


def _listed(typed: str, separators: str) -> list[str]:
    return [word.strip() for word in re.split(f"[{separators}]", typed) if word.strip()]


class Rows(forms.BaseFormSet):
    """Rows that can be added, moved and removed."""

    ordering_widget = forms.HiddenInput

    def kept(self) -> list[Any]:
        return list(self.ordered_forms)

    def parts(self) -> list[dict[str, Any]]:
        return [form.part() for form in self.kept()]

    def renamed(self) -> dict[str, str]:
        """The new key of each row that is kept, by its old one."""
        return {form.initial["key"]: form.cleaned_data["key"] for form in self.kept() if "key" in form.initial}


def rows(
    form: type[forms.Form], prefix: str, posted: Any, parts: list[dict[str, Any]], most: int, **kwargs: Any
) -> Any:
    limits = {"max_num": most, "absolute_max": 3 * most, "validate_max": True}
    made = forms.formset_factory(form, Rows, extra=0, can_order=True, can_delete=True, **limits)  # type: ignore[arg-type]
    return made(posted, prefix=prefix, initial=[flat(part) for part in parts], form_kwargs=kwargs)


class ImportForm(forms.Form):
    file = forms.FileField(label=_("Method's file"), widget=forms.FileInput({"accept": ".json", "data-wide": True}))
    replace = forms.BooleanField(label=_("If the laboratory has this method, replace its draft"), required=False)
