"""Who may reach the CMC's routes."""

from tests.routes.matrix import STAFF, Route

MANAGER, EVALUATORS = {"manager"}, {"manager", "technician"}
SCOPE, ENTRY, EVALUATION, COMPARISON = ("draft_scope",), ("cmc_entry",), ("cmc_evaluation",), ("comparison",)
FIRST = {"version": 1}

ROUTES = [
    *(Route(f"cmc:{name}", STAFF) for name in ("scopes", "evaluations", "comparisons")),
    *(Route(f"cmc:scope{end}", STAFF, SCOPE) for end in ("", "-history", "-pdf", "-xlsx")),
    *(Route(f"cmc:{name}", MANAGER, SCOPE) for name in ("scope-edit", "scope-remove", "entry-add")),
    Route("cmc:scope-add", MANAGER),
    Route("cmc:scope-publish", MANAGER, SCOPE, "post", FIRST, status=302),
    *(Route(f"cmc:entry{end}", STAFF, ENTRY) for end in ("", "-history", "-chart", "-report")),
    *(Route(f"cmc:entry-{end}", MANAGER, ENTRY) for end in ("edit", "remove")),
    Route("cmc:entry-confirm", MANAGER, ENTRY, "post", FIRST, status=302),
    Route("cmc:evaluation-add", EVALUATORS),
    *(Route(f"cmc:evaluation{end}", STAFF, EVALUATION) for end in ("", "-chart", "-report")),
    Route("cmc:evaluation-adopt", MANAGER, EVALUATION, "post", status=302),
    Route("cmc:comparison-add", EVALUATORS),
    Route("cmc:comparison-edit", EVALUATORS, COMPARISON),
    Route("cmc:comparison-remove", EVALUATORS, COMPARISON),
    *(Route(f"cmc:comparison{end}", STAFF, COMPARISON) for end in ("", "-history", "-chart")),
    *(Route(f"cmc:api-{name}-list", STAFF) for name in ("scope", "entry", "evaluation", "comparison")),
    Route("cmc:api-scope-list", MANAGER, (), "post", {"effective_from": "2026-01-01"}, status=201, json=True),
    Route("cmc:api-scope-detail", STAFF, SCOPE),
    Route("cmc:api-scope-publish", MANAGER, SCOPE, "post", FIRST, json=True),
    Route("cmc:api-entry-detail", STAFF, ENTRY),
    Route("cmc:api-entry-detail", MANAGER, ENTRY, "patch", FIRST, json=True),
    Route("cmc:api-entry-confirm", MANAGER, ENTRY, "post", FIRST | {"certificates": []}, json=True),
    Route("cmc:api-evaluation-detail", STAFF, EVALUATION),
    Route("cmc:api-comparison-detail", STAFF, COMPARISON),
    Route("cmc:api-comparison-detail", EVALUATORS, COMPARISON, "patch", FIRST, json=True),
]
