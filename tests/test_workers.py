"""When the tests are shared among workers, each has its own data, and `--no-skips` still fails the run."""

import subprocess
import sys

import pytest

from tests.services.installation import PATIENCE_SECONDS, ROOT

SAMPLE = """
import pytest
from django.conf import settings

@pytest.mark.parametrize("group", [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in "ab"])
def test_places(group, request):
    places = [str(settings.DATA_DIR), settings.DATABASES["default"]["TEST"]["NAME"]]
    request.path.with_name(group).write_text("\\n".join(places))

def test_skipped():
    pytest.skip()

@pytest.mark.xfail
def test_expected_to_fail():
    assert False
"""


@pytest.mark.usefixtures("db")  # So that CI runs it on both databases.
def test_workers_keep_apart_and_report_their_skips(tmp_path):
    (tmp_path / "test_sample.py").write_text(SAMPLE)
    (tmp_path / "conftest.py").write_text('pytest_plugins = ["tests.conftest"]')
    own_rules = ["-c", ROOT / "pyproject.toml", "--rootdir", tmp_path, "--confcutdir", tmp_path]
    command = [sys.executable, "-m", "pytest", *own_rules, "--numprocesses=2", "--no-skips", tmp_path]
    run = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=PATIENCE_SECONDS)

    assert "2 passed, 1 skipped, 1 xfailed" in run.stdout, run.stdout + run.stderr
    assert run.returncode == 1
    assert "No test may be skipped" in run.stdout
    assert "No test may be xfailed" in run.stdout
    first = (tmp_path / "a").read_text().split("\n")
    second = (tmp_path / "b").read_text().split("\n")
    assert len({*first, *second}) == 4
