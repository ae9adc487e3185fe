"""The daily look at standards that are coming due."""

from datetime import timedelta

from django.db import transaction

from certificates.dashboard.announcing import announce_expiring_standards
from certificates.standard_checks.due import announce_due_plans
from lims.jobs.api import Job, scheduled


@scheduled("desk.standards_due", every=timedelta(days=1))
def standards_due(job: Job) -> None:
    with transaction.atomic():
        announce_expiring_standards()
        announce_due_plans()
