"""The job that sweeps a budget."""

from budgets.cmc.evaluating import JOB, carry_out
from budgets.cmc.models import Evaluation
from budgets.engine import BudgetError
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.jobs.api import Job, JobFailed, job


@job(JOB)
def evaluate(running: Job) -> None:
    evaluation = Evaluation.objects.filter(pk=running.arguments["evaluation"]).first()
    try:
        if evaluation and not evaluation.points:
            carry_out(evaluation)
    except BudgetError as error:
        raise JobFailed(error.errors[0].message) from error
    except Refused as refused:
        raise JobFailed(refused.message if isinstance(refused.message, Message) else refused.text) from refused
