"""Whose address counts behind a proxy. No request leaves the process: these are only headers."""

from ipaddress import ip_network

import pytest

from lims.signin import visitors
from lims.signin.models import RequestCount


@pytest.mark.parametrize(
    ("peer", "forwarded", "visitor"),
    [
        ("127.0.0.1", "127.0.0.7", "127.0.0.7"),
        ("::ffff:127.0.0.1", "127.0.0.7", "127.0.0.7"),
        ("127.0.0.1", "127.0.0.6, 127.0.0.7", "127.0.0.7"),
        ("127.0.0.1", "unknown", "127.0.0.1"),
        ("127.0.0.1", "", "127.0.0.1"),
        ("127.0.0.2", "127.0.0.7", "127.0.0.2"),
    ],
)
def test_only_what_a_trusted_proxy_adds_is_believed(db, client, settings, peer, forwarded, visitor):
    settings.TRUSTED_PROXIES = [ip_network("127.0.0.1")]
    client.get("/verify/unknown/", REMOTE_ADDR=peer, HTTP_X_FORWARDED_FOR=forwarded)
    assert RequestCount.objects.get().visitor == f"verify {visitor}"


def test_addresses_are_forgotten_after_two_minutes(db, rf, monkeypatch):
    for minute in (1, 2, 3):
        monkeypatch.setattr(visitors, "_minute", lambda minute=minute: minute)
        assert [visitors.too_often(rf.get("/"), "page", a_minute=2) for _ in range(3)] == [False, False, True]
    assert sorted(RequestCount.objects.values_list("minute", "count")) == [(2, 2), (3, 2)]
