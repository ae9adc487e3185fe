"""Who may reach the pages of specifications and studies."""

from tests.routes.matrix import STAFF, Route

RECEPTION = {"technician", "manager"}

ROUTES = [
    Route("specifications:model-edit", RECEPTION, ("calibrator_model",)),
    Route("specifications:model-edit", RECEPTION, ("calibrator_model",), "post", {"ranges": "[]"}, status=302),
    Route("specifications:model-history", STAFF, ("model_specification",)),
    Route("specifications:standard-edit", {"manager"}, ("resistance_box",)),
    Route("specifications:standard-history", STAFF, lambda fixture: [fixture("resistance_box").specification.pk]),
    Route("specifications:study-add", RECEPTION, ("calibrator_model",)),
    Route("specifications:study-edit", RECEPTION, ("study",)),
    Route("specifications:study-remove", RECEPTION, ("study",), "post", {"version": 1}, status=302),
    Route("specifications:study-history", STAFF, ("study",)),
]
