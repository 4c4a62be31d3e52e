# Fields, constraints and triggers are created with their tables: a step for each would add seconds to a first start.

import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
from django.conf import settings
from django.db import migrations, models

import oversight.models.reports


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("crossings", "0001_initial"),
        ("office", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
        ("permits", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="ReminderDay",
            fields=[
                ("day", models.DateField(primary_key=True, serialize=False)),
            ],
        ),
        migrations.CreateModel(
            name="Accident",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("closed_because", models.TextField(blank=True, help_text="Why no inspection is needed.")),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="accidents", to="crossings.crossing"
                    ),
                ),
                (
                    "inspection",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="accidents",
                        to="permits.visit",
                    ),
                ),
                (
                    "same_as",
                    models.ForeignKey(
                        help_text="Once linked.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="oversight.accident",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="c8fdb0f19a6aedab65e23625bb699816db01b675",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_a93a7",
                            table="oversight_accident",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="c91f7efb29576707426ed0831618ba77424d016e",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_c72ca",
                            table="oversight_accident",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="AccidentReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("reported_on", models.DateField()),
                ("reported_at", models.TimeField(blank=True, help_text="Not known for one on paper.", null=True)),
                ("occurred_on", models.DateField(verbose_name="day of the accident")),
                ("occurred_at", models.TimeField(help_text="As near as you know.", verbose_name="time")),
                ("account", models.TextField(verbose_name="what happened")),
                (
                    "killed",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="On all trains and on the ground.",
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="number killed",
                    ),
                ),
                (
                    "injured",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="number injured",
                    ),
                ),
                (
                    "casualties",
                    models.TextField(
                        blank=True,
                        help_text="Seen only by your railroad and the Commission.",
                        verbose_name="who was killed or injured",
                    ),
                ),
                ("trains", models.TextField(blank=True, help_text="Each train’s railroad, number and direction.")),
                (
                    "signals",
                    models.TextField(
                        blank=True, help_text="What each train’s signals showed.", verbose_name="signals shown"
                    ),
                ),
                ("weather", models.CharField(blank=True, max_length=120)),
                ("damage", models.TextField(blank=True)),
                (
                    "damage_dollars",
                    models.DecimalField(
                        blank=True, decimal_places=2, max_digits=12, null=True, verbose_name="cost of the damage"
                    ),
                ),
                ("cause", models.TextField(blank=True)),
                (
                    "signer",
                    models.CharField(blank=True, help_text="The officer who signed it as complete.", max_length=200),
                ),
                (
                    "accident",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="reports", to="oversight.accident"
                    ),
                ),
                (
                    "photographs",
                    models.ManyToManyField(blank=True, related_name="accidents_shown", to="office.document"),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
                    ),
                ),
                ("scans", models.ManyToManyField(blank=True, related_name="accidents_reported", to="office.document")),
            ],
            options={
                "ordering": ["pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="be1000728b57811df1191041dabc82b1a1a88a9f",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_8c02d",
                            table="oversight_accidentreport",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="4b8aaae86e223ad5023d684c3c0389d8ba2b09ea",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_abe53",
                            table="oversight_accidentreport",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="MonthlyReport",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(help_text="Its first day.")),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[("good", "Good"), ("worn", "Safe, but needs repair"), ("unsafe", "Unsafe")],
                        max_length=10,
                    ),
                ),
                (
                    "failures",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="number of failures",
                    ),
                ),
                ("failure_details", models.TextField(blank=True, verbose_name="what failed, or is unsafe")),
                ("repairs", models.TextField(blank=True, verbose_name="repairs made")),
                (
                    "towermen",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="number of towermen",
                    ),
                ),
                (
                    "worked",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("always", "Day and night"),
                            ("by-day", "By day only"),
                            ("as-needed", "By trainmen, as needed"),
                        ],
                        max_length=10,
                        verbose_name="how it is worked",
                    ),
                ),
                ("maintained_by", models.CharField(blank=True, max_length=120)),
                ("revision", models.PositiveIntegerField(default=1)),
                ("amended_because", models.TextField(blank=True)),
                ("filed_on", models.DateField()),
                ("due_on", models.DateField()),
                ("recorded_at", models.DateTimeField(auto_now_add=True)),
                ("signer", models.CharField(max_length=150, verbose_name="who signed")),
                (
                    "title",
                    models.CharField(
                        choices=[
                            ("general-manager", "General manager"),
                            ("general-superintendent", "General superintendent"),
                            ("officer", "Officer"),
                        ],
                        max_length=30,
                    ),
                ),
                (
                    "entered_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.plant"
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        help_text="As it was at the month's end.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.railroad",
                    ),
                ),
                ("scans", models.ManyToManyField(blank=True, related_name="monthly_reports", to="office.document")),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="d9696e7349d3d457b7af8772805d310707227b31",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_7875e",
                            table="oversight_monthlyreport",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="56b207bd72f6dcaf46d6f418b30017671ff5471e",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_484bc",
                            table="oversight_monthlyreport",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="686d240bc1fff1edc892a93a8ce202b93425da30",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_1a514",
                            table="oversight_monthlyreport",
                            when="BEFORE",
                        ),
                    ),
                ],
                "indexes": [
                    models.Index(condition=models.Q(("condition", "unsafe")), fields=["month"], name="unsafe_reports"),
                    models.Index(
                        condition=models.Q(("revision", 1)),
                        fields=["month"],
                        include=("plant", "railroad", "filed_on", "due_on", "id"),
                        name="report_grid",
                    ),
                    models.Index(
                        condition=models.Q(("revision__gte", 2)),
                        fields=["plant", "railroad", "month"],
                        name="amendments",
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("plant", "month", "railroad", "revision"), name="one_report_a_month"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ProtectionCase",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(unique=True, verbose_name="docket number")),
                ("opened_on", models.DateField(verbose_name="date filed")),
                ("grounds", models.TextField(verbose_name="the facts")),
                ("signer", models.CharField(blank=True, max_length=150, verbose_name="who signed")),
                ("viewed_on", models.DateField(blank=True, null=True, verbose_name="day of the view")),
                ("view", models.TextField(blank=True, verbose_name="who viewed the site, and what they saw")),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("ordered", "Protection ordered"),
                            ("denied", "Petition denied"),
                            ("discharged", "Citation discharged"),
                            ("withdrawn", "Petition withdrawn"),
                        ],
                        max_length=10,
                    ),
                ),
                ("ended_on", models.DateField(blank=True, null=True)),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protection_cases",
                        to="crossings.crossing",
                    ),
                ),
                (
                    "hearing",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protection_cases",
                        to="crossings.hearing",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="protection_case",
                        to="crossings.order",
                    ),
                ),
                (
                    "petitioner",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.railroad",
                    ),
                ),
                ("plat", models.ManyToManyField(blank=True, related_name="protection_cases", to="office.document")),
            ],
            options={
                "ordering": ["-number"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="2d28c15ee29a8d349c846dbabb703fdac61924eb",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_5acd7",
                            table="oversight_protectioncase",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="b52836563526ea209af188946a95243547165c92",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_a2f97",
                            table="oversight_protectioncase",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."crossing_id" IS DISTINCT FROM (NEW."crossing_id") OR OLD."petitioner_id" IS DISTINCT FROM (NEW."petitioner_id"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="53c9a4c90e8f431d0b37586920100df6de6add72",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_5b74a",
                            table="oversight_protectioncase",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(
                        condition=models.Q(("outcome", "")), fields=("crossing",), name="one_protection_case"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Referral",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("as_of", models.DateField()),
                ("prepared_on", models.DateField()),
                ("verifier", models.CharField(max_length=150, verbose_name="who will swear to it")),
                ("counts", models.JSONField(help_text="Each crossing and order charged, as printed.")),
                ("per_crossing", models.DecimalField(decimal_places=2, max_digits=14)),
                ("per_company", models.DecimalField(decimal_places=2, max_digits=14)),
                (
                    "lodged_on",
                    models.DateField(blank=True, null=True, verbose_name="lodged with the Attorney General on"),
                ),
                (
                    "outcome",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("judgment", "Judgment for the State"),
                            ("settled", "Settled"),
                            ("lost", "Judgment for the railroad"),
                            ("declined", "The Attorney General declined to sue"),
                            ("withdrawn", "Withdrawn by the Commission"),
                        ],
                        max_length=10,
                    ),
                ),
                ("decided_on", models.DateField(blank=True, null=True, verbose_name="date of the outcome")),
                (
                    "recovered",
                    models.DecimalField(
                        blank=True, decimal_places=2, max_digits=12, null=True, verbose_name="sum awarded or agreed"
                    ),
                ),
                ("note", models.TextField(blank=True)),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.document"
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="referrals", to="crossings.railroad"
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="171892c4d2c0fdfd015452d4916e7ec259d01a36",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_cde2b",
                            table="oversight_referral",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="afc310698511c867261e3a005d90e121a129910c",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_8c82f",
                            table="oversight_referral",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."railroad_id" IS DISTINCT FROM (NEW."railroad_id") OR OLD."as_of" IS DISTINCT FROM (NEW."as_of") OR OLD."counts" IS DISTINCT FROM (NEW."counts") OR OLD."per_crossing" IS DISTINCT FROM (NEW."per_crossing") OR OLD."per_company" IS DISTINCT FROM (NEW."per_company") OR OLD."document_id" IS DISTINCT FROM (NEW."document_id"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="346ac3a568266ed146139593a038e1f1e2f65653",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_0d7c2",
                            table="oversight_referral",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Reminder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("key", models.CharField(max_length=100)),
                (
                    "person",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("key", "person"), name="reminded_once")],
            },
        ),
        migrations.CreateModel(
            name="ReportDraft",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("month", models.DateField(help_text="Its first day.")),
                (
                    "condition",
                    models.CharField(
                        blank=True,
                        choices=[("good", "Good"), ("worn", "Safe, but needs repair"), ("unsafe", "Unsafe")],
                        max_length=10,
                    ),
                ),
                (
                    "failures",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="number of failures",
                    ),
                ),
                ("failure_details", models.TextField(blank=True, verbose_name="what failed, or is unsafe")),
                ("repairs", models.TextField(blank=True, verbose_name="repairs made")),
                (
                    "towermen",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MaxValueValidator(1000)],
                        verbose_name="number of towermen",
                    ),
                ),
                (
                    "worked",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("always", "Day and night"),
                            ("by-day", "By day only"),
                            ("as-needed", "By trainmen, as needed"),
                        ],
                        max_length=10,
                        verbose_name="how it is worked",
                    ),
                ),
                ("maintained_by", models.CharField(blank=True, max_length=120)),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.plant"
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        help_text="As it was at the month's end.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.railroad",
                    ),
                ),
            ],
            options={
                "ordering": ["plant__tower"],
                "constraints": [
                    models.UniqueConstraint(fields=("railroad", "month", "plant"), name="one_draft_report")
                ],
            },
        ),
        migrations.CreateModel(
            name="ReportedMonths",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("months", oversight.models.reports.NumbersField()),
                (
                    "plant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.plant",
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("plant", "railroad"), name="one_index_of_reports")],
            },
        ),
        migrations.CreateModel(
            name="TrafficCount",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("filed_on", models.DateField()),
                ("trains", models.DecimalField(decimal_places=1, max_digits=5, verbose_name="average trains a day")),
                ("separation_practicable", models.BooleanField()),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="traffic", to="crossings.crossing"
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
                    ),
                ),
            ],
            options={
                "ordering": ["filed_on", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="dbddc7e6691711e65901b3aef6aec06fa61c799c",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_57646",
                            table="oversight_trafficcount",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="2a5cc3f2558799567e8a186c9890dffb55368c19",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_6be59",
                            table="oversight_trafficcount",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="8fc55cb8e89cc65cf10a689e6697d97bfd54bb70",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_38308",
                            table="oversight_trafficcount",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
    ]
