"""Monte Carlo in the worker: asking for a run, doing it, and finding it again."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from django.db import transaction

from budgets import engine
from budgets.workbench.documents import first_order, storable
from budgets.workbench.models import Simulation
from lims import __version__
from lims.accounts.models import User
from lims.core.access import require
from lims.core.errors import Refused
from lims.core.messages import Message
from lims.core.roles import STAFF
from lims.jobs.api import Job, JobFailed, enqueue

KIND = "workbench.simulate"
MOST_WAITING = 5  # for one person, so that nobody fills the queue
_WORDING = ("title", "description", "source", "meta")


def fingerprint(document: Mapping[str, Any]) -> str:
    """Rewording a budget keeps its run. Changing a figure, or the software, does not."""
    return hashlib.sha256(json.dumps([__version__, _figures(document)], sort_keys=True).encode()).hexdigest()


def _figures(node: object) -> object:
    if isinstance(node, Mapping):
        return {key: _figures(value) for key, value in node.items() if key not in _WORDING and value != []}
    return [_figures(value) for value in node] if isinstance(node, list) else str(node)


def simulation_of(document: Mapping[str, Any]) -> Simulation | None:
    if "monte_carlo" not in document:
        return None
    return Simulation.objects.defer("document").filter(fingerprint=fingerprint(document)).first()


def request_simulation(*, by: User, document: object) -> Simulation:
    """Start a run, unless the same one is done or under way. Raises BudgetError if the document has faults."""
    require(by, *STAFF)
    checked: dict[str, Any] = {"monte_carlo": {}} | storable(document)
    first_order(checked)
    with transaction.atomic():
        simulation, _ = Simulation.objects.select_for_update().get_or_create(
            fingerprint=fingerprint(checked), defaults={"document": checked, "requested_by": by}
        )
        if simulation.outcome is None and not simulation.pending:
            if Job.objects.unfinished().filter(kind=KIND, arguments__user=by.pk).count() >= MOST_WAITING:
                raise Refused(Message("Several of your Monte Carlo runs are waiting. Let them finish first."))
            enqueue(KIND, subject=str(simulation), simulation=simulation.pk, user=by.pk)
    return simulation


def run_simulation(job: Job) -> None:
    simulation = Simulation.objects.get(pk=job.arguments["simulation"])
    try:
        # One thread: the other cores are for pages and certificates.
        result = engine.evaluate(simulation.document, progress=lambda done, total: job.report(done / total), threads=1)
    except engine.BudgetError as error:
        raise JobFailed(error.errors[0].message) from None
    known = first_order(simulation.document).warnings
    simulation.outcome = result.to_json()["monte_carlo"]
    simulation.warnings = [warning.to_json() for warning in result.warnings if warning not in known]
    simulation.save(update_fields=["outcome", "warnings"])
