"""The API against its own OpenAPI description."""

from urllib.parse import urlsplit

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.db import close_old_connections
from hypothesis import HealthCheck, given, seed, settings
from openapi_spec_validator import validate
from schemathesis.specs.openapi import checks

from commission.api.catalogue import REGISTERS
from commission.wsgi import application
from office.tokens import make_token
from tests.support.oversight import accident, file_reports

# The office reads more spellings than a schema can list, and refuses for reasons of law that it cannot state.
# So what is accepted is not checked against the schema. Everything that is answered is.
CHECKS = [
    schemathesis.checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


def test_the_description_is_valid_and_names_every_list(as_, db):
    description = as_(None).get("/api/v1/schema/?format=json").json()
    validate(description)
    assert set(description["paths"]) == {f"/api/v1/{name}/" for name in REGISTERS}
    assert {urlsplit(url).path for url in as_(None).get("/api/v1/").json().values()} < {
        *description["paths"],
        "/api/v1/schema/",
    }
    names = [each["name"] for each in description["paths"]["/api/v1/permits/"]["get"]["parameters"]]
    assert names == [
        "as_of",
        "issued_from",
        "issued_to",
        "number",
        "page",
        "page_size",
        "q",
        "railroad",
        "sort",
        "state",
        "tower",
    ]


@pytest.fixture
def in_one_transaction():
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


@pytest.mark.parametrize("who", ["clerk", "officer-ign"])
def test_schemathesis(cast, taylor, in_one_transaction, who):
    taylor.permitted()
    accident(taylor.officer, taylor.crossing)
    file_reports(taylor.officer, "IGN")
    headers = {"Authorization": f"Bearer {make_token(cast.named(who), 'Test', 'n')}"}
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/?format=json", application)
    for operation in (each.ok() for each in schema.get_all_operations()):
        if (operation.method.lower() == "post") != (who == "officer-ign"):
            continue
        cases = operation.as_strategy() | operation.as_strategy(generation_mode=schemathesis.GenerationMode.NEGATIVE)

        @seed(1903)
        @settings(
            max_examples=12 if who == "clerk" else 60,
            deadline=None,
            database=None,
            suppress_health_check=list(HealthCheck),
        )
        @given(cases)
        def holds(case):
            case.call_and_validate(headers=headers, checks=CHECKS)

        holds()
