"""The daily check of the evidence, which a manager can also start."""

from datetime import timedelta

from lims.jobs.api import Job, scheduled

KIND = "integrity.verify"


@scheduled(KIND, every=timedelta(days=1))
def verify_all(job: Job) -> None:
    from certificates.integrity.verifying import verify  # the signature library is slow to import

    verify(job.report).save()
