import socket

import pytest

from lims import webserver


def test_a_reserved_port_holds_an_early_visitor_and_cannot_be_taken_twice():
    with webserver.reserve("127.0.0.1", 0) as listener:
        socket.create_connection(listener.getsockname(), 5).close()
        with pytest.raises(OSError, match="in use"):
            webserver.reserve(*listener.getsockname())
