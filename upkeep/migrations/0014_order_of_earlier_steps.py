"""Gives each existing step of a defect a time that keeps it in the order in which it was entered."""

from django.db import migrations

# A step was entered with its test, its record of work or its visit. Any other takes the time of the one before.
KEEP_THE_ORDER = """
UPDATE upkeep_defectstep step SET made_at = ordered.made_at FROM (
    SELECT step.id, max(coalesce(
        (SELECT recorded_at FROM upkeep_testrecord WHERE id = step.test_record_id),
        (SELECT min(recorded_at) FROM upkeep_alteration WHERE step_id = step.id),
        (SELECT logged_at FROM permits_visit WHERE id = step.visit_id),
        (SELECT recorded_at FROM upkeep_testrecord WHERE id = defect.test_record_id),
        'epoch'
    )) OVER (PARTITION BY step.defect_id ORDER BY step.id) AS made_at
    FROM upkeep_defectstep step JOIN upkeep_defect defect ON defect.id = step.defect_id
) ordered WHERE ordered.id = step.id
"""


class Migration(migrations.Migration):
    dependencies = [("upkeep", "0013_order_within_a_day")]

    operations = [migrations.RunSQL(KEEP_THE_ORDER, migrations.RunSQL.noop)]
