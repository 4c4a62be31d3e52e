import pgtrigger.compiler
import pgtrigger.migrations
from django.db import migrations, models

from office.marking_triggers import mark_on_change

STANDINGS = "permits_stalestanding (crossing_id)"
# The crossings at which an order names a railroad that was taken over, or one that it had taken over.
ORDERED_CROSSINGS = """WITH RECURSIVE roads AS (
        SELECT id FROM changed WHERE successor_id IS NOT NULL
        UNION SELECT r.id FROM crossings_railroad r JOIN roads ON r.successor_id = roads.id
    ) SELECT crossing_id FROM roads JOIN crossings_orderline ON railroad_id = roads.id
    UNION SELECT crossing_id FROM roads JOIN crossings_orderline_crossed crossed ON crossed.railroad_id = roads.id
    JOIN crossings_orderline line ON line.id = orderline_id"""
MARK_WHAT_TAKEOVERS_BEAR_ON = [
    f"WITH changed AS (TABLE crossings_railroad) INSERT INTO {STANDINGS} {ORDERED_CROSSINGS}",
    """INSERT INTO oversight_staleduty (plant_id) SELECT DISTINCT plant_id FROM oversight_reportedmonths
        JOIN crossings_railroad r ON r.id = railroad_id WHERE successor_id IS NOT NULL""",
]


class Migration(migrations.Migration):
    dependencies = [
        ("oversight", "0011_covering_indexes"),
    ]

    operations = [
        pgtrigger.migrations.RemoveTrigger(
            model_name="referral",
            name="fixed_fields",
        ),
        migrations.RemoveIndex(
            model_name="obligationperiod",
            name="not_permitted_in_time",
        ),
        migrations.AddField(
            model_name="obligationperiod",
            name="absorbed_on",
            field=models.DateField(help_text="When it became one company with another that is bound there.", null=True),
        ),
        migrations.AddField(
            model_name="referral",
            name="charged",
            field=models.JSONField(
                blank=True, db_default=[], default=list, help_text="The same by id, with their days."
            ),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(
                condition=models.Q(("permitted", None), ("permitted__gt", models.F("deadline")), _connector="OR"),
                fields=["railroad_id", "order_id", "until", "since"],
                include=(
                    "crossing_id",
                    "deadline",
                    "dated",
                    "varied_by",
                    "is_doubtful",
                    "inspected",
                    "agreed",
                    "permitted",
                    "separated",
                    "noticed",
                    "absorbed_on",
                ),
                name="not_permitted_in_time",
            ),
        ),
        pgtrigger.migrations.AddTrigger(
            model_name="referral",
            trigger=pgtrigger.compiler.Trigger(
                name="fixed_fields",
                sql=pgtrigger.compiler.UpsertTriggerSql(
                    condition='WHEN (OLD."railroad_id" IS DISTINCT FROM (NEW."railroad_id") OR OLD."as_of" IS DISTINCT FROM (NEW."as_of") OR OLD."counts" IS DISTINCT FROM (NEW."counts") OR OLD."charged" IS DISTINCT FROM (NEW."charged") OR OLD."per_crossing" IS DISTINCT FROM (NEW."per_crossing") OR OLD."per_company" IS DISTINCT FROM (NEW."per_company") OR OLD."document_id" IS DISTINCT FROM (NEW."document_id"))',
                    func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                    hash="cb1030ee6417818e4f2204a77b815c767698d439",
                    operation="UPDATE",
                    pgid="pgtrigger_fixed_fields_0d7c2",
                    table="oversight_referral",
                    when="BEFORE",
                ),
            ),
        ),
        mark_on_change("crossings_railroad", STANDINGS, ORDERED_CROSSINGS, name="mark_takeovers"),
        migrations.RunSQL([*MARK_WHAT_TAKEOVERS_BEAR_ON], migrations.RunSQL.noop),
    ]
