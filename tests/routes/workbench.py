"""Who may reach the workbench's routes."""

from certificates.procedures.jjf1366.templates import MERCURY
from tests.fixtures.budgets import mass
from tests.routes.matrix import STAFF, Route

MANAGER = {"manager"}
AUTHOR_OR_MANAGER = {"technician", "manager"}
EDIT = {"document": mass("0.2"), "version": 1}
DRAFT = {"document": {**MERCURY.document, "coverage": {"k": 3}}, "version": 1, "note": "k = 3"}
ADOPT = {"decision": "adopt", "shipment": 2, "version": 2}


def _corrected(fixture):
    return [fixture("correction_on_offer").slug]


def _mercury(fixture):
    return ["jjf-1366-mercury"]


def _trial(fixture):
    return DRAFT | {"record": fixture("submitted").pk}


def _unfinished(fixture):
    """Drawing the report for each role would only be slow."""
    budget = fixture("budget")
    budget.document = {}
    budget.save()
    return [budget.pk]


ROUTES = [
    *(Route(f"workbench:{name}", STAFF) for name in ("budgets", "new", "import", "examples", "sources", "templates")),
    *(Route(f"workbench:{name}", STAFF, ("budget",)) for name in ("budget", "history", "xlsx", "json", "remove")),
    Route("workbench:pdf", STAFF, _unfinished, status=400),
    Route("workbench:example", STAFF, lambda fixture: ["jjf1059-a31-gauge-block"]),
    Route("workbench:create", STAFF, (), "post", EDIT, 201, json=True),
    Route("workbench:save", STAFF, ("budget",), "post", EDIT, json=True),
    Route("workbench:remove", AUTHOR_OR_MANAGER, ("budget",), "post", {"version": 1}, 302),
    Route("workbench:preview", STAFF, (), "post", EDIT, json=True),
    Route("workbench:simulate", STAFF, (), "post", EDIT, 202, json=True),
    Route("workbench:progress", STAFF, ("simulation",)),
    Route("workbench:histogram", STAFF, ("simulation",)),
    Route("workbench:template", STAFF, _mercury),
    Route("workbench:template-edit", MANAGER, _mercury),
    Route("workbench:template-preview", MANAGER, _mercury, "post", DRAFT, json=True),
    Route("workbench:template-trial", MANAGER, _mercury, "post", _trial, json=True),
    Route("workbench:template-publish", MANAGER, _mercury, "post", DRAFT, 201, json=True),
    Route("workbench:template-correction", MANAGER, _corrected, "post", ADOPT, 302),
    Route("workbench:validations", MANAGER),
    Route("workbench:validations", MANAGER, method="post", status=302),
    Route("workbench:validation-report", MANAGER, ("validation",)),
    Route("workbench:api-evaluate", STAFF, (), "post", mass(), json=True),
    Route("workbench:api-budget-list", STAFF),
    Route("workbench:api-budget-list", STAFF, (), "post", EDIT, 201, json=True),
    Route("workbench:api-budget-detail", STAFF, ("budget",)),
    Route("workbench:api-budget-detail", STAFF, ("budget",), "put", EDIT, json=True),
    Route("workbench:api-budget-result", STAFF, ("budget",)),
]
