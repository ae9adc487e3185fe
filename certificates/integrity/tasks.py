"""The daily check of the evidence, which a manager can also start."""

from datetime import timedelta

from django.db import transaction

from certificates.integrity.models import Verification
from certificates.records.trail import digest
from lims.accounts.models import User
from lims.core.messages import Message
from lims.core.roles import Role
from lims.jobs.api import Job, scheduled
from lims.notices.telling import notify

KIND = "integrity.verify"


@scheduled(KIND, every=timedelta(days=1))
def verify_all(job: Job) -> None:
    from certificates.integrity.verifying import verify  # the signature library is slow to import

    outcome = verify(job.report)
    with transaction.atomic():
        outcome.save()
        if outcome.faults:
            _tell(
                outcome, Message("The integrity check found records or certificates that were altered or are missing.")
            )
        elif outcome.differences:
            _tell(outcome, Message("This version calculates some issued results differently."))


def _tell(outcome: Verification, message: Message) -> None:
    """Once for each set of findings, not every day."""
    first = _first_to_find(outcome)
    key = f"integrity:{digest([first.faults, first.differences])}"
    notify(User.objects.with_role(Role.MANAGER), key=key, message=message, path=outcome.get_absolute_url())


def _first_to_find(outcome: Verification) -> Verification:
    """The earliest check with these findings. Its row names the occasion, since its wording never changes."""
    earlier = Verification.objects.filter(pk__lt=outcome.pk).exclude(faults=[], differences=[]).order_by("pk")
    for candidate in earlier.iterator(chunk_size=20):
        if candidate.found_the_same_as(outcome):
            return candidate
    return outcome
