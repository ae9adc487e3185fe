"""The detail, edit and removal pages of every register."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import models, transaction
from django.forms import BaseForm
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.generic import FormView, TemplateView

from lims.core.access import SignedInRequest, may_open
from lims.core.errors import Refused, StaleEdit
from lims.core.numbers import whole_number
from lims.core.pages import page_hooks
from lims.core.pages.field_values import field_label, field_text, link
from lims.core.pages.page_hooks import Link
from lims.core.registers.edits import remove_row, save_row
from lims.core.text.labels import Text


class RowPage(TemplateView):
    """A page about the row that the route's `pk` names. `list_route` is the list that it belongs under."""

    request: SignedInRequest
    model: Any = None
    list_route = ""

    def get_object(self) -> Any:
        return get_object_or_404(self.model.objects.visible_to(self.request.user), pk=self.kwargs["pk"])

    @cached_property
    def object(self) -> Any:
        return self.get_object()

    def breadcrumbs(self) -> list[Link]:
        if self.list_route and may_open(self.request.user, url := reverse(self.list_route)):
            return [Link(capfirst(self.model._meta.verbose_name_plural), url)]
        return []

    def posted_version(self) -> int | None:
        return whole_number(self.request.POST.get("version"))

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(object=self.object, breadcrumbs=self.breadcrumbs(), **kwargs)


class DetailPage(RowPage):
    """Shows `fields` (names, or a label and an attribute), then the panels and buttons that apps have registered.

    It links to the routes `<its name>-edit`, `-remove` and `-history` that `links` names.
    """

    template_name = "pages/core/detail.html"
    fields: Sequence[str | tuple[Text, str]] = ()
    links: Sequence[str] = ("history", "edit")

    def facts(self) -> list[tuple[Text, str]]:
        return [self.fact(field) for field in self.fields]

    def fact(self, field: str | tuple[Text, str]) -> tuple[Text, str]:
        if isinstance(field, tuple):
            return field[0], getattr(self.object, field[1])
        value = getattr(self.object, field)
        linked = isinstance(value, models.Model) and may_open(self.request.user, value.get_absolute_url())  # type: ignore[attr-defined]
        return field_label(self.object, field), link(value) if linked else field_text(self.object, field)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        route = self.request.resolver_match.view_name  # type: ignore[union-attr]
        urls = {name: reverse(f"{route}-{name}", kwargs=self.kwargs) for name in self.links}
        labels = {"remove": _("Remove"), "edit": _("Edit"), "history": _("History")}
        own = [
            Link(labels[name], url, quiet=name != "edit")
            for name, url in urls.items()
            if may_open(self.request.user, url)
        ]
        return super().get_context_data(
            facts=self.facts(),
            actions=own + page_hooks.buttons(self.request, self.object),
            panels=page_hooks.panels(self.request, self.object),
            **kwargs,
        )


class EditPage(RowPage, FormView):
    """Adds a row, or edits the one that the route's `pk` names. `form_class` is a `RegisterForm`."""

    template_name = "pages/core/edit.html"
    add_title: Text = ""

    def get_object(self) -> Any:
        return super().get_object() if "pk" in self.kwargs else self.new_object()

    def new_object(self) -> Any:
        return self.model()

    def get_form_kwargs(self) -> dict[str, Any]:
        # The form writes into a copy, so that headings keep the saved name when the typed one is refused.
        return {**super().get_form_kwargs(), "instance": self.get_object(), "user": self.request.user}

    def save(self, form: Any, version: int | None) -> None:
        form.save_new_rows()
        save_row(user=self.request.user, row=form.instance, version=version)

    def next_url(self, row: Any) -> str:
        return row.get_absolute_url()

    def cancel_url(self) -> str:
        crumbs = self.breadcrumbs()
        return crumbs[-1].url if crumbs else reverse("core:home")

    def breadcrumbs(self) -> list[Link]:
        own = [] if self.object._state.adding else [Link(str(self.object), self.object.get_absolute_url())]
        return super().breadcrumbs() + own

    def form_valid(self, form: Any) -> HttpResponse:
        try:
            with transaction.atomic():
                self.save(form, self.posted_version())
        except StaleEdit as stale:
            return self.form_stale(form, stale)
        except Refused as refusal:
            form.add_error(refusal.path if refusal.path in form.fields else None, refusal.text)
        except ValidationError as error:
            form.add_error(None, error.messages)
        else:
            messages.success(self.request, _("Saved."))
            return redirect(self.next_url(form.instance))
        return self.form_invalid(form)

    def form_stale(self, form: Any, stale: StaleEdit) -> HttpResponse:
        """Keep what was typed, show how the saved row differs, and let a second save go through knowingly."""
        saved = self.get_object()
        names = self.compared_fields(form)
        rows = [(field_label(saved, name), field_text(saved, name), field_text(form.instance, name)) for name in names]
        context = self.get_context_data(
            form=form, stale=stale.text, differences=[row for row in rows if row[1] != row[2]]
        )
        return self.render_to_response({**context, "version": saved.version}, status=409)

    def compared_fields(self, form: Any) -> list[str]:
        return [field.name for field in self.model._meta.fields if field.name in form.fields]

    def form_invalid(self, form: BaseForm) -> HttpResponse:
        return self.render_to_response({**self.get_context_data(form=form), "version": self.posted_version()})

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        edit_title = _("Edit %(thing)s") % {"thing": self.model._meta.verbose_name}
        title = self.add_title if self.object._state.adding else edit_title
        return super().get_context_data(
            title=title, version=self.object.version, cancel_url=self.cancel_url(), **kwargs
        )


class RemovePage(RowPage):
    """Asks, then removes a row that was entered by mistake."""

    template_name = "pages/core/remove.html"

    def next_url(self) -> str:
        # A row without a list of its own is shown on its parent's page.
        return reverse(self.list_route) if self.list_route else self.object.get_absolute_url()

    def post(self, request: SignedInRequest, **kwargs: Any) -> HttpResponse:
        next_url = self.next_url()
        remove_row(user=request.user, row=self.object, version=self.posted_version())
        messages.success(request, _("Removed."))
        return redirect(next_url)
