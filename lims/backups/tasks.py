"""The daily backup."""

import logging
from datetime import timedelta

from lims.backups.automatic import back_up_today
from lims.jobs.api import Job, scheduled

logger = logging.getLogger(__name__)


@scheduled("backups.daily", every=timedelta(days=1))
def back_up_daily(job: Job) -> None:
    if path := back_up_today():
        logger.info("Backed up to %s", path)
