"""The OpenAPI document is valid and complete, and no request made up from it causes a server error."""

import os
import traceback

import pytest
import schemathesis
from django.core.management import call_command
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.generators import SchemaGenerator
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis.checks import not_a_server_error

from lims.core.rest.viewsets import ApiViewSet
from lims.core.roles import STAFF
from tests.api.lists import ENDPOINTS, VIEWS, filled_list
from tests.fixtures.api import token_of
from tests.fixtures.laboratory import make_user

# For each operation, valid and invalid alike. Raise it for a deeper search.
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "3"))


def test_the_schema_is_valid_and_has_no_warnings(db, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "Idempotency-Key" in (tmp_path / "schema.yaml").read_text("utf-8")


def test_every_endpoint_stands_on_the_shared_base():
    assert [name for name in ENDPOINTS if not issubclass(VIEWS[name].cls, ApiViewSet)] == []


@pytest.fixture
def application():
    """The real handler, kept from closing the test's connection. Django's test client undoes that."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def aim(case, row):
    """Name a row that exists, with its version and its relations, so that requests get past the first checks."""
    for key in set(case.path_parameters or ()) & set(row):
        case.path_parameters[key] = row[key]
    for part in (case.body, case.query):
        for key in set(part) & set(row) if isinstance(part, dict) else ():
            if type(part[key]) is type(row[key]) is int:
                part[key] = row[key]


@pytest.mark.on_services
def test_made_up_requests_cause_no_server_error(request, certificate, technician, instrument):
    rows = {}
    for name in ENDPOINTS:
        url, browser = filled_list(name, request.getfixturevalue)
        rows[url] = browser.get(url).json()["results"][0]
    headers = {"Authorization": f"Token {token_of(make_user('everything', '全能', *STAFF))}", "Host": "localhost"}
    rows["/api/v1/records/"] = (
        request.getfixturevalue("api")(technician).post("records/", {"instrument": instrument.pk}).json()
    )
    schema = schemathesis.openapi.from_dict(SchemaGenerator().get_schema(public=True))
    schema.app = request.getfixturevalue("application")
    statuses, failures = set(), {}

    def fuzz(operation, mode):
        row = rows.get(max((url for url in rows if operation.path.startswith(url)), key=len, default=""), {})

        @settings(max_examples=EXAMPLES, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
        @given(operation.as_strategy(generation_mode=mode))
        def send(case):
            aim(case, row)
            with transaction.atomic():
                response = case.call(headers=headers)
                transaction.set_rollback(True)
            statuses.add(response.status_code)
            case.validate_response(response, checks=[not_a_server_error])
            assert response.status_code < 400 or list(response.json()) == ["errors"]

        try:
            send()
        except (Exception, BaseExceptionGroup) as failure:
            failures[operation.label] = "".join(traceback.format_exception(failure, limit=-4))

    for result in schema.get_all_operations():
        operation = result.ok()
        fuzz(operation, schemathesis.GenerationMode.POSITIVE)
        if operation.body or operation.query:
            fuzz(operation, schemathesis.GenerationMode.NEGATIVE)
    assert not failures, "\n".join(f"{label}\n{text}" for label, text in failures.items())
    assert {200, 201, 202, 204, 400} <= statuses
