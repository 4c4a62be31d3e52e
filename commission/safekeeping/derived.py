"""Works out the derived tables afresh, for an office in which `verify` finds one wrong."""

from django.db import transaction

from crossings.models import Plant
from office.derived import repair_derived_tables
from office.locks import lock_register
from oversight.reported_months import index_reports_again
from upkeep.periodic.due import pieces_in_error, work_out_again


@transaction.atomic
def work_out_derived_tables() -> None:
    lock_register()
    index_reports_again(Plant.with_struck.values_list("pk", flat=True))
    work_out_again(list(pieces_in_error()))
    repair_derived_tables()
