"""The register as its readers find it, to compare before and after."""

from django.apps import apps
from django.db import connection

from commission.api.catalogue import REGISTERS
from crossings.models import Crossing
from crossings.roster import Roster
from office.records import record_models
from oversight.compliance import per_crossing
from oversight.duties import Duties
from oversight.obligations import Obligations
from permits.standing import with_standing

NOT_OF_THE_RECORD = ("docket", "people")


def standings(on):
    return list(with_standing(Crossing.objects.all(), on).values_list("pk", "standing", "tower"))


def exposure(on, crossing=None):
    return per_crossing(Obligations(Roster(on), crossings=[crossing.pk] if crossing else None)[:])


def reports_owed(on):
    return [
        (duty.plant.pk, duty.railroad.pk, duty.month, duty.state)
        for only_unfiled in (False, True)
        for duty in Duties(Roster(on), only_unfiled=only_unfiled)
    ]


def every_list(clerks_client, on):
    """Each list's export, which has its every row and column."""
    found = {}
    for name in set(REGISTERS) - set(NOT_OF_THE_RECORD):
        response = clerks_client.get(f"/export/{name}.csv", {"as_of": on.isoformat()})
        if response.status_code == 200:
            found[name] = response.getvalue().decode()
    return found


def standing_rows():
    return {table: list(model.objects.order_by("pk").values()) for table, model in record_models().items()}


def every_id():
    """Of the record's rows, struck or not."""
    with connection.cursor() as cursor:
        cursor.execute(" UNION ALL ".join(f"SELECT '{table}', id FROM {table}" for table in record_models()))
        return set(cursor.fetchall())


def journaled_tables():
    links = (field.remote_field.through for model in record_models().values() for field in model._meta.many_to_many)
    return {*record_models(), *(model._meta.db_table for model in links)}


def models_outside_the_record():
    return {model._meta.label for model in apps.get_models() if model not in record_models().values()}
