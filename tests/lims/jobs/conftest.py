"""Lets each test declare the jobs that it needs, and no others."""

import pytest

from lims.jobs import registry


@pytest.fixture(autouse=True)
def no_jobs_declared(monkeypatch):
    registry.kinds()
    monkeypatch.setattr(registry, "_kinds", {})
