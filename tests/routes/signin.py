"""Who may reach the sign-in form, password links, one-time codes and API tokens."""

from lims.signin.tokens import create_token
from tests.routes.matrix import ANYONE, SIGNED_IN, Route


def technicians_token(fixture):
    create_token(user=fixture("technician"), name="bench")
    return [fixture("technician").api_tokens.get().pk]


ROUTES = [
    Route("signin:login", ANYONE),
    Route("signin:forgotten", ANYONE),
    Route("signin:choose-password", ANYONE, lambda fixture: ["MQ", "spent"]),
    Route("signin:codes", SIGNED_IN),
    Route("signin:tokens", SIGNED_IN),
    Route("signin:revoke", {"technician", "manager"}, technicians_token, method="post", status=302),
    Route("signin:link", {"manager"}, ("technician",), method="post"),
    Route("signin:remove-codes", {"manager"}, ("technician",), method="post", status=302),
]
