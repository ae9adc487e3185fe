"""Two laboratories that all the tests here share: docker-compose.yml's, and `lims serve` on SQLite."""

import pytest

from tests.services.faults.compose import Compose
from tests.services.faults.laboratory import Laboratory, environment
from tests.services.installation import Installation


@pytest.fixture(scope="package")
def composed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("composed")
    with Compose(folder, environment(folder), worker=2) as compose:
        compose.up()
        with Laboratory(compose, compose.environment("migrate")) as laboratory:
            yield laboratory


@pytest.fixture(scope="package")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("served")
    installation = Installation(folder, **environment(folder), DATABASE_URL="", REDIS_URL="")
    with installation, Laboratory(installation.prepare("migrate").serve(), installation.env) as laboratory:
        yield laboratory


@pytest.fixture
def lab(request):
    """The composed one, unless the test has an indirect parameter that says otherwise."""
    laboratory = request.getfixturevalue(getattr(request, "param", "composed"))
    yield laboratory
    laboratory.switches.reset()
