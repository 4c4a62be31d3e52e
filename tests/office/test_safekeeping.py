"""What the database and the document store refuse, whatever code asks."""

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import DatabaseError, connection, transaction

APPEND_ONLY = [
    "office_docketentry",
    "office_document",
    "permits_version",
    "permits_paper",
    "permits_signature",
    "permits_certificate",
]
KEPT = [
    "permits_case",
    "permits_permit",
    "permits_visit",
    "crossings_crossing",
    "crossings_plant",
    "crossings_orderline",
    "office_user",
]
REFUSED = [
    *(f"UPDATE {table} SET id = id" for table in APPEND_ONLY),
    *(f"DELETE FROM {table}" for table in APPEND_ONLY + KEPT),
    "TRUNCATE office_docketentry CASCADE",
    "UPDATE office_office SET is_demo = true",
    "UPDATE crossings_plant SET tower = tower + 100",
    "UPDATE permits_permit SET number = number + 100",
]


def test_the_database_refuses(taylor, subtests):
    taylor.permitted()
    connection.check_constraints()
    for statement in REFUSED:
        refused = pytest.raises(DatabaseError, match=r"Cannot (update|delete|truncate)")
        with subtests.test(statement), refused, transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)


def test_a_stored_file_is_never_overwritten():
    for content in (b"first", b"second"):
        assert default_storage.save("00/name", ContentFile(content)) == "00/name"
    with default_storage.open("00/name") as stored:
        assert stored.read() == b"first"
    assert default_storage.listdir("00")[1].count("name") == 1
