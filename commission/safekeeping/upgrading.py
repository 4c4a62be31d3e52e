"""Mends, once an upgrade's migrations are done, what an earlier release may have left wrong."""

from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from commission.safekeeping.derived import work_out_derived_tables
from mistakes.mending import mend_struck_links
from office.models import Office


def mend_after_an_upgrade(plan: list[Any] | None = None, **signal: Any) -> None:
    """A receiver of `post_migrate`. The mending is an act, so it needs today's tables and cannot be a migration."""
    if not plan:
        return
    executor = MigrationExecutor(connection)
    is_up_to_date = not executor.migration_plan(executor.loader.graph.leaf_nodes())
    if is_up_to_date and Office.objects.exists():
        with transaction.atomic():
            if mend_struck_links():
                work_out_derived_tables()
