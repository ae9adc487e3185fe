"""The daily look at customers' instruments that are coming due."""

from datetime import timedelta

from certificates.tracking.recalls import announce_recalls
from lims.jobs.api import Job, scheduled


@scheduled("tracking.recalls", every=timedelta(days=1))
def instruments_due(job: Job) -> None:
    announce_recalls()
