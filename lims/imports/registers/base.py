"""How the rows of a file are compared with a register. A subclass names its columns and what identifies an entry."""

import copy
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, ClassVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from lims.accounts.models import User
from lims.core import tables
from lims.core.pages.field_values import field_text
from lims.core.tables.errors import excerpt
from lims.core.text.labels import Text
from lims.imports import cells
from lims.imports.plans import Line, Outcome, Plan, RowFault


class Register:
    """One import's view of a register. Make a new one for each plan, since it remembers what it has looked up."""

    slug: ClassVar[str]
    model: ClassVar[Any]
    list_route: ClassVar[str]
    title: ClassVar[Text]
    introduction: ClassVar[Text]
    # The model's fields in the template's order, each with the other headings that people give it.
    fields: ClassVar[Mapping[str, Sequence[str]]]
    # The fields that tell one entry from another, and the columns that a file must have.
    identity: ClassVar[Sequence[str]]
    required: ClassVar[Sequence[str]]

    def __init__(self, user: User, *, update: bool = False) -> None:
        self.user, self.update = user, update
        self.headings: dict[str, str] = {}
        self.units: dict[str, list[str]] = {}

    def field(self, name: str) -> Any:
        return self.model._meta.get_field(name)

    def columns(self) -> list[tables.Column]:
        return [
            cells.column(
                name,
                self.field(name).verbose_name,
                aliases,
                kind=cells.kind_of(self.field(name)),
                required=name in self.required,
            )
            for name, aliases in self.fields.items()
        ]

    def choices(self) -> dict[str, list[Text]]:
        """What may be written in the columns that take one of a few words."""
        return {name: [each for _code, each in self.field(name).choices or ()] for name in self.fields}

    def value(self, name: str, text: str) -> Any:
        return cells.value_of(self.field(name), text)

    def values(self, row: tables.Row) -> dict[str, Any]:
        """What the row gives each field. A blank cell gives nothing."""
        values: dict[str, Any] = {}
        faults: list[Any] = []
        for name in self.fields:
            try:
                if text := row.values[name]:
                    values[name] = self.value(name, text)
                elif name in self.identity:
                    raise ValidationError(_("This cannot be blank."))
            except ValidationError as error:
                faults += self.faults(row.number, {name: error.messages})
        if faults:
            raise RowFault(*faults)
        return values

    def groups(self, rows: list[tables.Row]) -> list[list[tables.Row]]:
        """The rows of each entry."""
        return [[row] for row in rows]

    def group_values(self, rows: list[tables.Row]) -> dict[str, Any]:
        return self.values(rows[0])

    def cautions(self, entry: Any) -> list[str]:
        """Why a new entry may be one that is registered under another spelling."""
        return []

    def new_entry(self) -> Any:
        return self.model()

    def key(self, values: Sequence[Any]) -> Hashable:
        return tuple(cells.alike(each) if isinstance(each, str) else getattr(each, "pk", each) for each in values)

    @cached_property
    def registered(self) -> dict[Hashable, list[int]]:
        found = defaultdict(list)
        for pk, *values in self.model.objects.visible_to(self.user).values_list("pk", *self.identity).iterator():
            found[self.key(values)].append(pk)
        return dict(found)

    def plan(self, table: tables.Table) -> Plan:
        self.headings, self.units = table.headings, table.units
        lines: list[Line] = []
        seen: dict[Hashable, tuple[int, dict[str, Any]]] = {}
        for rows in self.groups(table.rows):
            label = " · ".join(excerpt(text) for key in self.required[:3] if (text := rows[0].values[key]))
            try:
                lines.append(self._line(rows[0].number, label, self.group_values(rows), seen))
            except RowFault as fault:
                by_row = defaultdict(list)
                for number, message in fault.args:
                    by_row[number].append(message)
                lines += [Line(number, Outcome.ERROR, label, notes) for number, notes in by_row.items()]
        return Plan(lines, [warning.translated(_) for warning in table.warnings])

    def _line(self, number: int, label: str, values: dict[str, Any], seen: dict[Hashable, Any]) -> Line:
        key = self.key([values[name] for name in self.identity])
        given = {name: value for name, value in values.items() if name not in self.identity}
        first, earlier = seen.setdefault(key, (number, given))
        if first != number:
            if any(name not in earlier or not self._same(name, given[name], earlier[name]) for name in given):
                raise RowFault((number, _("Row %(row)s has the same entry with other values.") % {"row": first}))
            return Line(number, Outcome.REPEATED, label, [_("The same as row %(row)s.") % {"row": first}])
        if not (matches := self.registered.get(key)):
            entry = self._filled(number, self.new_entry(), values)
            return Line(number, Outcome.NEW, label, self.cautions(entry), entry, values)
        if len(matches) > 1:
            raise RowFault((number, _("Several registered entries match this row. Edit them on their own pages.")))
        stored = self.model.objects.get(pk=matches[0])
        changes = {name: value for name, value in given.items() if not self._same(name, value, getattr(stored, name))}
        if not changes:
            return Line(number, Outcome.KNOWN, label)
        entry = self._filled(number, copy.copy(stored), changes)
        notes = [note for name in changes for note in self.describe_change(name, stored, entry)]
        if not self.update:
            raise RowFault(*((number, note) for note in [_("It is already registered with other values."), *notes]))
        return Line(number, Outcome.CHANGED, label, notes, entry, changes)

    def describe_change(self, name: str, stored: Any, entry: Any) -> list[str]:
        before, after = (field_text(each, name) or "—" for each in (stored, entry))
        return [self.about(name, f"{before} → {after}")]

    def _same(self, name: str, one: Any, other: Any) -> bool:
        return cells.same(self.field(name), one, other)

    def _filled(self, number: int, entry: Any, values: dict[str, Any]) -> Any:
        for name, value in values.items():
            setattr(entry, name, value)
        try:
            # Related rows and duplicates have been looked up already. Saving checks both again.
            related = [name for name in self.identity if self.field(name).is_relation]
            entry.full_clean(exclude=related, validate_unique=False, validate_constraints=False)
        except ValidationError as error:
            raise RowFault(*self.faults(number, error.message_dict)) from error
        return entry

    def faults(self, number: int, errors: Mapping[str, Sequence[str]]) -> Iterator[tuple[int, str]]:
        for name, messages in errors.items():
            for message in messages:
                yield number, message if name == NON_FIELD_ERRORS else self.about(name, message)

    def about(self, name: str, text: str) -> str:
        """The text after its column's heading, as the file spells it."""
        heading = self.headings.get(name) or capfirst(self.field(name).verbose_name)
        return _("%(column)s: %(text)s") % {"column": excerpt(str(heading).rstrip(" *")), "text": text}
