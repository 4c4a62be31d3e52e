"""Records under the federal rules of today, which any office can adopt."""

from datetime import date, time, timedelta
from decimal import Decimal

from correspondence.subjects import parties_to
from crossings.roster import Roster
from interlocking.rulebooks import get_rulebook
from office.adopting import adopt_rulebook
from office.calendar import today
from office.documents import store
from plant_changes.acts import applying, deciding
from tests.support.files import pdf
from tests.support.oversight import road
from upkeep.acts.apparatus import add_apparatus
from upkeep.acts.failures import report_failure
from upkeep.acts.testing import Test, record_tests
from upkeep.models import Apparatus
from upkeep.periodic.catalogue import requirements_of
from upkeep.periodic.due import tests_standing as standing_tests

ITEMS = {
    "involvement": "Each owns a track",
    "location": "The Gulf Division, Hearne",
    "tracks": "Both main tracks",
    "description": "The diamond is taken up",
    "reason": "One line is closed",
    "begins_on": date(1904, 6, 1),
    "completes_on": date(1904, 6, 30),
    "operating_changes": "There are none",
    "safety": "It is not affected",
    "conformity": "It will conform",
}
PROTEST = {"name": "A practice lodge", "contact": "lodge@example.com", "interest": "We work there", "grounds": "Fog"}


def adopt_federal_rules(cast):
    adopt_rulebook(cast.clerk, get_rulebook("fra-2024"), date(1903, 1, 1))


def add_piece(cast, plant, kind, name=None, railroad="IGN", **facts):
    if kind in ("timer", "timing-relay"):
        facts.setdefault("set_seconds", Decimal(300))
    piece = Apparatus(
        plant=plant, name=name or kind.capitalize(), kind=f"fra-2024:{kind}", railroad=road(railroad), **facts
    )
    add_apparatus(cast.clerk, [piece])
    return piece


def record(cast, piece, on=None, **answers):
    """Its first test, by one of the I. & G. N.'s staff, or else by its own railroad's officer."""
    if not answers.get("reading"):
        answers.setdefault("result", "passed")
    test = Test(piece=piece, requirement=requirements_of(piece.kind)[0], on=on or today(), **answers)
    code = piece.railroad.code
    return record_tests(cast.staff(code) if code == "IGN" else cast.officer(code), [test])[0]


def due(piece, on=None):
    return standing_tests(on or today()).filter(piece=piece).first()


def a_failure(cast, plant, **facts):
    known = {"occurred_on": date(1904, 3, 6), "occurred_at": time(23), "description": "Signal 2 stood clear"}
    return report_failure(cast.staff("IGN"), plant, today(), railroad=road("IGN"), **known | facts)


def drawn_up(cast, plant, kind="discontinue", **more):
    parties = parties_to(plant, Roster(today()))
    officer = cast.officer(parties[0].code)
    prints = [store(officer, "print.pdf", pdf("print"))]
    contents = applying.Contents(applicants=parties, prints=prints, items={"kind": kind, **ITEMS}, **more)
    return applying.make_application(officer, plant, contents)


def noticed(cast, plant, kind="discontinue", **more):
    """Signed today, and open to protests for ten days."""
    application = drawn_up(cast, plant, kind, **more)
    for party in application.applicants.all():
        applying.sign_application(cast.officer(party.code), application)
    deciding.give_notice(cast.clerk, application, today(), closes_on=today() + timedelta(10))
    application.refresh_from_db()
    return application
