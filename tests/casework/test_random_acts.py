"""Random acts by random people on random dates. Whatever gets through, the law's invariants hold."""

from collections import Counter
from dataclasses import replace
from datetime import time, timedelta
from itertools import combinations
from random import Random

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from office.models import DocketEntry, Title
from office.refusals import Refusal
from permits.acts import corrections, decisions, drafting, endings, inspections, permit_corrections
from permits.acts.issuing import issue_permit
from permits.acts.opening import start_application, start_petition
from permits.acts.paper import Signer, enter_paper_filing
from permits.acts.visits import log_routine_visit
from permits.casefile import Casefile
from permits.contents import required_slots
from permits.models import Case, Permit
from tests.support.cast import TODAY
from tests.support.matter import BAD, GOOD, PARTICULARS
from upkeep.findings import Seen, itemised
from upkeep.models import Defect
from upkeep.places import in_case

# Fixed, so that the test can also assert which guards the runs reach. Widen it for a longer search.
SEEDS = range(6)

# Chance alone would hardly ever reach a permit, so most of the throws are the act that moves the case on.
ONWARD = {
    "application-filed": "approve",
    "application-returned": "amend",
    "petition-returned": "amend",
    "petition-filed": "set",
    "inspection-set": "pass",
    "repair": "repairs",
    "repaired": "set",
    "passed": "issue",
}
# And some of those are the right person taking a later step too soon.
HASTY = {
    **dict.fromkeys(("application-draft", "petition-draft"), "file"),
    **dict.fromkeys(("approved", "petition-filed", "inspection-set", "repair", "repaired", "passed"), "issue"),
}
GUARDS = (
    "Missing paper",
    "has not signed",
    "No one is named",
    "No plan has been approved",
    "was forfeited by",
    "favourable on all three",
    "after this inspection",
)


class Thrower:
    def __init__(self, matter, document, dice):
        self.matter, self.crossing, self.document, self.dice = matter, matter.crossing, document, dice
        cast = matter.cast
        self.inspector, self.parties = cast.inspector, list(self.crossing.railroads.all())
        self.people = [
            cast.clerk,
            cast.inspector,
            *matter.officers,
            cast.staff("IGN"),
            cast.officer("TP"),
            cast.administrator,
        ]
        self.day = TODAY - timedelta(days=40)

    def acts(self, who, on, file, permit):
        case, crossing = file and file.case, self.crossing
        acts = {
            "apply": lambda: start_application(who, crossing, on),
            "petition": lambda: start_petition(who, crossing, on),
            "paper application": lambda: self.paper(who, on, "application"),
            "paper petition": lambda: self.paper(who, on, "petition"),
        }
        if file:
            version = file.contents.version
            appointment = {"at": time(self.dice.randint(8, 17)), "inspector": self.inspector}
            acts |= {
                "fill": lambda: self.fill(who, on, file),
                "revise": lambda: drafting.state_particulars(who, case, on, scale=self.dice.randint(1, 100)),
                "sign": lambda: drafting.sign_filing(who, case, on, version=version),
                "decline": lambda: drafting.decline_to_sign(who, case, on, version=version, reason="No"),
                "file": lambda: drafting.file_with_commission(who, case, on),
                "amend": lambda: drafting.amend_filing(who, case, on),
                "withdraw": lambda: drafting.withdraw_filing(who, case, on, reason="No"),
                "approve": lambda: decisions.approve_plan(who, case, on),
                "return": lambda: decisions.return_filing(who, case, on, reasons="No"),
                "deny": lambda: decisions.deny_filing(who, case, on, reasons="No"),
                "close": lambda: decisions.close_case(who, case, on, reasons="No"),
                "set": lambda: inspections.set_inspection(who, case, on, **appointment),
                "move": lambda: inspections.move_inspection(who, case, on, reason="Rain", **appointment),
                "pass": lambda: inspections.log_inspection(who, case, on, report=self.all_repaired(case, on)),
                "fail": lambda: inspections.log_inspection(who, case, on, report=self.report(BAD)),
                "repairs": lambda: inspections.report_repairs(who, case, on, repairs="Done"),
                "issue": lambda: issue_permit(who, case, on),
            }
            if file.milestones:
                acts["redate"] = lambda: corrections.correct_date(
                    who, self.dice.choice(file.milestones), on, reason="Slip"
                )
        if permit:
            acts |= {
                "cancel": lambda: endings.cancel_permit(who, permit, on, grounds="Neglect"),
                "forfeit": lambda: endings.record_forfeiture(who, permit, on, grounds="Changed"),
                "bad visit": lambda: log_routine_visit(
                    who, permit.plant, on, report=self.report(BAD), inspector=self.inspector
                ),
                "retire": lambda: endings.retire_plant(who, permit.plant, on, grounds="Gone"),
                "redate permit": lambda: permit_corrections.correct_permit(who, permit, issued_on=on, reason="Slip"),
                "redate ending": lambda: permit_corrections.correct_permit(
                    who, permit, ended_on=self.dice.choice([on, None]), reason="Slip"
                ),
            }
        return acts

    def report(self, report):
        return replace(report, paper_report=[self.document])

    def all_repaired(self, case, on):
        defects = Defect.objects.open_on(on).filter(in_case(case))
        return itemised(self.report(GOOD), seen=[Seen(each, is_repaired=True) for each in defects])

    def paper(self, who, on, kind):
        signing = self.parties if self.dice.random() < 0.85 else self.parties[:1]
        enter_paper_filing(
            who,
            self.crossing,
            on,
            kind=kind,
            scans=[self.document],
            enclosed=[slot.key for slot in required_slots(Case(rulebook_id="tx-1902"), kind, self.parties)],
            signers=dict.fromkeys(signing, Signer("A manager", Title.GENERAL_MANAGER)),
            **PARTICULARS[kind],
        )

    def fill(self, who, on, file):
        drafting.state_particulars(who, file.case, on, **PARTICULARS[file.filing.kind])
        for slot in file.contents.papers:
            drafting.attach_papers(who, file.case, on, slot=slot.key, documents=[self.document])

    def onward(self, file, permit):
        clerk, officer = self.matter.clerk, self.dice.choice(self.matter.officers)
        stage = file.case.stage if file and file.case.is_open else None
        if self.dice.random() < (0.45 if stage and stage.endswith("draft") else 0.25):
            return HASTY.get(stage, "paper petition"), officer if stage and stage.endswith("draft") else clerk
        if stage in ONWARD:
            if stage == "passed" and permit and self.dice.random() < 0.5:
                return self.dice.choice(["cancel", "forfeit", "bad visit", "set", "set", "set"]), clerk
            if stage == "inspection-set" and self.dice.random() < 0.25:
                return "fail", clerk
            return ONWARD[stage], officer if ONWARD[stage] == "amend" else clerk
        if stage and stage.endswith("draft"):
            return "fill" if file.contents.missing else "sign" if file.contents.awaited else "file", officer
        if stage is None and permit and not permit.ending and self.dice.random() < 0.5:
            return self.dice.choice(["cancel", "forfeit"]), clerk
        kind = "petition" if stage or (permit and permit.ending == "cancelled") else "application"
        return (f"paper {kind}", clerk) if self.dice.random() < 0.6 else (kind.replace("application", "apply"), officer)

    def throw(self):
        dice, case = self.dice, self.crossing.cases.last()
        file, permits = case and Casefile.read(case, TODAY), list(self.crossing.permits.all())
        if dice.random() < 0.7:
            permit = permits[-1] if permits else None
            name, who = self.onward(file, permit)
            self.day = on = TODAY if who.is_of_railroad else min(TODAY, self.day + timedelta(days=dice.randint(0, 2)))
        else:
            permit, name = dice.choice(permits) if permits else None, None
            who = dice.choice([*self.people, *[self.matter.clerk] * 4])
            on = dice.choice([TODAY, self.day, self.day + timedelta(days=dice.randint(-6, 2))])
        acts = self.acts(who, on, file, permit)
        name, entries = name or dice.choice(list(acts)), DocketEntry.objects.count()
        try:
            acts[name]()
        except (Refusal, PermissionDenied) as refusal:
            assert DocketEntry.objects.count() == entries, f"A refused {name} left a trace."
            return next((guard for guard in GUARDS if guard in str(refusal)), "refused")
        assert who not in self.people[-2:], f"An outsider got {name} through."
        if name == "issue":
            check_as_issued(self.crossing.permits.last())
        return name


def check_invariants(crossing):
    connection.check_constraints()
    permits = list(crossing.permits.order_by("number"))
    for earlier, later in combinations(permits, 2):
        assert earlier.ended_on is not None, "Two permits are in force."
        assert earlier.issued_on <= earlier.ended_on <= later.issued_on, "Two permits were once in force together."
    assert sum(case.is_open for case in crossing.cases.all()) <= 1
    for permit in permits:
        check_earned(permit, set(crossing.railroad_ids))


def check_as_issued(permit):
    """What must hold on the day. A forfeiture found later can rightly unsettle it."""
    inspected = permit.case.visits.exclude(visited_on=None).last().visited_on
    for earlier in Permit.objects.filter(crossings__in=permit.crossings.all()).exclude(pk=permit.pk):
        assert earlier.ending not in ("cancelled", "forfeited") or earlier.ended_on <= inspected
        assert not earlier.visits.filter(visited_on__gt=inspected, works_safely=False)
    for day in (permit.issued_on, TODAY):
        assert not Defect.objects.open_on(day).filter(plant=permit.plant, severity="unsafe")
    if not permit.case.milestones.filter(event="approved"):
        assert permit.case.follows.ending == "cancelled"


def check_earned(permit, parties):
    milestones = list(permit.case.milestones.select_related("version__filing"))
    petition = [each for each in milestones if each.event == "filed"][-1]
    approvals = [each for each in milestones if each.event == "approved"]
    if approvals:
        assert approvals[-1].on <= petition.on
    else:
        restored = Permit.objects.filter(plant=permit.plant, number__lt=permit.number).last()
        assert restored, "A first permit has no approval."
        assert restored.ended_on <= petition.on
    for step in (*approvals, petition):
        answers = {each.railroad_id: each for each in step.version.signatures.all()}
        assert {road for road, answer in answers.items() if not answer.declined_because} == parties
    inspection = permit.case.visits.exclude(visited_on=None).last()
    assert petition.version.filing.kind == "petition"
    assert (inspection.follows_plan, inspection.works_safely, inspection.staff_competent) == (True, True, True)
    assert petition.on <= inspection.visited_on <= permit.issued_on <= TODAY
    assert petition.pk < inspection.milestone.pk


def test_no_run_of_acts_breaks_the_law(taylor):
    document, done = taylor.document(), Counter()

    for seed in SEEDS:
        with transaction.atomic():
            thrower = Thrower(taylor, document, Random(seed))
            for _ in range(70):
                outcome = thrower.throw()
                done[outcome] += 1
                if outcome not in ("refused", *GUARDS):
                    check_invariants(taylor.crossing)
            done["runs with a second permit"] += taylor.crossing.permits.count() > 1
            transaction.set_rollback(True)

    # The invariants mean little unless the runs went far enough to test them.
    assert [
        name for name in ("runs with a second permit", "cancel", "forfeit", "file", *GUARDS) if not done[name]
    ] == []
