"""Who may reach the upkeep of standards."""

from certificates.standard_checks.models import CertifiedValues, Conclusion
from tests.routes.api import register
from tests.routes.matrix import STAFF, Route
from tests.routes.standards import MANAGER, certificate

MEASURERS, ASSESSORS = {"technician", "manager"}, {"signatory", "manager"}
STANDARD, PLAN, RESULT, TRACE = ("thermometer",), ("check_plan",), ("check_result",), ("reverse_trace",)


def values(fixture):
    return [CertifiedValues.objects.get_or_create(certificate=fixture("thermometer").certificates.get())[0].pk]


def conclusion(fixture):
    return [Conclusion.objects.get_or_create(result=fixture("check_result"), note="复测正常")[0].pk]


def with_results(fixture):
    return [fixture("check_result").plan_id]


def with_certificate(fixture):
    fixture("certificate")
    return [fixture("reverse_trace").pk]


ROUTES = [
    *(Route(f"standard_checks:{name}", STAFF) for name in ("due", "results", "traces", "api-upkeep-list")),
    *(Route(f"standard_checks:{name}", STAFF, STANDARD) for name in ("drift", "api-upkeep-detail", "api-upkeep-drift")),
    Route("standard_checks:drift-chart", STAFF, lambda fixture: [fixture("thermometer").pk, 0]),
    Route("standard_checks:values-edit", MANAGER, certificate),
    Route("standard_checks:values-history", STAFF, values),
    *(Route(f"standard_checks:{name}-add", MANAGER, STANDARD) for name in ("plan", "trace")),
    *(Route(f"standard_checks:plan{page}", STAFF, with_results) for page in ("", "-history", "-means", "-spreads")),
    *(Route(f"standard_checks:plan{page}", MANAGER, PLAN) for page in ("-edit", "-remove")),
    Route("standard_checks:result-add", MEASURERS, PLAN),
    *(Route(f"standard_checks:result{page}", STAFF, RESULT) for page in ("", "-history")),
    *(Route(f"standard_checks:result{page}", MEASURERS, RESULT) for page in ("-edit", "-remove")),
    Route("standard_checks:conclusion", MANAGER, RESULT),
    Route("standard_checks:trace", STAFF, with_certificate),
    Route("standard_checks:trace", ASSESSORS, TRACE, "post"),
    Route("standard_checks:trace-history", STAFF, TRACE),
    *(Route(f"standard_checks:trace{page}", MANAGER, TRACE) for page in ("-edit", "-remove")),
    *register("standard_checks:api-values", values, MANAGER),
    *register("standard_checks:api-plan", PLAN, MANAGER),
    Route("standard_checks:api-plan-chart", STAFF, with_results),
    *register("standard_checks:api-result", RESULT, MEASURERS),
    *register("standard_checks:api-conclusion", conclusion, MANAGER),
    *register("standard_checks:api-trace", TRACE, MANAGER),
    Route("standard_checks:api-trace-certificates", STAFF, TRACE),
    Route("standard_checks:api-trace-mark", ASSESSORS, TRACE, "post", {}, 400, json=True),
]
