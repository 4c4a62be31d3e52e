# Fields, constraints and triggers are created with their tables: a step for each would add seconds to a first start.

import django.contrib.postgres.constraints
import django.contrib.postgres.fields
import django.contrib.postgres.fields.ranges
import django.core.validators
import django.db.models.constraints
import django.db.models.deletion
import pgtrigger.compiler
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("crossings", "0001_initial"),
        ("office", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="PlanTables",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("data", models.JSONField()),
                (
                    "railroads",
                    models.JSONField(help_text="The id of each railroad, under the name that the tables give it."),
                ),
            ],
            options={
                "verbose_name_plural": "plan tables",
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="eaba1fccda6a3f6424ae6a34d485d0134440136e",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_31ed4",
                            table="permits_plantables",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="96cc43b97a8809e0920a56c9037281b3b34984cd",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_f3567",
                            table="permits_plantables",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="913b88dd94639a0d9f03c3ab31dcf9adb83a077b",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_40ff2",
                            table="permits_plantables",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Proof",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("started_at", models.DateTimeField(null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("settled", models.PositiveIntegerField(default=0)),
                ("questions", models.PositiveIntegerField(default=0)),
                (
                    "verdict",
                    models.CharField(
                        blank=True,
                        choices=[("proved", "proved"), ("faulty", "faulty"), ("undecided", "undecided")],
                        max_length=10,
                    ),
                ),
                ("found", models.JSONField(default=list, help_text="The faults.")),
                ("unsettled", models.JSONField(default=list, help_text="Kinds of fault neither found nor ruled out.")),
                ("test_sheet", models.JSONField(default=dict)),
                (
                    "tables",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="proof", to="permits.plantables"
                    ),
                ),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="047dfaed27e149223b3da1005cca7a768ce6249c",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_c7448",
                            table="permits_proof",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="11f373c389f9705cab9a09ee36800be4f465d9ca",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_efc1b",
                            table="permits_proof",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="verdict_stands",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition="WHEN (NOT (OLD.\"verdict\" = ''))",
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="358451a64a72bd83c2c5e9926055621f427bbc92",
                            operation="UPDATE",
                            pgid="pgtrigger_verdict_stands_c83e7",
                            table="permits_proof",
                            when="BEFORE",
                        ),
                    ),
                ],
                "indexes": [models.Index(condition=models.Q(("verdict", "")), fields=["id"], name="proofs_waiting")],
            },
        ),
        migrations.CreateModel(
            name="Relief",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rule_key", models.CharField(max_length=50)),
                ("showing", models.TextField()),
                (
                    "applied_on",
                    models.DateField(
                        blank=True, help_text="Not known of relief granted under earlier rules.", null=True
                    ),
                ),
                ("signer", models.CharField(blank=True, max_length=150)),
                ("decided_on", models.DateField(blank=True, null=True)),
                ("is_granted", models.BooleanField(blank=True, null=True)),
                ("reasons", models.TextField(blank=True)),
                (
                    "ends_on",
                    models.DateField(blank=True, help_text="The first day on which it no longer holds.", null=True),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="reliefs", to="crossings.crossing"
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
                "ordering": ["pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="828059e83b30a722467a4b9786657cda76fea244",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_3250b",
                            table="permits_relief",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="366ffd86a69c80668ca454941e026e688f5a90ec",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_26d6d",
                            table="permits_relief",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."crossing_id" IS DISTINCT FROM (NEW."crossing_id") OR OLD."railroad_id" IS DISTINCT FROM (NEW."railroad_id") OR OLD."rule_key" IS DISTINCT FROM (NEW."rule_key") OR OLD."showing" IS DISTINCT FROM (NEW."showing"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="a9ad1ff2ff6f047e1830cb3900307837a256ef84",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_15fbb",
                            table="permits_relief",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Case",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(unique=True, verbose_name="docket number")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("new", "New plant"),
                            ("change", "Change to a plant"),
                            ("restoration", "Restoring a cancelled permit"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "stage",
                    models.CharField(
                        choices=[
                            ("new", "Not yet opened"),
                            ("application-draft", "Application in draft"),
                            ("application-filed", "Plan awaiting decision"),
                            ("application-returned", "Application returned"),
                            ("approved", "Plan approved"),
                            ("petition-draft", "Petition in draft"),
                            ("petition-filed", "Awaiting an inspection date"),
                            ("petition-returned", "Petition returned"),
                            ("inspection-set", "Inspection set"),
                            ("repair", "Repairs needed"),
                            ("repaired", "Repairs reported"),
                            ("passed", "Ready for its permit"),
                            ("permitted", "Permit issued"),
                            ("denied", "Denied"),
                            ("withdrawn", "Withdrawn"),
                            ("closed", "Closed unbuilt"),
                        ],
                        db_index=True,
                        max_length=30,
                    ),
                ),
                ("rulebook_id", models.CharField(max_length=30)),
                ("is_practice", models.BooleanField()),
                (
                    "crossing",
                    models.ForeignKey(
                        help_text="The one it is named for.",
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.crossing",
                    ),
                ),
                (
                    "crossings",
                    models.ManyToManyField(
                        help_text="All that the plant will protect.", related_name="cases", to="crossings.crossing"
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="cases",
                        to="crossings.plant",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="7d0cc24c478e22c5688bfe0fa8e6f53baea4a4b0",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_620bd",
                            table="permits_case",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="927d3b7fe3bdd2a6a53b12176a0905817ba0debd",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_761fd",
                            table="permits_case",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."rulebook_id" IS DISTINCT FROM (NEW."rulebook_id") OR OLD."is_practice" IS DISTINCT FROM (NEW."is_practice"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="1946c38684b302bade45d6117997a43d7c320d24",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_e0d12",
                            table="permits_case",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Filing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("application", "Application for plan approval"),
                            ("petition", "Petition for inspection"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="filings", to="permits.case"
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
                            hash="51229c70289dd4b8be5b0db4847a3c1553681aa2",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_9db6e",
                            table="permits_filing",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="ef38523c162ca8b15e38a837e99d76d28139f82a",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_87df3",
                            table="permits_filing",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="c1fa2b4e406703e7bfb0ec6787fddf2f2afbf8d0",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_4f884",
                            table="permits_filing",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Version",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("on_paper", models.BooleanField(default=False)),
                (
                    "scale",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="In feet to the inch.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="scale of the plan",
                    ),
                ),
                (
                    "machine",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("mechanical", "Mechanical"),
                            ("electrical", "Electrical"),
                            ("electro-mechanical", "Electro-mechanical"),
                            ("pneumatic", "Pneumatic"),
                            ("electro-pneumatic", "Electro-pneumatic"),
                        ],
                        max_length=20,
                        verbose_name="kind of machine",
                    ),
                ),
                (
                    "functions",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Each thing that is worked, such as a signal or a derail, is one.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="number of functions",
                    ),
                ),
                (
                    "levers",
                    models.PositiveIntegerField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="number of working levers",
                    ),
                ),
                (
                    "installed_by",
                    models.CharField(
                        blank=True, help_text="The signal company or railroad that built the plant.", max_length=120
                    ),
                ),
                (
                    "changes",
                    models.TextField(
                        blank=True, help_text="Say exactly how the plant will differ.", verbose_name="what will change"
                    ),
                ),
                ("remarks", models.TextField(blank=True)),
                (
                    "declared",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=20),
                        blank=True,
                        default=list,
                        help_text="The rulebook's questions that it answers yes.",
                        size=None,
                    ),
                ),
                (
                    "filing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="versions", to="permits.filing"
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "petitioner",
                    models.ForeignKey(
                        blank=True,
                        help_text="Where one party alone signs.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.railroad",
                    ),
                ),
                (
                    "tables",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="versions",
                        to="permits.plantables",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="72a0bcb9ee11199baa42df34466432e603cad1ed",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_45790",
                            table="permits_version",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="d124d7638457fb6460d54151963ed7b2b9d588c1",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_8644a",
                            table="permits_version",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="3783dc96b3ded1d2bfb6ea8fe8d5eae4590e9d0e",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_75d29",
                            table="permits_version",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [models.UniqueConstraint(fields=("filing", "number"), name="version_numbered_once")],
            },
        ),
        migrations.CreateModel(
            name="Signature",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=150)),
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
                ("on", models.DateField(blank=True, help_text="Not recorded for a signature on paper.", null=True)),
                ("declined_because", models.TextField(blank=True)),
                (
                    "officer",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="signatures", to="permits.version"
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
                            hash="132cc2d8132868ac7f9b3689a97e5107c50479c2",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_c4288",
                            table="permits_signature",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="7e29503b28a838c572316a5eb85c0870c8e52b9c",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_8c03f",
                            table="permits_signature",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="589fe6e2b790322b90abab92023b683a01f5af84",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_49d63",
                            table="permits_signature",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Permit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(unique=True)),
                (
                    "source",
                    models.CharField(blank=True, help_text="For one entered from a printed table.", max_length=300),
                ),
                ("is_practice", models.BooleanField(default=False)),
                ("issued_on", models.DateField(verbose_name="date of the permit")),
                (
                    "machine",
                    models.CharField(
                        choices=[
                            ("mechanical", "Mechanical"),
                            ("electrical", "Electrical"),
                            ("electro-mechanical", "Electro-mechanical"),
                            ("pneumatic", "Pneumatic"),
                            ("electro-pneumatic", "Electro-pneumatic"),
                        ],
                        max_length=20,
                        verbose_name="kind of machine",
                    ),
                ),
                (
                    "functions",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="number of functions",
                    ),
                ),
                (
                    "levers",
                    models.PositiveIntegerField(
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(10000),
                        ],
                        verbose_name="number of working levers",
                    ),
                ),
                ("installed_by", models.CharField(max_length=120)),
                ("ended_on", models.DateField(blank=True, null=True)),
                (
                    "ending",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("cancelled", "Cancelled"),
                            ("forfeited", "Forfeited"),
                            ("superseded", "Superseded"),
                            ("retired", "Plant retired"),
                            ("merged", "Plant merged"),
                        ],
                        max_length=20,
                    ),
                ),
                ("grounds", models.TextField(blank=True)),
                (
                    "ending_recorded_at",
                    models.DateTimeField(blank=True, help_text="Orders it among the events of its day.", null=True),
                ),
                (
                    "displaced",
                    models.JSONField(
                        blank=True, default=list, help_text="Endings that an earlier forfeiture overtook."
                    ),
                ),
                (
                    "case",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="permit",
                        to="permits.case",
                    ),
                ),
                ("crossings", models.ManyToManyField(related_name="permits", to="crossings.crossing")),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="permits", to="crossings.plant"
                    ),
                ),
                (
                    "replaced_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="replaces",
                        to="permits.permit",
                    ),
                ),
            ],
            options={
                "ordering": ["number"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="ed758c6943e1ace625448b7e4a096606a3e4a7fe",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_61633",
                            table="permits_permit",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="bca7cde00aa9b570c575dd1ab1f0c16bb4337202",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_b17f1",
                            table="permits_permit",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."number" IS DISTINCT FROM (NEW."number") OR OLD."plant_id" IS DISTINCT FROM (NEW."plant_id") OR OLD."case_id" IS DISTINCT FROM (NEW."case_id") OR OLD."is_practice" IS DISTINCT FROM (NEW."is_practice"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="c19e7a8ecad889f1f4eeaf6052f6216cf9be7f9e",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_ea090",
                            table="permits_permit",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [
                    django.contrib.postgres.constraints.ExclusionConstraint(
                        deferrable=django.db.models.constraints.Deferrable["DEFERRED"],
                        expressions=[
                            (
                                models.Func(
                                    "plant",
                                    "plant",
                                    models.Value("[]"),
                                    function="int8range",
                                    output_field=django.contrib.postgres.fields.ranges.BigIntegerRangeField(),
                                ),
                                "&&",
                            ),
                            (
                                models.Func(
                                    "issued_on",
                                    "ended_on",
                                    function="daterange",
                                    output_field=django.contrib.postgres.fields.ranges.DateRangeField(),
                                ),
                                "&&",
                            ),
                        ],
                        name="one_permit_in_force",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("ended_on", None), ("ending", "")),
                            models.Q(("ended_on__isnull", False), models.Q(("ending", ""), _negated=True)),
                            _connector="OR",
                        ),
                        name="ending_is_dated",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Visit",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("set_for", models.DateField(null=True)),
                ("set_at", models.TimeField(null=True)),
                (
                    "occasion",
                    models.CharField(
                        blank=True, help_text="Why a plant in service is to be inspected.", max_length=120
                    ),
                ),
                ("called_off", models.BooleanField(default=False)),
                ("visited_on", models.DateField(null=True)),
                ("logged_at", models.DateTimeField(help_text="Orders it among the events of its day.", null=True)),
                ("attended", models.TextField(blank=True)),
                ("follows_plan", models.BooleanField(null=True)),
                ("works_safely", models.BooleanField(null=True)),
                ("staff_competent", models.BooleanField(null=True)),
                (
                    "locking_held",
                    models.BooleanField(help_text="The result of a test by hand, if one was made.", null=True),
                ),
                ("conforms", models.BooleanField(default=True, help_text="No adopted rule stood against the plant.")),
                ("checklist", models.JSONField(blank=True, default=dict)),
                ("defects", models.TextField(blank=True)),
                ("recommendation", models.TextField(blank=True)),
                (
                    "case",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="visits", to="permits.case"
                    ),
                ),
                (
                    "inspector",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="visits", to=settings.AUTH_USER_MODEL
                    ),
                ),
                ("paper_report", models.ManyToManyField(related_name="visits_reported", to="office.document")),
                (
                    "permit",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="visits",
                        to="permits.permit",
                    ),
                ),
                ("photographs", models.ManyToManyField(related_name="visits_shown", to="office.document")),
            ],
            options={
                "ordering": ["pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="ab9664c37735788f07ba99e0dd01acb8d510b198",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_f55f2",
                            table="permits_visit",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="f4b492b58bcaba87cd1d3c2a9b8836ad2c451bd9",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_82ef7",
                            table="permits_visit",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("case", None), ("permit__isnull", False)),
                            models.Q(("case__isnull", False), ("permit", None)),
                            _connector="OR",
                        ),
                        name="visit_in_case_or_under_permit",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("called_off", False), ("visited_on", None)),
                        fields=("case",),
                        name="one_inspection_awaited",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Milestone",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "event",
                    models.CharField(
                        choices=[
                            ("filed", "the {filing} was filed"),
                            ("reported", "the engineer reported on the plan"),
                            ("approved", "the plan was approved"),
                            ("returned", "the {filing} was returned"),
                            ("denied", "the {filing} was denied"),
                            ("withdrawn", "the {filing} was withdrawn"),
                            ("passed", "the plant passed inspection"),
                            ("failed", "the plant failed inspection"),
                            ("repaired", "repairs were reported"),
                            ("permitted", "the permit was issued"),
                            ("closed", "the case was closed"),
                        ],
                        max_length=20,
                    ),
                ),
                ("on", models.DateField()),
                ("reasons", models.TextField(blank=True)),
                (
                    "commissioners",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=150),
                        default=list,
                        help_text="Where they approve by name.",
                        size=None,
                    ),
                ),
                (
                    "date_was_typed",
                    models.BooleanField(help_text="By the Commission's people, so it may need correcting."),
                ),
                (
                    "case",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="milestones", to="permits.case"
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="milestones", to="permits.version"
                    ),
                ),
                (
                    "visit",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="milestone",
                        to="permits.visit",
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
                            hash="9b18062e1099d74d2d5761d80b999d46bf680645",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_25ed9",
                            table="permits_milestone",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="05cbbff7a131bd22b3e0bd4a52f58eceaf43f13e",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_14938",
                            table="permits_milestone",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."case_id" IS DISTINCT FROM (NEW."case_id") OR OLD."event" IS DISTINCT FROM (NEW."event") OR OLD."version_id" IS DISTINCT FROM (NEW."version_id") OR OLD."reasons" IS DISTINCT FROM (NEW."reasons") OR OLD."commissioners" IS DISTINCT FROM (NEW."commissioners"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="2c5942a571c4e0e830baed68987abc582e1a55b1",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_9a359",
                            table="permits_milestone",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Variance",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rule", models.CharField(max_length=50)),
                ("key", models.CharField(max_length=50)),
                ("subject", models.CharField(blank=True, max_length=120)),
                ("value", models.CharField(max_length=120)),
                ("finding", models.TextField()),
                ("reason", models.TextField()),
                (
                    "milestone",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="variances", to="permits.milestone"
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
                            hash="193decbac447d3237747fc695536f9b9a1cb8814",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_ce2a4",
                            table="permits_variance",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="f3616ae45dc59f5f5c3e7caf39ac11972c944a43",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_16c06",
                            table="permits_variance",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="bf590766cd80bf720dccff19ddd181d795c458a1",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_1132b",
                            table="permits_variance",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Equipment",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("on", models.DateField()),
                (
                    "has",
                    models.JSONField(
                        help_text="Yes or no, for each kind of equipment that an adopted rulebook asked about."
                    ),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.crossing"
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
                            hash="dfd26fb38f40dff45b3848b5b45113a65bed4f0d",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_1a8da",
                            table="permits_equipment",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="caa1e734303f377d460b7c8c36b1088131c7b653",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_3af86",
                            table="permits_equipment",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="c51ef1e512529846437b73c9a07dc5a544a69256",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_845db",
                            table="permits_equipment",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Examination",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("occasion", models.CharField(help_text='Worded to follow "after".', max_length=120)),
                ("opened_on", models.DateField()),
                (
                    "plant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="examinations", to="crossings.plant"
                    ),
                ),
                (
                    "visit",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="permits.visit"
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
                            hash="59b442dce3c87039e549c7d98c733e9a7f6719d8",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_a7592",
                            table="permits_examination",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="36c574e983b6e18d4702fa2355acd4749831179c",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_efcde",
                            table="permits_examination",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [
                    models.UniqueConstraint(fields=("plant", "occasion"), name="one_examination_an_occasion")
                ],
            },
        ),
        migrations.CreateModel(
            name="Paper",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(help_text="One that the rulebook requires, a scan, or other.", max_length=30),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="papers", to="office.document"
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.railroad",
                    ),
                ),
                (
                    "version",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="papers", to="permits.version"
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
                            hash="53a75d902cc4d432fffe22d319dffd00d50d0cf8",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_fbc14",
                            table="permits_paper",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="c51147f504cbcc97c61bd8ebcc9c7d301e61dfde",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_fffe4",
                            table="permits_paper",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="f030bcb3ae01a797a25905d1a2a0e1230a5544a0",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_c430c",
                            table="permits_paper",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Holder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
                    ),
                ),
                (
                    "permit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="holders", to="permits.permit"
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
                            hash="592939b1dd2163797c162f78ba2b6c6629faf6d5",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_9e50d",
                            table="permits_holder",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="339ae8cecf72766e7b7a96ee230273e94c17056d",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_0a7ef",
                            table="permits_holder",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="9235b2ed35b2279920f40eb0e76a720f42c736f5",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_b0aa4",
                            table="permits_holder",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [models.UniqueConstraint(fields=("permit", "railroad"), name="holder_once")],
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("edition", models.PositiveIntegerField()),
                ("made_on", models.DateField()),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.document"
                    ),
                ),
                (
                    "permit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="certificates", to="permits.permit"
                    ),
                ),
            ],
            options={
                "ordering": ["edition"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="00b20a0ebe922ca044d9c0471f5270c057ac2b54",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_7b653",
                            table="permits_certificate",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="5c51c50d8447c49a9b5be07e557a45c15085aa78",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_09a61",
                            table="permits_certificate",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="47232f3d1796e2eda242de505628251952ff6d25",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_b9c15",
                            table="permits_certificate",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [models.UniqueConstraint(fields=("permit", "edition"), name="edition_once")],
            },
        ),
        migrations.AddField(
            model_name="case",
            name="follows",
            field=models.ForeignKey(
                help_text="The last permit here.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="later_cases",
                to="permits.permit",
            ),
        ),
    ]
