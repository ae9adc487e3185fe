"""Who may reach the pages that belong to no register."""

from tests.routes.matrix import ANYONE, SIGNED_IN, Route

ROUTES = [
    Route("core:home", SIGNED_IN, status=(200, 302)),
    Route("core:signed-in", SIGNED_IN, status=204),
    Route("core:language", ANYONE, method="post", data={"language": "en"}, status=302),
    Route("core:schema", SIGNED_IN),
]
