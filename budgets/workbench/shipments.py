"""How the software's own budget templates, and corrections to them, reach a laboratory.

Each document that the software brings for a template is kept as a `Shipment`. The first becomes version 1. A later one
is a correction. It becomes the next version by itself if the version in force came from the shipment before it.
Otherwise a manager has chosen what is in force, and that stays until a manager adopts the correction.

A shipment is dealt with once, when it arrives. So whatever a manager publishes afterwards stays in force.
"""

from django.db import IntegrityError, transaction
from django.urls import reverse
from django.utils import timezone

from budgets.workbench.comparing import same_document
from budgets.workbench.models import BudgetTemplate, Shipment
from budgets.workbench.shelves import Shipped, offered_templates
from lims import __version__
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused, StaleEdit
from lims.core.messages import Message
from lims.core.roles import Role
from lims.notices.telling import notify

# An attempt fails only because another process has just written the same row, and the next one sees that row.
ATTEMPTS = 4


def version_in_force(slug: str, shipped: Shipped) -> BudgetTemplate:
    """The version of the template `slug` that records are evaluated with.

    `shipped` is what this software has for that template. If it is new to the laboratory, it is received first, so
    that no record is evaluated with a version that should have been corrected.

        version_in_force("jjf-1366-mercury", MERCURY).version  # 1, until it is edited or corrected
    """
    receive(slug, shipped)
    return BudgetTemplate.objects.newest(slug)


def receive_corrections() -> None:
    """Receive the templates that the laboratory has used, so that managers hear of a correction at the upgrade."""
    used = set(BudgetTemplate.objects.values_list("slug", flat=True))
    for slug, offered in offered_templates().items():
        if slug in used:
            receive(slug, offered.shipped)


def receive(slug: str, shipped: Shipped) -> None:
    """Deal with the software's document for a template, unless that has been done. Any process may, at any time."""
    for attempt in range(1, ATTEMPTS + 1):
        earlier = list(Shipment.objects.filter(slug=slug))
        if earlier and not _is_news(shipped, earlier):
            return
        try:
            with transaction.atomic():
                if not earlier:
                    earlier = [_store_first(slug, shipped)]
                if _is_news(shipped, earlier):
                    _store_correction(slug, shipped, earlier)
            return
        except IntegrityError:
            if attempt == ATTEMPTS:
                raise


def _is_news(shipped: Shipped, earlier: list[Shipment]) -> bool:
    revision = len(shipped.corrections)
    last = earlier[-1]
    if revision < last.revision:
        # A worker of the previous release may still be running. It must not undo the correction.
        return False
    if same_document(last.document, shipped.document):
        return False
    # A document that changed without a listed correction counts too, but only once.
    for shipment in earlier:
        if shipment.revision == revision and same_document(shipment.document, shipped.document):
            return False
    return True


def _store_first(slug: str, shipped: Shipped) -> Shipment:
    first = BudgetTemplate.objects.filter(slug=slug, version=1).first()
    if first is not None:
        # Release 0.1.0 stored version 1 without a shipment, and had no corrections.
        return Shipment.objects.create(
            slug=slug, number=1, software="0.1.0", document=first.document, became=first, arrived_at=first.published_at
        )
    first = BudgetTemplate.objects.create(slug=slug, version=1, document=dict(shipped.document))
    revision = len(shipped.corrections)
    return Shipment.objects.create(
        slug=slug, number=1, revision=revision, software=__version__, document=first.document, became=first
    )


def _store_correction(slug: str, shipped: Shipped, earlier: list[Shipment]) -> None:
    last = earlier[-1]
    # The laboratory may have skipped releases, or declined their corrections. This document has them all.
    taken = [shipment for shipment in earlier if shipment.became_id]
    lacking = shipped.corrections[taken[-1].revision :]
    shipment = Shipment.objects.create(
        slug=slug,
        number=last.number + 1,
        revision=len(shipped.corrections),
        software=__version__,
        document=dict(shipped.document),
        corrections=[correction.to_json() for correction in lacking],
    )

    current = BudgetTemplate.objects.newest(slug)
    values = {"software": __version__, "title": shipped.title}
    if same_document(current.document, shipped.document):
        # The laboratory has made the same correction itself.
        shipment.became = current
        shipment.save()
        return
    if last.became_id == current.pk:
        published = _publish(shipment, after=current, by=None)
        message = Message(
            "Software version %(software)s corrected the budget template “%(title)s”. "
            "The correction is in force, as version %(version)s.",
            version=published.version,
            **values,
        )
    else:
        message = Message(
            "Software version %(software)s corrects the budget template “%(title)s”. "
            "The laboratory's own version stays in force until you adopt the correction.",
            **values,
        )
    managers = User.objects.with_role(Role.MANAGER)
    path = reverse("workbench:template", args=[slug])
    notify(managers, key=f"template:{slug}:{shipment.number}", message=message, path=path)


def _publish(shipment: Shipment, *, after: BudgetTemplate, by: User | None) -> BudgetTemplate:
    published = BudgetTemplate.objects.create(
        slug=shipment.slug, version=after.version + 1, document=shipment.document, published_by=by
    )
    shipment.became = published
    shipment.save()
    return published


def on_offer(slug: str) -> Shipment | None:
    """The correction that a manager could adopt for a template, even if it has been declined."""
    shipment = Shipment.objects.filter(slug=slug).last()
    if shipment is None or shipment.became_id:
        return None
    if same_document(shipment.document, BudgetTemplate.objects.newest(slug).document):
        return None
    return shipment


def undecided() -> list[Shipment]:
    """The corrections that wait for a manager."""
    untaken = Shipment.objects.filter(became=None, declined_at=None)
    return [shipment for shipment in untaken if shipment == on_offer(shipment.slug)]


def adopt_correction(*, by: User, slug: str, shipment: int | None, version: int | None) -> BudgetTemplate:
    """Publish the correction that is on offer in place of the laboratory's own version, and return the new version.

    `shipment` and `version` are the numbers of the correction and of the version in force that `by` has compared.

    Raises `PermissionDenied` unless `by` is a manager, `Refused` if nothing is on offer, and `StaleEdit` if either
    number is out of date.

        adopt_correction(by=manager, slug="jjf-1366-mercury", shipment=2, version=3).version  # 4
    """
    try:
        with transaction.atomic():
            offer, current = _open_offer(by, slug, shipment=shipment, version=version)
            return _publish(offer, after=current, by=by)
    except IntegrityError:
        # Another manager has published a version this very moment.
        raise StaleEdit from None


@transaction.atomic
def decline_correction(*, by: User, slug: str, shipment: int | None, version: int | None) -> None:
    """Keep the laboratory's own version, and end the reminders. Arguments and refusals are as for adopting."""
    offer, _current = _open_offer(by, slug, shipment=shipment, version=version)
    if offer.declined_at is None:
        offer.declined_by = by
        offer.declined_at = timezone.now()
        offer.save()


def _open_offer(by: User, slug: str, *, shipment: int | None, version: int | None) -> tuple[Shipment, BudgetTemplate]:
    require(by, Role.MANAGER)
    # Two managers who decide together take turns.
    list(Shipment.objects.filter(slug=slug).select_for_update())
    offer = on_offer(slug)
    if offer is None:
        raise Refused(Message("No correction to this template is waiting."))
    current = BudgetTemplate.objects.newest(slug)
    if shipment != offer.number or version != current.version:
        raise StaleEdit(Message("The template has changed since you opened this page. Compare the versions again."))
    return offer, current
