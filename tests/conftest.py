"""What every test gets. Shared fixtures go in tests/fixtures/, where each module is loaded by itself."""

import gc
import os
import pkgutil
from pathlib import Path

import hypothesis
import pytest
from django.core.cache import cache
from django.utils import translation

pytest_plugins = ["tests.workers"]
for module in pkgutil.iter_modules([str(Path(__file__).parent / "fixtures")]):
    pytest_plugins.append(f"tests.fixtures.{module.name}")
# One of them may import another before pytest has come to it.
pytest.register_assert_rewrite(*pytest_plugins)

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")

# Commands that a test starts run as they do in a laboratory, though in the tests' data folder.
os.environ["DJANGO_SETTINGS_MODULE"] = "lims.settings"


@pytest.fixture(autouse=True)
def isolated(settings, tmp_path_factory):
    """Each test has stored files of its own, and starts in English with an empty cache."""
    settings.MEDIA_ROOT = tmp_path_factory.getbasetemp() / "files" / os.urandom(8).hex()
    cache.clear()
    with translation.override("en"):
        yield


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if any test is skipped or expected to fail")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        has_database = item.get_closest_marker("django_db") or {"db", "transactional_db"} & set(item.fixturenames)
        if not has_database and not item.get_closest_marker("on_services"):
            item.add_marker("on_sqlite")


def pytest_collection_finish():
    # Everything is imported by now. Going through it again at each collection of garbage slows every test.
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_sessionfinish(session):
    # With several workers, this decides in the process that started them, whose reporter has heard of every test.
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if session.config.getoption("--no-skips") and reporter:
        for outcome in ("skipped", "xfailed", "xpassed"):
            for report in reporter.stats.get(outcome, []):
                reporter.write_line(f"\nNo test may be {outcome}: {report.nodeid}")
                session.exitstatus = pytest.ExitCode.TESTS_FAILED
