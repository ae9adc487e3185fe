"""Drafting, publishing and keeping up the accredited scope."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone
from django.utils.translation import gettext as _

from budgets.cmc import checking, offers
from budgets.cmc.models import Entry, Evaluation, ScopeVersion
from budgets.cmc.plain.segments import Segment
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.registers.edits import claim_version, remove_row, save_row
from lims.core.roles import Role
from lims.core.text.symbols import as_text
from lims.standards.models import Standard, StandardCertificate


def current_draft() -> ScopeVersion | None:
    return ScopeVersion.objects.filter(published_at=None).first()


@transaction.atomic
def start_draft(*, by: User, effective_from: date, note: str = "") -> ScopeVersion:
    """The next version, which starts as a copy of the last. There is one draft at a time."""
    require(by, Role.MANAGER)
    number = (ScopeVersion.objects.aggregate(last=Max("number"))["last"] or 0) + 1
    if current_draft():
        raise Refused(_("There is a draft already. Publish or remove it first."))
    last, draft = ScopeVersion.objects.first(), ScopeVersion(number=number, effective_from=effective_from, note=note)
    save_row(user=by, row=draft)
    for entry in last.entries.all() if last else ():
        standards = list(entry.standards.all())
        entry.pk, entry.scope, entry.version, entry._state.adding = None, draft, 1, True
        save_row(user=by, row=entry)
        entry.standards.set(standards)
    return draft


def _hold_draft(by: User, scope: ScopeVersion, *, changed: bool) -> None:
    """Lock it. A change to an entry is a new version of the draft, so that nobody publishes what they have not seen."""
    require(by, Role.MANAGER)
    if not ScopeVersion.objects.filter(pk=scope.pk, published_at=None).update(version=F("version") + int(changed)):
        raise Refused(_("A published version cannot be changed. Start a new draft."))


@transaction.atomic
def change_draft(*, by: User, scope: ScopeVersion, version: int | None) -> None:
    _hold_draft(by, scope, changed=False)
    save_row(user=by, row=scope, version=version)


@transaction.atomic
def remove_draft(*, by: User, scope: ScopeVersion, version: int | None) -> None:
    _hold_draft(by, scope, changed=False)
    remove_row(user=by, row=scope, version=version)


@transaction.atomic
def publish_scope(*, by: User, scope: ScopeVersion, version: int | None) -> None:
    _hold_draft(by, scope, changed=False)
    claim_version(scope, version)
    if found := checking.obstacles(scope):
        raise Refused(_("The scope cannot be published. %(why)s") % {"why": as_text(found[0])})
    scope.published_at, scope.published_by = timezone.now(), by
    save_row(user=by, row=scope, version=version)


@transaction.atomic
def save_entry(*, by: User, entry: Entry, standards: Iterable[Standard] = (), version: int | None = None) -> None:
    """Names that are left empty come from the procedure. Overlaps are allowed until the draft is published."""
    _hold_draft(by, entry.scope, changed=True)
    subject = offers.subject_of(entry.procedure, entry.quantity)
    entry.segments = [each.model_dump(mode="json") for each in checking.read_segments(entry.segments, subject)]
    entry.instrument_name = entry.instrument_name or as_text(subject.instrument)
    entry.parameter = entry.parameter or as_text(subject.parameter)
    entry.specification = entry.specification or subject.specification
    if entry.evaluation and (entry.evaluation.procedure, entry.evaluation.quantity) != subject[:2]:
        raise Refused(_("This evaluation is of another quantity."), "evaluation")
    standards = list(standards)
    # A standard that is new to the entry counts with the certificate that it has now.
    known = StandardCertificate.objects.filter(pk__in=entry.holds_for).values_list("standard", flat=True)
    added = [standard.certificates.first() for standard in standards if standard.pk not in known]
    entry.holds_for = [*entry.holds_for, *(certificate.pk for certificate in added if certificate)]
    save_row(user=by, row=entry, version=version)
    entry.standards.set(standards)


@transaction.atomic
def remove_entry(*, by: User, entry: Entry, version: int | None) -> None:
    _hold_draft(by, entry.scope, changed=True)
    remove_row(user=by, row=entry, version=version)


@transaction.atomic
def adopt_evaluation(*, by: User, evaluation: Evaluation, segments: Sequence[Segment], replace: bool) -> Entry:
    """Put a CMC into the draft, which is started if there is none. `replace` removes its quantity's other entries."""
    draft = current_draft() or start_draft(by=by, effective_from=timezone.localdate())
    entry = Entry(scope=draft, procedure=evaluation.procedure, quantity=evaluation.quantity, evaluation=evaluation)
    for old in draft.entries.filter(procedure=entry.procedure, quantity=entry.quantity):
        for name in ("instrument_name", "parameter", "specification", "limitation"):
            setattr(entry, name, getattr(old, name))
        if replace:
            remove_entry(by=by, entry=old, version=old.version)
    certificates = list(evaluation.certificates.select_related("standard"))
    entry.segments, entry.holds_for = [each.model_dump() for each in segments], [each.pk for each in certificates]
    save_entry(by=by, entry=entry, standards=[certificate.standard for certificate in certificates])
    return entry


@transaction.atomic
def confirm_entry(*, by: User, entry: Entry, certificates: Iterable[int], version: int | None) -> None:
    """Say that the CMC still holds with these new certificates. It changes no figure, so a published entry may."""
    seen = set(certificates)
    entry.holds_for = [*entry.holds_for, *(each.pk for each in entry.new_certificates if each.pk in seen)]
    save_row(user=by, row=entry, version=version)


def flagged_entries() -> list[Entry]:
    """Entries of the version in force, or of a later one, whose standards have new certificates."""
    in_force = ScopeVersion.objects.in_force(timezone.localdate())
    entries = Entry.objects.filter(scope__number__gte=in_force.number if in_force else 0).select_related("scope")
    return [entry for entry in entries.prefetch_related("standards__certificates") if entry.new_certificates]
