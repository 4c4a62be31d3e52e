# Fields, constraints and triggers are created with their tables: a step for each would add seconds to a first start.

import django.contrib.postgres.fields
import django.core.validators
import django.db.models.deletion
import pgtrigger.compiler
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("office", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Crossing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="The paper or publication it was entered from.", max_length=300
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the public, marked as editorial.", verbose_name="editorial note"
                    ),
                ),
                ("printed_location", models.CharField(blank=True, max_length=120, verbose_name="location as printed")),
                (
                    "printed_railroads",
                    models.CharField(blank=True, max_length=200, verbose_name="railroads as printed"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("crossing", "Crossing"), ("junction", "Junction"), ("drawbridge", "Drawbridge")],
                        default="crossing",
                        max_length=10,
                    ),
                ),
                (
                    "location",
                    models.CharField(help_text="The town or station, and the spot if it has several.", max_length=120),
                ),
                (
                    "list_number",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="Its number on the Commission's list of devices ordered or approved. Not the tower number.",
                        null=True,
                        unique=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                    ),
                ),
                (
                    "known_from",
                    models.DateField(
                        blank=True,
                        help_text="For a new crossing. Leave it blank for one that is older than the books.",
                        null=True,
                        verbose_name="in the register from",
                    ),
                ),
                (
                    "plan_approved_by",
                    models.DateField(
                        blank=True,
                        help_text="Only for a plan approved before the books opened: the date of the paper that shows it.",
                        null=True,
                        verbose_name="plan known to be approved by",
                    ),
                ),
                (
                    "latitude",
                    models.FloatField(
                        blank=True,
                        help_text="In degrees, for the map. Without it, the map uses the town’s centre if it knows the town.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-90),
                            django.core.validators.MaxValueValidator(90),
                        ],
                    ),
                ),
                (
                    "longitude",
                    models.FloatField(
                        blank=True,
                        help_text="West is negative.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(-180),
                            django.core.validators.MaxValueValidator(180),
                        ],
                    ),
                ),
                (
                    "is_doubtful",
                    models.BooleanField(
                        default=False, verbose_name="It may be the same as another crossing (say which in the note)"
                    ),
                ),
            ],
            options={
                "ordering": ["location", "list_number", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="3e545532d9ef09360e453c38e88d084d375a7eb1",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_84e76",
                            table="crossings_crossing",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="843f0e10b1931127908d52b6b954d2041ac1f896",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_99d13",
                            table="crossings_crossing",
                            when="BEFORE",
                        ),
                    ),
                ],
                "indexes": [
                    models.Index(fields=["location", "list_number", "id"], name="crossings_in_order"),
                    models.Index(condition=models.Q(("is_doubtful", True)), fields=["id"], name="doubtful_crossings"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Bill",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField(unique=True)),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="office.document"
                    ),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="bills", to="crossings.crossing"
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
                            hash="9fe634323eaca0f84dd82b4092112a9f7de1d304",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_cf0e6",
                            table="crossings_bill",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="6ec72ca291d7cf6600b31b402efbb9283904e47d",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_2bfb7",
                            table="crossings_bill",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="06abfef6f8fa07987cee858f687c5bf746fec4fb",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_1bdb4",
                            table="crossings_bill",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CostTerms",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "purpose",
                    models.CharField(
                        choices=[("building", "Building"), ("upkeep", "Operation and upkeep")], max_length=10
                    ),
                ),
                (
                    "basis",
                    models.CharField(
                        choices=[
                            ("equal", "Equally"),
                            ("levers", "By levers"),
                            ("newcomer", "The newcomer pays"),
                            ("contract", "By contract"),
                            ("order", "As ordered"),
                        ],
                        max_length=10,
                    ),
                ),
                ("authority", models.TextField(help_text="The contract, return or order that these terms come from.")),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="cost_terms", to="crossings.crossing"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "cost terms",
                "ordering": ["pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="2c42666094bf90388ccf3fe64b36e2072cc571f4",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_2f1a8",
                            table="crossings_costterms",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="30e8a52eb07ec69121caeb812231f51b36002bd6",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_0f85b",
                            table="crossings_costterms",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="6521ddd47f0b0dbbe0b6a0699dfbc365ff9d87a1",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_7b7da",
                            table="crossings_costterms",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Plant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="The paper or publication it was entered from.", max_length=300
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the public, marked as editorial.", verbose_name="editorial note"
                    ),
                ),
                ("printed_location", models.CharField(blank=True, max_length=120, verbose_name="location as printed")),
                (
                    "printed_railroads",
                    models.CharField(blank=True, max_length=200, verbose_name="railroads as printed"),
                ),
                ("tower", models.PositiveIntegerField(unique=True)),
                ("location", models.CharField(max_length=120)),
                (
                    "known_from",
                    models.DateField(blank=True, help_text="For one known only from a railroad's booklet.", null=True),
                ),
                (
                    "printed_builder",
                    models.CharField(blank=True, help_text="Where the table misprints who built it.", max_length=120),
                ),
                ("retired_on", models.DateField(blank=True, null=True)),
                ("retired_because", models.TextField(blank=True)),
                (
                    "crossing",
                    models.ForeignKey(
                        blank=True,
                        help_text="The first it protected under a permit.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.crossing",
                    ),
                ),
                (
                    "merged_into",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="absorbed",
                        to="crossings.plant",
                    ),
                ),
            ],
            options={
                "ordering": ["tower"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="d37e04a58e210ee446ec913db5f743bf1d421ff7",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_f5581",
                            table="crossings_plant",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="994448ec57127171f43ec97808048d30d607e00e",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_eb315",
                            table="crossings_plant",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."tower" IS DISTINCT FROM (NEW."tower"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="088282918da121d734cea7ced178006124a1923e",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_e697e",
                            table="crossings_plant",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Railroad",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="The paper or publication it was entered from.", max_length=300
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the public, marked as editorial.", verbose_name="editorial note"
                    ),
                ),
                ("name", models.CharField(max_length=120)),
                (
                    "code",
                    models.CharField(
                        help_text="Its initials in capitals, such as GHSA.",
                        max_length=12,
                        unique=True,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A[A-Z0-9]+\\Z", "Use capital letters and figures only, such as GHSA."
                            )
                        ],
                    ),
                ),
                (
                    "abbreviation",
                    models.CharField(help_text="As tables should print it, such as G. H. & S. A.", max_length=40),
                ),
                (
                    "aliases",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=120), blank=True, default=list, size=None
                    ),
                ),
                ("succeeded_on", models.DateField(blank=True, null=True, verbose_name="taken over on")),
                (
                    "officials",
                    models.ManyToManyField(blank=True, related_name="railroads", to=settings.AUTH_USER_MODEL),
                ),
                (
                    "successor",
                    models.ForeignKey(
                        blank=True,
                        help_text="The company that took this one over, and signs for it from then on.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="predecessors",
                        to="crossings.railroad",
                    ),
                ),
            ],
            options={
                "ordering": ["name"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="3f2e04be3b7419ce0e82378aa73d3113ff8a4cd8",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_ae979",
                            table="crossings_railroad",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="d169a9b94868bbe6f8bf7d3a6db2a9554d8538c2",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_ac159",
                            table="crossings_railroad",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(("succeeded_on", None), ("successor", None)),
                            models.Q(("succeeded_on__isnull", False), ("successor__isnull", False)),
                            _connector="OR",
                        ),
                        name="succession_is_dated",
                        violation_error_message="Give both the successor and the date it took over, or neither.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Edition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="The paper or publication it was entered from.", max_length=300
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the public, marked as editorial.", verbose_name="editorial note"
                    ),
                ),
                ("place", models.CharField(max_length=160)),
                ("title", models.CharField(max_length=150, verbose_name="title of the booklet")),
                ("effective_on", models.DateField(verbose_name="in effect from")),
                ("codes_are_uncertain", models.BooleanField(default=False)),
                ("booklet", models.ManyToManyField(blank=True, related_name="editions", to="office.document")),
                (
                    "crossing",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="editions",
                        to="crossings.crossing",
                    ),
                ),
                (
                    "plant",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="editions",
                        to="crossings.plant",
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="editions", to="crossings.railroad"
                    ),
                ),
            ],
            options={
                "ordering": ["-effective_on", "-pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="2fde988047322471e32990934c952d9cd93044e3",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_fe7e8",
                            table="crossings_edition",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="e095cd3b73372defdf438ced24a119463122ced8",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_ef058",
                            table="crossings_edition",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="7ef6ffd46bbfa9c88e16252cf9a46568e681e117",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_cd692",
                            table="crossings_edition",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Gates",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("installed_on", models.DateField(verbose_name="in place from")),
                (
                    "pattern",
                    models.CharField(
                        blank=True, help_text="A broken gate must show which road’s train broke it.", max_length=200
                    ),
                ),
                ("removed_on", models.DateField(blank=True, null=True, verbose_name="taken down on")),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="gates", to="crossings.crossing"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "gates",
                "ordering": ["installed_on", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="7a8916238f1f15d153c821defe1a1b148ca457e6",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_6816b",
                            table="crossings_gates",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="f95dcd3f04a12dbcea2194c38656e48fdbe208c2",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_41fb0",
                            table="crossings_gates",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Hearing",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("subject", models.CharField(help_text="What the Commission will consider.", max_length=150)),
                ("place", models.CharField(max_length=120)),
                ("noticed_on", models.DateField(verbose_name="date of the notice")),
                ("held_on", models.DateField(blank=True, null=True)),
                ("called_off_on", models.DateField(blank=True, null=True)),
                ("minutes", models.TextField(blank=True)),
                ("crossings", models.ManyToManyField(blank=True, related_name="hearings", to="crossings.crossing")),
            ],
            options={
                "ordering": ["-noticed_on", "-pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="ee24a5ee522a4a806275ae61a5e1f1a2cec83bfc",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_7fcdd",
                            table="crossings_hearing",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="337e14d5f7006ca4d2885fd08fbfe608955a3edf",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_d3013",
                            table="crossings_hearing",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="DraftOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("title", models.CharField(help_text="What it is about, in a few words.", max_length=150)),
                ("deadline", models.DateField(help_text="The last day for the crossings to be under permit.")),
                (
                    "effective_on",
                    models.DateField(
                        blank=True,
                        help_text="Leave it blank if it takes effect on its date.",
                        null=True,
                        verbose_name="takes effect on",
                    ),
                ),
                (
                    "summary",
                    models.TextField(
                        blank=True,
                        help_text="Printed after the usual ones on costs, gates and separation.",
                        verbose_name="further provisions",
                    ),
                ),
                ("crossings", models.ManyToManyField(related_name="+", to="crossings.crossing")),
                (
                    "hearing",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.hearing",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Instruction",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("whistle", "Whistle codes"),
                            ("switch", "Switches worked from a distance"),
                            ("cabin", "Cabin operation"),
                            ("speed", "Speed limits"),
                            ("traffic-control", "Centralized traffic control"),
                            ("permissive-block", "Absolute-permissive block"),
                            ("other", "Other instructions"),
                        ],
                        max_length=20,
                    ),
                ),
                ("subject", models.CharField(max_length=300)),
                ("detail", models.CharField(blank=True, max_length=300)),
                ("code", models.CharField(blank=True, max_length=12)),
                ("mph", models.PositiveSmallIntegerField(blank=True, null=True)),
                (
                    "edition",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="instructions", to="crossings.edition"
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
                            hash="11f58dc0758a652127485cace78817f378f2dd17",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_c4699",
                            table="crossings_instruction",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="4a790f252427bc8ea57089be5e737b1579f36b4b",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_4a85b",
                            table="crossings_instruction",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="1f2c12200ebbdc0c9076f5fb5c6a165b4c7ba6fd",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_8a182",
                            table="crossings_instruction",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="The paper or publication it was entered from.", max_length=300
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the public, marked as editorial.", verbose_name="editorial note"
                    ),
                ),
                ("title", models.CharField(help_text="What it is about, in a few words.", max_length=150)),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("interlocking", "Interlocking at named crossings"),
                            ("general", "General order"),
                            ("varying", "Varying an earlier order"),
                            ("decree", "Decree on a new crossing"),
                            ("dismissal", "Denying a petition or discharging a citation"),
                        ],
                        default="interlocking",
                        max_length=20,
                    ),
                ),
                ("dated", models.DateField(verbose_name="date of the order")),
                ("heard_on", models.DateField(blank=True, null=True, verbose_name="date of the hearing")),
                (
                    "effective_on",
                    models.DateField(
                        blank=True,
                        help_text="Leave it blank if it takes effect on its date.",
                        null=True,
                        verbose_name="takes effect on",
                    ),
                ),
                (
                    "deadline",
                    models.DateField(
                        blank=True,
                        help_text="The last day for its crossings to be under permit. A general order has none.",
                        null=True,
                    ),
                ),
                ("summary", models.TextField(blank=True, verbose_name="what it provides")),
                (
                    "place",
                    models.CharField(
                        blank=True, help_text="Of an order on one crossing. A day may have many.", max_length=160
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
                        verbose_name="machine prescribed",
                    ),
                ),
                (
                    "document",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.document",
                    ),
                ),
                (
                    "hearing",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="crossings.hearing",
                    ),
                ),
            ],
            options={
                "ordering": ["dated", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="12b55c8003c8f0e1e4e5e6baa55ab0f7a760320b",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_a35a8",
                            table="crossings_order",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="fa19007b3db5a527516a85566c1d93c968827b9a",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_6233a",
                            table="crossings_order",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Party",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="parties", to="crossings.crossing"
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
                "verbose_name_plural": "parties",
                "ordering": ["pk"],
                "constraints": [models.UniqueConstraint(fields=("crossing", "railroad"), name="party_once")],
            },
        ),
        migrations.CreateModel(
            name="OrderLine",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "source",
                    models.CharField(
                        blank=True, help_text="The paper or publication it was entered from.", max_length=300
                    ),
                ),
                (
                    "note",
                    models.TextField(
                        blank=True, help_text="Shown to the public, marked as editorial.", verbose_name="editorial note"
                    ),
                ),
                ("printed_location", models.CharField(blank=True, max_length=120, verbose_name="location as printed")),
                (
                    "printed_railroads",
                    models.CharField(blank=True, max_length=200, verbose_name="railroads as printed"),
                ),
                (
                    "is_struck",
                    models.BooleanField(default=False, verbose_name="Strike this line: it was entered in error"),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="order_lines", to="crossings.crossing"
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="lines", to="crossings.order"
                    ),
                ),
                (
                    "crossed",
                    models.ManyToManyField(related_name="+", to="crossings.railroad", verbose_name="roads crossed"),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_lines",
                        to="crossings.railroad",
                        verbose_name="under the heading of",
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
                            hash="b59ad21e1cf32870479d8bb047df4ef4f68ccfc7",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_f64d6",
                            table="crossings_orderline",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="37e308a10d776450a8a825691d03c09b5fd67193",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_adce6",
                            table="crossings_orderline",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Decree",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "mode",
                    models.CharField(
                        choices=[
                            ("at-grade", "At grade, with an interlocking plant"),
                            ("over", "Not at grade: the new road passes over"),
                            ("under", "Not at grade: the new road passes under"),
                            ("either", "Not at grade: the new road passes over or under"),
                        ],
                        max_length=10,
                    ),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decrees", to="crossings.crossing"
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="decree", to="crossings.order"
                    ),
                ),
                (
                    "newcomer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
                    ),
                ),
            ],
            options={
                "ordering": ["order__dated", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="6647b01e2dccee5a1f29760d10e698e788afa52f",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_21948",
                            table="crossings_decree",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="90eccf11843ada188ebd25a2d2ae97b3cccdde90",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_31560",
                            table="crossings_decree",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="53c56139fb9ea9c564a3b4818ee1a855777f9f1f",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_93c68",
                            table="crossings_decree",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="CostPart",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("numerator", models.PositiveBigIntegerField()),
                ("denominator", models.PositiveBigIntegerField()),
                (
                    "terms",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="parts", to="crossings.costterms"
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
                            hash="0d9dff8a4079112d02c7c83418b6efbf4b6060d8",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_ccc3e",
                            table="crossings_costpart",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="a2cd573a848642d5d484ff8443f2cf64b3b3aac3",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_52626",
                            table="crossings_costpart",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="aab74d5882531f555067efc982a9256c1170e8cb",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_4817d",
                            table="crossings_costpart",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="AccountEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("fee", "Engineer’s fee"),
                            ("expense", "Other expense"),
                            ("demand", "Deposit required"),
                            ("deposit", "Deposit received"),
                            ("security", "Security given"),
                            ("share", "Share of a bill"),
                            ("payment", "Payment received"),
                            ("refund", "Deposit returned"),
                        ],
                        max_length=10,
                    ),
                ),
                ("on", models.DateField()),
                ("amount", models.DecimalField(decimal_places=2, max_digits=12)),
                ("words", models.CharField(blank=True, max_length=400)),
                ("struck_because", models.TextField(blank=True)),
                (
                    "bill",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="crossings.bill",
                    ),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="account", to="crossings.crossing"
                    ),
                ),
                (
                    "railroad",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="crossings.railroad",
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "account entries",
                "ordering": ["on", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="aa043070faa2da3dc823eeb8c593cdd7d6ef9de0",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_42ef3",
                            table="crossings_accountentry",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="e692af04a4cacb18f1cdb149a21d960a15f71960",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_418fc",
                            table="crossings_accountentry",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."crossing_id" IS DISTINCT FROM (NEW."crossing_id") OR OLD."kind" IS DISTINCT FROM (NEW."kind") OR OLD."on" IS DISTINCT FROM (NEW."on") OR OLD."railroad_id" IS DISTINCT FROM (NEW."railroad_id") OR OLD."amount" IS DISTINCT FROM (NEW."amount") OR OLD."words" IS DISTINCT FROM (NEW."words"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="5e7729f4efed84acd70754736e29026f5d045222",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_07a4b",
                            table="crossings_accountentry",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Separation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("agreed_on", models.DateField(verbose_name="date of the agreement")),
                ("terms", models.TextField(help_text="Shown to the public.", verbose_name="what is agreed")),
                (
                    "completed_on",
                    models.DateField(
                        blank=True, help_text="The first day on which the roads no longer cross at grade.", null=True
                    ),
                ),
                ("lapsed_on", models.DateField(blank=True, help_text="If the railroads gave it up.", null=True)),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="separations", to="crossings.crossing"
                    ),
                ),
            ],
            options={
                "ordering": ["agreed_on", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="98e846f4961be0b6036e1daeb03a89ba7e32a83b",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_e7057",
                            table="crossings_separation",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="5d1191fe7378265a9263caef94c66205c9f01f51",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_00f65",
                            table="crossings_separation",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Sitting",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("announced_on", models.DateField()),
                ("day", models.DateField()),
                ("at", models.TimeField()),
                ("reason", models.TextField(blank=True)),
                (
                    "hearing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="sittings", to="crossings.hearing"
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
                            hash="f722214280df482318b6099b901dbb146b1347fa",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_495b9",
                            table="crossings_sitting",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="27848b5106611f5ce988a0d0a37603a8b3773a0b",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_64342",
                            table="crossings_sitting",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="1f8edf8209b61f0394d97fad6335f156dbca9839",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_fce12",
                            table="crossings_sitting",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Variation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "effect",
                    models.CharField(
                        choices=[
                            ("extend", "Extend the deadline"),
                            ("amend", "Amend which railroads are bound"),
                            ("vacate", "Vacate the order"),
                        ],
                        max_length=10,
                    ),
                ),
                ("deadline", models.DateField(null=True)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="variations_made",
                        to="crossings.order",
                    ),
                ),
                (
                    "crossing",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="variations", to="crossings.crossing"
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="variations", to="crossings.order"
                    ),
                ),
                (
                    "railroads",
                    models.ManyToManyField(
                        help_text="Those bound once it is amended.", related_name="+", to="crossings.railroad"
                    ),
                ),
            ],
            options={
                "ordering": ["by__dated", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="e8f23aee6aa20a09019d9b0050f2217a39e5656b",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_82eef",
                            table="crossings_variation",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="3e3dcbc9548c5f54183ee52ba27edf53640fa1db",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_fa2ed",
                            table="crossings_variation",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="ee52a8a9b7fc5b974cea0ddd1016d4f37a47ac7b",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_82b8e",
                            table="crossings_variation",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.AddField(
            model_name="crossing",
            name="railroads",
            field=models.ManyToManyField(related_name="crossings", through="crossings.Party", to="crossings.railroad"),
        ),
    ]
