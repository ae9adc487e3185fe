"""Editing a method's draft, one part to a page. An unfinished draft is saved, and its problems are listed."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from certificates.methods import forms, places, publishing
from certificates.methods.models import Method
from certificates.methods.views.register import complaints, frame, method_of, posted_version
from certificates.procedures.method import definition as shape
from certificates.procedures.method import names
from lims.core.access import SignedInRequest, allow
from lims.core.errors import Refused, StaleEdit
from lims.core.roles import Role
from lims.core.text.symbols import as_text


class Editing:
    """One request to a page of the editor. A refused save leaves what was typed on the page."""

    def __init__(self, request: SignedInRequest, pk: int) -> None:
        self.request, self.method = request, method_of(request, pk)
        self.posted = request.POST if request.method == "POST" else None
        self.data = self.method.drafted.to_json()
        self.version = posted_version(request) if self.posted else self.method.version
        self.errors: list[str] = []
        self.status = 200

    def index_of(self, key: str) -> int:
        keys = [table["key"] for table in self.data["tables"]]
        if key not in keys:
            raise Http404
        return keys.index(key)

    def valid(self, *parts: Any) -> bool:
        if self.posted is not None and not all([part.is_valid() for part in parts]):  # noqa: C419 (check them all)
            self.errors = [_("Nothing was saved. Put right the marked fields.")]
        return self.posted is not None and not self.errors

    def save(self) -> bool:
        try:
            publishing.save_draft(by=self.request.user, method=self.method, data=self.data, version=self.version)
        except StaleEdit as stale:
            self.errors = [stale.text, _("Your entries are still here. Saving again puts them in place of the others.")]
            self.version, self.status = self.method.version, stale.status
        except Refused as refusal:
            self.errors = complaints(refusal, self.data)
        else:
            messages.success(self.request, _("The draft is saved."))
        return not self.errors

    def page(self, name: str, **context: Any) -> HttpResponse:
        problems = places.placed(self.method, publishing.faults(self.method.drafted))
        own = [problem for problem in problems if problem.url == self.request.path]
        context = frame(self.method, problems=own, errors=self.errors, version=self.version) | context
        return render(self.request, f"pages/methods/{name}.html", context, status=self.status)


def _follow(texts: dict[str, str], renamed: dict[str, str]) -> dict[str, str]:
    """A sample's texts under their new keys, without those of removed columns."""
    return {renamed[key]: text for key, text in texts.items() if key in renamed}


@allow(Role.MANAGER)
def general(request: SignedInRequest, pk: int) -> HttpResponse:
    editing = Editing(request, pk)
    data, posted = editing.data, editing.posted
    tables = [(table.key, as_text(table.label.message)) for table in editing.method.drafted.tables]
    form = forms.GeneralForm(posted, part=data)
    lists = {
        "checks": forms.rows(forms.CheckForm, "checks", posted, data["checks"], shape.MAX_CHECKS),
        "standards": forms.rows(forms.RoleForm, "standards", posted, data["standards"], shape.MAX_ROLES, tables=tables),
        "values": forms.rows(forms.ValueForm, "values", posted, data["values"], shape.MAX_VALUES),
    }
    if editing.valid(form, *lists.values()):
        editing.data = data | form.part() | {key: rows.parts() for key, rows in lists.items()}
        data["sample"]["values"] = _follow(data["sample"]["values"], lists["values"].renamed())
        if editing.save():
            return redirect("methods:edit" if tables else "methods:table-add", pk)
    return editing.page("general", form=form, **lists)


@allow(Role.MANAGER)
def table(request: SignedInRequest, pk: int, key: str = "") -> HttpResponse:
    editing = Editing(request, pk)
    tables = editing.data["tables"]
    index = editing.index_of(key) if key else len(tables)
    blank = shape.PointTable(key="new", label=shape.Label(), mpe="model_mpe").model_dump(mode="json") | {"key": ""}
    old: dict[str, Any] = tables[index] if key else blank
    form = forms.TableForm(editing.posted, part=old)
    shown = [column | {"printed": column["key"] in old["printed"]} for column in old["columns"]]
    columns = forms.rows(forms.ColumnForm, "columns", editing.posted, shown, shape.MAX_COLUMNS)
    if form.is_valid() and form.cleaned_data["key"] in {each["key"] for each in tables} - {key}:
        form.add_error(
            "key", _("The name “%(name)s” is taken. Choose another key.") % {"name": form.cleaned_data["key"]}
        )
    if editing.valid(form, columns):
        tables[index : index + 1] = [new := _table(old, form.part(), columns)]
        for role in editing.data["standards"]:
            role["tables"] = [new["key"] if each == key else each for each in role["tables"]]
        if editing.save():
            return redirect("methods:table" if new["budget"] else "methods:budget", pk, new["key"])
    return editing.page("table", form=form, columns=columns, key=key, names=names_of(editing.method, key))


def _table(old: dict[str, Any], part: dict[str, Any], rows: Any) -> dict[str, Any]:
    columns = rows.parts()
    chosen = [column for column in columns if column.pop("printed")]
    leading = [column["key"] for column in chosen if column["kind"] in ("condition", "text")]
    others = [column["key"] for column in chosen if column["key"] not in leading]
    printed = [*leading, "nominal", *others, "result", *part.pop("extras")]
    renamed = rows.renamed() | {"nominal": "nominal", "unit": "unit"}
    return {
        **old,
        **part,
        "columns": columns,
        # A file may have given them an order of its own.
        "printed": old["printed"] if set(printed) == set(old["printed"]) else printed,
        "samples": [_follow(sample, renamed) for sample in old["samples"]],
    }


def names_of(method: Method, key: str) -> list[names.Name]:
    """What the table's expressions may name, as far as its units can be read."""
    drafted = method.drafted
    if (found := drafted.table(key)) is None:
        return []
    readable = not any(path.endswith((".unit", ".units")) for path, _why in publishing.faults(drafted))
    return list(names.available(drafted, found, found.units[0]).values()) if readable else []


@allow(Role.MANAGER)
@require_POST
def remove_table(request: SignedInRequest, pk: int, key: str) -> HttpResponse:
    editing = Editing(request, pk)
    del editing.data["tables"][editing.index_of(key)]
    roles = editing.data["standards"]
    editing.data["standards"] = [
        role | {"tables": [each for each in role["tables"] if each != key]} for role in roles if role["tables"] != [key]
    ]
    publishing.save_draft(by=request.user, method=editing.method, data=editing.data, version=editing.version)
    return redirect(reverse("methods:method", args=[pk]))
