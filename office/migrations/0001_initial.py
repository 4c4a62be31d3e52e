# Fields, constraints and triggers are created with their tables: a step for each would add seconds to a first start.

import uuid

import django.contrib.postgres.fields
import django.contrib.postgres.indexes
import django.core.validators
import django.db.models.deletion
import django.db.models.functions.text
import django.utils.timezone
import pgtrigger.compiler
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Adoption",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("rulebook_id", models.CharField(max_length=30, unique=True)),
                ("effective_on", models.DateField(verbose_name="in effect from")),
            ],
            options={
                "ordering": ["effective_on", "pk"],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="4bd530ca44a42be4c8007be2cae4350234f8a727",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_33a22",
                            table="office_adoption",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="d0d6cbdc4c4e9951fc1ea853f1cf5ab6b2e15d44",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_044cf",
                            table="office_adoption",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."rulebook_id" IS DISTINCT FROM (NEW."rulebook_id"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="2804b9d54e6934e280714c04f010568e18251037",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_49043",
                            table="office_adoption",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                ("email", models.EmailField(max_length=254, unique=True, verbose_name="email address")),
                ("name", models.CharField(max_length=150)),
                (
                    "role",
                    models.CharField(
                        choices=[
                            ("clerk", "Clerk"),
                            ("inspector", "Inspector"),
                            ("officer", "Railroad officer"),
                            ("staff", "Railroad staff"),
                            ("administrator", "Administrator"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "title",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("general-manager", "General manager"),
                            ("general-superintendent", "General superintendent"),
                            ("officer", "Officer"),
                        ],
                        max_length=30,
                    ),
                ),
                ("also_administrator", models.BooleanField(default=False)),
                ("is_active", models.BooleanField(default=True)),
                (
                    "times_shut_out",
                    models.PositiveIntegerField(default=0, help_text="Each time ends every sign-in for good."),
                ),
            ],
            options={
                "ordering": ["name", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        django.db.models.functions.text.Lower("email"), name="one_account_per_address"
                    )
                ],
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="eb0773b2b76f8400cf96605d0064e202b4d9144e",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_8d15d",
                            table="office_user",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="4b723d30e094d3795b464bcba8b6bc79b6ee83ac",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_3c775",
                            table="office_user",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="ApiToken",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=80)),
                ("digest", models.CharField(max_length=64, unique=True)),
                ("made_on", models.DateField()),
                ("revoked_on", models.DateField(blank=True, null=True)),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="tokens", to=settings.AUTH_USER_MODEL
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
                            hash="ed0ab94f3cb673645b6a51431200034202b86845",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_fcb63",
                            table="office_apitoken",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="bb85cbf83b2ea4621c08b5e643312e71b0a1ccb7",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_131ee",
                            table="office_apitoken",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."user_id" IS DISTINCT FROM (NEW."user_id") OR OLD."digest" IS DISTINCT FROM (NEW."digest"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="24cfa40428d3759d9fdbcd4ea30a9b71c0ad2724",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_cd4c6",
                            table="office_apitoken",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Counter",
            fields=[
                ("series", models.CharField(max_length=30, primary_key=True, serialize=False)),
                ("last", models.PositiveIntegerField(default=0)),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="225c6aed069587103b7ae0b9ea059bbaa16484c6",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_eda48",
                            table="office_counter",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="7929c975edee09a28531362386e0c107e0906a5b",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_7cb3c",
                            table="office_counter",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="DocketEntry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("act", models.CharField(help_text="The name of the function that made the entry.", max_length=40)),
                ("effective_on", models.DateField(db_index=True)),
                ("recorded_at", models.DateTimeField(auto_now_add=True)),
                ("actor_name", models.CharField(blank=True, help_text="As it was then.", max_length=150)),
                ("summary", models.TextField()),
                ("detail", models.TextField(blank=True)),
                ("changes", models.JSONField(default=list, help_text="What a correction changed: fact, old and new.")),
                (
                    "subjects",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=40),
                        help_text="The records concerned, such as crossing:19.",
                        size=None,
                    ),
                ),
                ("is_public", models.BooleanField(default=False)),
                (
                    "actor",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "docket entries",
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="896b335696cfcccab2b939c444a5d3a386b9efbd",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_161e8",
                            table="office_docketentry",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="f13d2738e879aa314804d21c3bc735431853f59b",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_fde9b",
                            table="office_docketentry",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="f8edb0d1dedd5e09c41efb4015935f02615f2fce",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_2514e",
                            table="office_docketentry",
                            when="BEFORE",
                        ),
                    ),
                ],
                "indexes": [django.contrib.postgres.indexes.GinIndex(fields=["subjects"], name="docket_subjects")],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sha256", models.CharField(db_index=True, max_length=64)),
                ("name", models.CharField(max_length=200)),
                ("media_type", models.CharField(max_length=40)),
                ("size", models.PositiveBigIntegerField()),
                ("added_at", models.DateTimeField(auto_now_add=True)),
                (
                    "added_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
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
                            hash="b4d0b52b4d02bf052446517ef37a3103022d4293",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_32884",
                            table="office_document",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="bbfba78a27521de313aba240fc88a24d4143e05b",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_b7747",
                            table="office_document",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_update",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="7e0598656990d60c874978d5d670eeff8e726c69",
                            operation="UPDATE",
                            pgid="pgtrigger_no_update_5a945",
                            table="office_document",
                            when="BEFORE",
                        ),
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="Notice",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("dated", models.DateField()),
                ("subject", models.TextField()),
                ("body", models.TextField()),
                ("path", models.CharField(help_text="The page that the notice is about.", max_length=300)),
                ("read_at", models.DateTimeField(null=True)),
                (
                    "by_mail_only",
                    models.BooleanField(
                        default=False, help_text="A sign-in link, which an open inbox must not give away."
                    ),
                ),
                ("message_id", models.UUIDField(default=uuid.uuid4, help_text="The same on every attempt to mail it.")),
                ("mailed_at", models.DateTimeField(null=True)),
                ("next_attempt_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("last_error", models.TextField(blank=True)),
                (
                    "entry",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="notices",
                        to="office.docketentry",
                    ),
                ),
                (
                    "recipient",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="notices", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(condition=models.Q(("mailed_at", None)), fields=["next_attempt_at"], name="outbox"),
                    models.Index(condition=models.Q(("read_at", None)), fields=["recipient"], name="unread_notices"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Office",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=120, verbose_name="name of the commission")),
                (
                    "seat",
                    models.CharField(help_text="Printed on permits.", max_length=80, verbose_name="where it sits"),
                ),
                (
                    "commissioners",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.CharField(max_length=150), blank=True, default=list, size=None
                    ),
                ),
                ("rulebook_id", models.CharField(max_length=30)),
                ("is_demo", models.BooleanField()),
                ("books_opened_on", models.DateField()),
                (
                    "days_behind",
                    models.PositiveIntegerField(help_text="How far the office calendar runs behind the real one."),
                ),
                (
                    "report_due_day",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="For the month before. Reports already filed keep the day that applied to them.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(28),
                        ],
                        verbose_name="day of the month on which reports are due",
                    ),
                ),
                (
                    "requires_codes",
                    models.BooleanField(
                        default=False, verbose_name="Require everyone to sign in with an authenticator as well"
                    ),
                ),
            ],
            options={
                "triggers": [
                    pgtrigger.compiler.Trigger(
                        name="no_delete",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION 'pgtrigger: Cannot delete rows from % table', TG_TABLE_NAME;",
                            hash="add2495e1111cf1f5993b94619d2a66ed41feced",
                            operation="DELETE",
                            pgid="pgtrigger_no_delete_d3776",
                            table="office_office",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="no_truncate",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
                            hash="e05ab3b475acdac72ffa003983afc7be9748a5ef",
                            level="STATEMENT",
                            operation="TRUNCATE",
                            pgid="pgtrigger_no_truncate_1519c",
                            table="office_office",
                            when="BEFORE",
                        ),
                    ),
                    pgtrigger.compiler.Trigger(
                        name="fixed_fields",
                        sql=pgtrigger.compiler.UpsertTriggerSql(
                            condition='WHEN (OLD."is_demo" IS DISTINCT FROM (NEW."is_demo") OR OLD."books_opened_on" IS DISTINCT FROM (NEW."books_opened_on"))',
                            func="RAISE EXCEPTION 'pgtrigger: Cannot update rows from % table', TG_TABLE_NAME;",
                            hash="77766736388138cf1173751a6b4eb1e32355fcab",
                            operation="UPDATE",
                            pgid="pgtrigger_fixed_fields_d7586",
                            table="office_office",
                            when="BEFORE",
                        ),
                    ),
                ],
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_office")],
            },
        ),
        migrations.CreateModel(
            name="Submission",
            fields=[
                ("key", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("landing", models.CharField(max_length=300)),
                ("message", models.TextField()),
                ("made_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
    ]
