"""The web server of `lims serve`: waitress, in a thread of its own."""

import ipaddress
import logging
import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager

import waitress
from django.conf import settings

logger = logging.getLogger(__name__)

MAX_REQUEST_BYTES = 100 * 2**20


def reserve(host: str, port: int) -> socket.socket:
    """Take the address before any work is done, so that a busy port is noticed and an early visitor waits."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET)
    try:
        if os.name == "posix":  # Elsewhere this would let two servers share a port.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((host, port))
        listener.listen()
    except OSError:
        listener.close()
        raise
    return listener


def adopt_address(listener: socket.socket) -> str:
    """Make the settings, and the workers' to come, agree with where the server listens. Returns that address."""
    host, port = listener.getsockname()[:2]
    everywhere = ipaddress.ip_address(host).is_unspecified
    name = socket.gethostname() if everywhere else f"[{host}]" if ":" in host else host
    address = f"http://{name}:{port}"
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, name]
    if not os.environ.get("LIMS_BASE_URL"):
        settings.BASE_URL = os.environ["LIMS_BASE_URL"] = address
        if everywhere:
            settings.ALLOWED_HOSTS.append("*")
            logger.warning("Links and certificates will name %s. Set LIMS_BASE_URL to change that.", address)
    return address


@contextmanager
def serving(listener: socket.socket) -> Iterator[threading.Thread]:
    from lims.wsgi import application

    server = waitress.create_server(
        application,
        sockets=[listener],
        threads=8,
        connection_limit=400,
        max_request_body_size=MAX_REQUEST_BYTES,
        ident="lims",
        # waitress speaks no TLS, so a proxy does. `ProxyMiddleware` decides whom to believe about the client.
        url_scheme=settings.BASE_URL.partition(":")[0],
        clear_untrusted_proxy_headers=False,
    )
    thread = threading.Thread(target=server.run, name="web", daemon=True)
    thread.start()
    try:
        yield thread
    finally:
        server.accepting = False
        server.task_dispatcher.shutdown()  # Lets the requests under way finish.
