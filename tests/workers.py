"""How pytest-xdist shares the tests among processes, its workers.

Each worker has a data folder and a database of its own (tests/settings.py), and each laboratory that a test starts
has its own database, Redis keys and port (tests/services/installation.py).
"""

import os
from pathlib import Path

import pytest

from tests.services.installation import prepared_folders

TESTS = Path(__file__).parent
# All its tests share two laboratories. Only they choose fixed ports, which two workers could both take.
FAULTS = TESTS / "services" / "faults"
# Here the tests of a file share a browser, a server or a restored backup.
SHARED_BY_FILE = [TESTS / "browser", TESTS / "released", TESTS / "services"]


def pytest_xdist_auto_num_workers(config):
    """No workers for named files and tests, which start sooner without, or for `-s`. None leaves it at one a core."""
    names_a_folder = any(Path(argument).is_dir() for argument in config.args)
    if not names_a_folder or config.getoption("capture") == "no":
        return 0
    return None


def pytest_xdist_setupnodes():
    # A laboratory that one worker has prepared is copied by the others.
    os.environ["CI_PREPARED"] = str(prepared_folders())


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a costly fixture go to one worker, which builds it once. xdist starts such groups first."""
    files_with_demo = {item.path for item in items if "demo_server" in item.fixturenames}
    for item in items:
        if item.path in files_with_demo:
            item.add_marker(pytest.mark.xdist_group("demo"))
        elif item.path.is_relative_to(FAULTS):
            item.add_marker(pytest.mark.xdist_group("faults"))
        elif any(item.path.is_relative_to(folder) for folder in SHARED_BY_FILE):
            item.add_marker(pytest.mark.xdist_group(f"{item.path.parent.name}.{item.path.stem}"))
