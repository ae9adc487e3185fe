"""What a manager does with a method: draft, import, publish, retire. Pages and the API both come here."""

from collections.abc import Sequence

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from budgets.engine import BudgetError, Problem
from budgets.workbench.documents import storable
from certificates.methods.models import Method, Publication
from certificates.procedures import method_samples
from certificates.procedures.catalogue import built_in
from certificates.procedures.method import definition, files, validation
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.registers.edits import claim_version
from lims.core.roles import Role
from lims.standards.models import Kind

MAX_NOTE = 500


class Unfit(Refused):
    """A definition with one or more problems, each at its path."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems[0].message, problems[0].path)
        self.problems = problems


def read(data: object) -> definition.Method:
    """A draft from JSON or from a file's bytes. It needs the right shape, but may be unfinished."""
    try:
        drafted = files.read_file(data) if isinstance(data, bytes) else files.read_method(data)
    except BudgetError as error:
        raise Unfit(error.errors) from None
    for index, table in enumerate(drafted.tables):
        try:
            storable(table.budget)
        except Refused as refusal:
            raise Refused(refusal.message, f"tables[{index}].budget.{refusal.path}".rstrip(".")) from None
    return drafted.model_copy(update={"version": 0})


def faults(drafted: definition.Method) -> list[Problem]:
    """What stands in the way of trying it."""
    kinds = ", ".join(Kind.values)
    return validation.problems_of(drafted) + [
        Problem(f"standards[{index}].kind", Message("“%(text)s” is not one of: %(choices)s.", text=kind, choices=kinds))
        for index, kind in enumerate(role.kind for role in drafted.standards)
        if kind not in Kind.values
    ]


def obstacles(drafted: definition.Method) -> list[Problem]:
    """What stands in the way of publishing it."""
    return faults(drafted) or method_samples.trial_problems(
        drafted, method_samples.try_method(drafted, timezone.localdate())
    )


def create_method(*, by: User, data: object) -> Method:
    require(by, Role.MANAGER)
    drafted = read(data)
    taken = Refused(_("Another method or procedure has the identifier %(slug)s.") % {"slug": drafted.slug}, "slug")
    if drafted.slug in built_in():
        raise taken
    method = Method(slug=drafted.slug)
    try:
        with transaction.atomic():
            _store(method, drafted, by)
    except IntegrityError:
        raise taken from None
    return method


@transaction.atomic
def save_draft(*, by: User, method: Method, data: object, version: int | None) -> Method:
    """Records go on following the published version."""
    require(by, Role.MANAGER)
    drafted = read(data)
    if drafted.slug != method.slug:
        raise Refused(_("A method keeps its identifier, %(slug)s.") % {"slug": method.slug}, "slug")
    claim_version(method, version)
    _store(method, drafted, by)
    return method


def _store(method: Method, drafted: definition.Method, by: User, *, listed: bool = False) -> None:
    method.draft, method.changed_by, method.changed_at = drafted.to_json(), by, timezone.now()
    if listed or method.current_id is None:
        method.name, method.name_en, method.code = drafted.name.zh or drafted.slug, drafted.name.en, drafted.code
    method.save()


@transaction.atomic
def publish_method(*, by: User, method: Method, version: int | None, note: str = "") -> Publication:
    """New records follow the draft from now on. Those that have been started keep their version."""
    require(by, Role.MANAGER)
    claim_version(method, version)
    if len(note) > MAX_NOTE or not note.isprintable():
        raise Refused(_("The note is one line of at most %(limit)s characters.") % {"limit": MAX_NOTE}, "note")
    if not method.has_changes:
        raise Refused(_("Nothing has changed since the last version."))
    if problems := obstacles(method.drafted):
        raise Unfit(problems)
    number = method.current.number + 1 if method.current else 1
    method.current = Publication.objects.create(
        method=method, number=number, definition=method.draft | {"version": number}, note=note.strip(), published_by=by
    )
    _store(method, method.drafted, by, listed=True)
    return method.current


@transaction.atomic
def retire_method(*, by: User, method: Method, version: int | None, retired: bool = True) -> None:
    """No new record may follow a retired method. With `retired` false, it comes back into use."""
    require(by, Role.MANAGER)
    claim_version(method, version)
    if method.current_id is None:
        raise Refused(_("This method has never been published."))
    method.retired_by, method.retired_at = (by, timezone.now()) if retired else (None, None)
    method.save()


@transaction.atomic
def remove_method(*, by: User, method: Method, version: int | None) -> None:
    require(by, Role.MANAGER)
    claim_version(method, version)
    if method.current_id:
        raise Refused(_("A method that has been published can only be retired."))
    method.delete()


@transaction.atomic
def install_shipped(*, by: User, slugs: Sequence[str]) -> list[Method]:
    """Publish those of these shipped methods that the laboratory does not have yet."""
    require(by, Role.MANAGER)
    present, installed = set(Method.objects.values_list("slug", flat=True)), []
    for slug, drafted in files.shipped().items():
        if slug in slugs and slug not in present:
            installed.append(method := create_method(by=by, data=drafted.to_json()))
            publish_method(by=by, method=method, version=method.version, note=_("As it came with the software"))
    return installed
