"""Who may reach the upkeep of standards."""

from certificates.upkeep.models import CertifiedValues, Conclusion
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
    *(Route(f"upkeep:{name}", STAFF) for name in ("due", "results", "traces", "api-upkeep-list")),
    *(Route(f"upkeep:{name}", STAFF, STANDARD) for name in ("drift", "api-upkeep-detail", "api-upkeep-drift")),
    Route("upkeep:drift-chart", STAFF, lambda fixture: [fixture("thermometer").pk, 0]),
    Route("upkeep:values-edit", MANAGER, certificate),
    Route("upkeep:values-history", STAFF, values),
    *(Route(f"upkeep:{name}-add", MANAGER, STANDARD) for name in ("plan", "trace")),
    *(Route(f"upkeep:plan{page}", STAFF, with_results) for page in ("", "-history", "-means", "-spreads")),
    *(Route(f"upkeep:plan{page}", MANAGER, PLAN) for page in ("-edit", "-remove")),
    Route("upkeep:result-add", MEASURERS, PLAN),
    *(Route(f"upkeep:result{page}", STAFF, RESULT) for page in ("", "-history")),
    *(Route(f"upkeep:result{page}", MEASURERS, RESULT) for page in ("-edit", "-remove")),
    Route("upkeep:conclusion", MANAGER, RESULT),
    Route("upkeep:trace", STAFF, with_certificate),
    Route("upkeep:trace", ASSESSORS, TRACE, "post"),
    Route("upkeep:trace-history", STAFF, TRACE),
    *(Route(f"upkeep:trace{page}", MANAGER, TRACE) for page in ("-edit", "-remove")),
    *register("upkeep:api-values", values, MANAGER),
    *register("upkeep:api-plan", PLAN, MANAGER),
    Route("upkeep:api-plan-chart", STAFF, with_results),
    *register("upkeep:api-result", RESULT, MEASURERS),
    *register("upkeep:api-conclusion", conclusion, MANAGER),
    *register("upkeep:api-trace", TRACE, MANAGER),
    Route("upkeep:api-trace-certificates", STAFF, TRACE),
    Route("upkeep:api-trace-mark", ASSESSORS, TRACE, "post", {}, 400, json=True),
]
