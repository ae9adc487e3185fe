"""Lets each test declare the jobs that it needs, and no others."""

import pytest

from lims.jobs import job_kinds


@pytest.fixture(autouse=True)
def no_jobs_declared(monkeypatch):
    job_kinds.kinds()
    monkeypatch.setattr(job_kinds, "_kinds", {})
