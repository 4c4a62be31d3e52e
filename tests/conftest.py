import gc
from datetime import date
from unittest import mock

import pytest
from django.conf import settings
from django.db import connection
from django.test import Client
from django.utils import timezone

from commission.record.loading import BOOKS_OPEN_ON, load_record
from office.calendar import move_calendar
from office.derived import refresh_derived_tables
from office.opening import open_office
from tests.support.answers import checked_answers
from tests.support.cast import TODAY, Cast, make_cast
from tests.support.doubled_stops import no_doubled_stops
from tests.support.matter import Matter
from tests.support.running import scratch_folder
from tests.support.strict_templates import strict_templates

TAYLOR = 19


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Tests that start an office are long. Begun last, they would leave the other processes idle."""
    items.sort(key=lambda item: not {"place", "visit"} & set(item.fixturenames))


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup, django_db_blocker):
    """A real office with the record loaded, on 7 March 1904. Midnight cannot move it during a run."""
    with mock.patch.object(timezone, "localdate", return_value=date(2026, 1, 1)):
        with django_db_blocker.unblock():
            open_office("tx-1902", calendar_from=BOOKS_OPEN_ON)
            load_record(settings.RECORD_FOLDER)
            make_cast()
            move_calendar(Cast().clerk, TODAY)
            refresh_derived_tables()
        gc.freeze()
        gc.set_threshold(50_000)
        yield


@pytest.fixture(scope="session", autouse=True)
def _no_page_prints_none():
    with strict_templates():
        yield


@pytest.fixture(scope="session", autouse=True)
def _no_sentence_ends_in_two_stops():
    with no_doubled_stops():
        yield


@pytest.fixture(scope="session", autouse=True)
def _every_form_gives_the_answers_that_its_page_declares():
    with checked_answers():
        yield


@pytest.fixture(scope="session", autouse=True)
def _no_call_to_the_worker_is_put_off_into_the_next_test():
    with mock.patch("office.doorbell.SECONDS_BETWEEN_CALLS", 0):
        yield


@pytest.fixture
def place():
    with scratch_folder() as folder:
        yield folder


@pytest.fixture
def cast(db):
    return Cast()


@pytest.fixture
def taylor(cast):
    """List 19: the I. & G. N. and the M. K. & T., ordered and with nothing filed."""
    return Matter(cast, TAYLOR)


@pytest.fixture
def as_():
    def signed_in(user):
        client = Client()
        if user:
            client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def committing(django_db_setup, django_db_blocker):
    """A private copy of the database in which transactions really commit, for tests with threads."""

    def switch_to(name, *statements):
        connection.close()
        connection.close_pool()
        with connection._nodb_cursor() as cursor:
            for statement in statements:
                cursor.execute(statement)
        connection.settings_dict["NAME"] = name

    shared = connection.settings_dict["NAME"]
    with django_db_blocker.unblock():
        switch_to("committing", f'CREATE DATABASE committing TEMPLATE "{shared}"')
        yield Cast()
        switch_to(shared, "DROP DATABASE committing WITH (FORCE)")
