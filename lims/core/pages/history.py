"""The history page of every register: who changed what, and when."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ObjectDoesNotExist
from django.core.paginator import Paginator
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from lims.core.pages.details import RowPage
from lims.core.pages.field_values import field_label, field_text
from lims.core.pages.page_hooks import Link


@dataclass(frozen=True)
class Change:
    """One saved state of a row, beside the state before it."""

    state: Any
    before: Any

    @property
    def kind(self) -> str:
        return str(capfirst(self.state.instance_type._meta.verbose_name))

    @property
    def subject(self) -> str:
        try:
            return str(_row(self.state))
        except ObjectDoesNotExist:
            return ""

    def changed_fields(self) -> list[str]:
        return [
            field.name
            for field in self.state.tracked_fields
            if field.editable
            and not field.primary_key
            and field.name not in ("is_staff", "is_superuser", "date_joined")
            and _stored(self.state, field) != _stored(self.before, field)
        ]

    def differences(self) -> list[tuple[str, str, str]]:
        new, old = _row(self.state), _row(self.before) if self.before else None
        return [(field_label(new, name), _text(old, name), _text(new, name)) for name in self.changed_fields()]


def _row(state: Any) -> Any:
    return state.instance_type(**{field.attname: getattr(state, field.attname) for field in state.tracked_fields})


def _stored(state: Any, field: Any) -> object:
    return (getattr(state, field.attname) or None) if state else None


def _text(row: Any, name: str) -> str:
    try:
        return field_text(row, name) if row else ""
    except ObjectDoesNotExist:
        return _("(removed)")


def changes(states: Iterable[Any]) -> Iterator[Change]:
    """Pair each state, oldest first, with the same row's previous one. A save that changed nothing is left out."""
    latest: dict[object, Any] = {}
    for state in states:
        change = Change(state, latest.get(state.id))
        latest[state.id] = state
        if state.history_type != "~" or state.history_change_reason or change.changed_fields():
            yield change


class HistoryPage(RowPage):
    """`related` names the reverse relations whose rows' changes are listed too, such as an order's `items`."""

    template_name = "pages/core/history.html"
    related: Sequence[str] = ()

    def breadcrumbs(self) -> list[Link]:
        return [*super().breadcrumbs(), Link(str(self.object), self.object.get_absolute_url())]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        histories = [self.object.history.all()]
        for name in self.related:
            relation = self.model._meta.get_field(name)
            histories.append(relation.related_model.history.filter(**{relation.field.attname: self.object.pk}))
        found = [
            change
            for history in histories
            for change in changes(history.select_related("history_user").order_by("history_id"))
        ]
        found.sort(key=lambda change: change.state.history_date, reverse=True)
        return super().get_context_data(page=Paginator(found, 50).get_page(self.request.GET.get("page")), **kwargs)
