"""Who may reach exports and bath runs."""

from tests.routes.matrix import STAFF, Route

TECHNICIAN = {"technician"}
DECIDERS = {"reviewer", "signatory"}

ROUTES = [
    Route("runs:upload", TECHNICIAN, ("draft",)),
    Route("runs:export", STAFF, ("logger_export",)),
    Route("runs:export-change", TECHNICIAN, ("logger_export",), "post", {"action": "afresh"}, status=302),
    Route("runs:export-progress", STAFF, ("logger_export",), status=204),
    Route("runs:plot", STAFF, ("logger_export",)),
    Route("runs:runs", STAFF),
    Route("runs:start", TECHNICIAN),
    Route("runs:run", STAFF, ("bath_run",)),
    Route("runs:change", TECHNICIAN, ("bath_run",), "post", {"submit": ""}, status=302),
    Route("runs:add", TECHNICIAN, ("bath_run",)),
    Route("runs:checks", TECHNICIAN, ("bath_run",)),
    Route("runs:run-review", DECIDERS, ("bath_run",)),
]
