"""The workbench's jobs: Monte Carlo, and the validation of the software."""

from django.utils import translation

from budgets.workbench import simulations, validating
from lims.accounts.models import User
from lims.core.pdf.rendering import PdfError
from lims.jobs.api import Job, JobFailed, Queue, job


@job(simulations.KIND, queue=Queue.MONTE_CARLO)
def simulate(running: Job) -> None:
    simulations.run_simulation(running)


@job(validating.KIND, queue=Queue.MONTE_CARLO)
def validate(running: Job) -> None:
    with translation.override(running.arguments["language"]):
        try:
            validating.validate_software(by=User.objects.get(pk=running.arguments["user"]))
        except PdfError as error:
            raise JobFailed(error.message) from None
