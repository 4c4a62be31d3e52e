"""A new act, or a new table, fails here until it can be taken back or is said to lie outside the record."""

import importlib
import inspect
from pathlib import Path

from django.db import connection

from mistakes.rules import RULES
from office.records import record_models
from tests.support.readings import journaled_tables, models_outside_the_record

ROOT = Path(__file__).parents[2]
PACKAGES = ("office", "crossings", "permits", "oversight", "correspondence", "workload", "previews")
PACKAGES += ("downloads", "upkeep", "plant_changes", "mistakes", "commission")

# Acts that touch no record, with the way back that each has.
WAYS_OF_THEIR_OWN = {
    "commission.importing.jobs.begin_import": "It only previews.",
    "commission.importing.jobs.go_on": "The import that it starts is one change set.",
    "commission.people.acts.change_person": "Change them again.",
    "commission.people.acts.invite": "Deactivate the account.",
    "commission.people.acts.invite_again": "Deactivate the account.",
    "commission.people.acts.reset_sign_in": "The person chooses a password again.",
    "commission.people.acts.shut_out": "Reactivate the account.",
    "commission.people.staff.ask_for_officer": "Withdraw the request.",
    "commission.people.staff.decline_officer_request": "Invite the person, or the railroad asks again.",
    "commission.people.staff.grant_officer_request": "Change or deactivate the account.",
    "commission.people.staff.invite_staff": "Remove them.",
    "commission.people.staff.remove_staff": "Invite them again.",
    "commission.people.staff.resend_invitation": "Remove them.",
    "commission.people.staff.withdraw_officer_request": "Ask again.",
    "correspondence.acts.letters.post_letters": "Put them back.",
    "correspondence.acts.letters.put_letters_back": "Post them, or set them aside.",
    "correspondence.acts.letters.set_letters_aside": "Put them back.",
    "upkeep.acts.rounds.plan_round": "Call it off.",
    "upkeep.acts.rounds.change_round": "Change it again.",
    "upkeep.calendar_feed.make_feed": "Revoke it.",
    "upkeep.calendar_feed.revoke_feed": "Make another.",
    "permits.acts.proofs.prove_again": "It only settles what was left open.",
    "workload.acts.set_targets": "Change them again.",
    "mistakes.calendar.take_calendar_back": "Move it forward.",
    "mistakes.jobs.ask_for_preview": "It only previews.",
    "mistakes.jobs.preview_again": "It only previews.",
    "mistakes.jobs.confirm": "Call it off, or take back the entry that it makes.",
    "mistakes.jobs.call_off": "Confirm it again.",
    "office.calendar.move_calendar": "Take it back.",
    "office.opening.change_settings": "Change them again.",
    "office.outbox.discard_mail": "Send it after all.",
    "office.outbox.retry_mail": "Discard it.",
    "office.tokens.make_token": "Revoke it.",
    "office.tokens.revoke_tokens": "Make another.",
}
# These take an actor, but only check something, or serve an act that is journaled.
NOT_ACTS = {
    "commission.importing.jobs.record_import",
    "office.access.require",
    "office.documents.store",
    "office.uploads.kept_token",
    "office.uploads.store_upload",
    "permits.acts.inspections.not_theirs",
    "permits.acts.inspections.write_report",
    "permits.acts.opening.begin_filing",
    "permits.acts.versions.add_version",
    "permits.certificate.print_certificate",
    "permits.proceeding.check_right",
    "upkeep.acts.failures.check_an_accidents_time",
    "upkeep.forms.defects.defect_fields",
    "upkeep.sources.follow_a_visit",
    "upkeep.sources.follow_monthly_reports",
    "upkeep.sources.follow_relief",
    "upkeep.sources.follow_repairs_in_a_case",
}
NOT_OF_THE_RECORD = {
    "accounts and settings": "office.User office.ApiToken office.Office crossings.OfficerRequest workload.Target",
    "how people were told": "crossings.Letter correspondence.Unread",
    "rendered from the record": "previews.Preview previews.Page downloads.PreparedFile",
    "how the machine is doing": "commission.BackupRun commission.Heartbeat downloads.Allowance",
    "what tells of the record": "office.DocketEntry office.RowChange office.Counter office.Notice office.Submission",
    "drafts, which their owners discard": "crossings.DraftOrder oversight.ReportDraft",
    "plans, which give no one notice": "upkeep.Round upkeep.Stop upkeep.CalendarFeed",
    "work for the worker": "commission.Import commission.PreviewPage mistakes.LongRevision",
    "stored by content, and seen only through a record": "office.Document permits.PlanTables permits.Proof",
    "derived": "oversight.Reminder oversight.ReminderDay oversight.ReportedMonths upkeep.DueTest",
    "derived standings": "permits.StandingPeriod permits.CrossingSpelling permits.StaleStanding",
    "derived duties": "oversight.ObligationPeriod oversight.DutyRun oversight.StaleDuty",
    "derived totals": "oversight.CountUnderOrder oversight.CountForRailroad oversight.DutyTotal",
}


def acts():
    """An act is a public function whose first argument is the `actor`."""
    for package in PACKAGES:
        for path in (ROOT / package).rglob("*.py"):
            if "actor" not in path.read_text() or {"migrations", "management"} & set(path.parts):
                continue
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
            for function_name, function in inspect.getmembers(importlib.import_module(name), inspect.isfunction):
                is_own = function.__module__ == name and not function_name.startswith("_")
                if is_own and list(inspect.signature(function).parameters)[:1] == ["actor"]:
                    yield f"{name}.{function_name}", function


def test_every_act_is_journaled_or_has_a_way_back_of_its_own():
    unjournaled = {name for name, function in acts() if not getattr(function, "is_journaled", False)}
    assert unjournaled == {*WAYS_OF_THEIR_OWN, *NOT_ACTS}


def test_every_model_is_of_the_record_or_said_not_to_be():
    ours = {label for label in models_outside_the_record() if label.startswith(PACKAGES)}
    assert ours == set(" ".join(NOT_OF_THE_RECORD.values()).split())


def test_every_kind_of_record_has_a_rule_for_its_striking():
    assert set(record_models().values()) == set(RULES)


def test_every_table_of_the_record_writes_the_journal(db):
    with connection.cursor() as cursor:
        for trigger in ("journal_inserts", "journal_rows"):
            cursor.execute("SELECT tgrelid::regclass::text FROM pg_trigger WHERE tgname = %s", [trigger])
            assert {table for (table,) in cursor.fetchall()} == journaled_tables()
