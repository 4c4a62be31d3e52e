"""A practice office of today. Its railroads, places and records are all made up, and say so.

Its books open some months ago, and the calendar is moved up to the real date as its history is made.
"""

from datetime import date, time, timedelta
from fractions import Fraction
from random import Random

from commission.demo import ohio_upkeep
from commission.demo.accounts import make_account, make_commission, make_officers
from commission.demo.casework import FAVOURABLE, PETITION, Cast, Practice
from crossings.acts.crossings import add_crossing, add_crossings
from crossings.acts.hearings import hold_hearing
from crossings.acts.railroads import add_railroad
from crossings.models import Crossing, Plant, Railroad
from interlocking.rulebooks import get_rulebook
from office.adopting import adopt_rulebook
from office.calendar import move_calendar, today
from office.current import the_office
from office.documents import store
from office.models import Document, Role, Title, User
from office.pdf import typeset
from oversight.acts import protection
from oversight.acts.protection_orders import Device, order_protection
from permits.acts import decisions, inspections
from permits.acts.entering import OldPlant, enter_old_plants
from permits.acts.issuing import issue_permit
from permits.models import Permit
from permits.proving import prove_waiting
from plant_changes.acts import applying, deciding, protests
from plant_changes.models import ChangeApplication

RULEBOOK = "oh-4907"
HISTORY = timedelta(days=120)
RAILROADS = [
    ("PRAC", "Practice Northern Railroad", "Practice Northern"),
    ("EXAM", "Example & Western Railway", "Example & Western"),
    ("SAMP", "Sample Valley Railroad", "Sample Valley"),
]
# Each with its latitude and longitude. The first five have old plants.
PLACES = [
    ("Practice Junction", 41.10, -83.30),
    ("Example Center", 40.20, -82.70),
    ("Sample Mills", 39.50, -84.10),
    ("Practice Falls", 41.20, -81.40),
    ("Example Ridge", 39.20, -82.40),
    ("Sample Springs", 40.70, -84.20),
    ("Practice Heights", 40.30, -81.30),
    ("Example Grove", 39.90, -83.60),
    ("Sample Harbor", 41.40, -83.90),
]
OLD_PLANTS = 5
SPURS_AT_A_PLACE = 14  # Enough in all for the map to gather them.


def set_up() -> None:
    cast = make_commission()
    real_day = today() + HISTORY
    clerk = cast.clerk
    railroads = [add_railroad(clerk, code=code, name=name, abbreviation=short) for code, name, short in RAILROADS]
    make_officers(cast, Title.OFFICER)
    maintainers = {railroad.pk: _maintainer(railroad) for railroad in railroads}
    adopt_rulebook(clerk, get_rulebook("fra-2024"), today())
    paper = store(clerk, "practice-paper.pdf", typeset("practice_paper.typ", {}))
    crossings = _crossings(clerk, railroads)
    plants = _old_plants(clerk, crossings[:OLD_PLANTS])
    permitted, filed, ordered, complained_of = crossings[OLD_PLANTS:]
    plants.append(_permit(Practice(cast, paper, permitted, with_tables=True)))
    ohio_upkeep.list_and_test(cast, maintainers, plants)

    move_calendar(clerk, real_day - timedelta(60))
    _order(cast, ordered)
    closed = _noticed(cast, plants[3], paper, "modify")
    _protest(closed, clerk)
    move_calendar(clerk, real_day - timedelta(12))
    Practice(cast, paper, filed).file_on_paper("application", today())
    _protest(_noticed(cast, plants[4], paper, "discontinue"), None)

    move_calendar(clerk, real_day)
    grounds = "Practice: trains now meet here at speed."
    protection.petition_for_protection(
        clerk, complained_of, real_day, petitioner=None, grounds=grounds, plat=[], signer="Practice Township Trustees"
    )
    ohio_upkeep.fail_and_report(cast, maintainers, plants)


def _maintainer(railroad: Railroad) -> User:
    name = f"Maintainer of the {railroad.abbreviation}"
    mailbox = f"maintainer-{railroad.code.lower()}"
    maintainer = make_account(name, mailbox, Role.STAFF)
    railroad.officials.add(maintainer)
    return maintainer


def _crossings(clerk: User, railroads: list[Railroad]) -> list[Crossing]:
    random = Random(4907)
    crossings = []
    spurs = []
    for position, (location, latitude, longitude) in enumerate(PLACES):
        parties = [railroads[0], railroads[1 + position % 2]]
        crossings.append(
            add_crossing(clerk, railroads=parties, location=location, latitude=latitude, longitude=longitude)
        )
        for number in range(1, SPURS_AT_A_PLACE + 1):
            north, east = (round(each + random.uniform(-0.12, 0.12), 3) for each in (latitude, longitude))
            spur = Crossing(
                location=f"Practice spur {position * SPURS_AT_A_PLACE + number}", latitude=north, longitude=east
            )
            spurs.append((spur, railroads[1:]))
    add_crossings(clerk, spurs)
    return crossings


def _old_plants(clerk: User, crossings: list[Crossing]) -> list[Plant]:
    figures = {**PETITION, "machine": "electrical", "source": "Made up for practice"}
    old = [
        OldPlant(
            Plant(tower=tower, location=crossing.location),
            Permit(issued_on=date(1980 + 5 * tower, 6, 1), **figures),
            crossing,
            list(crossing.railroads.all()),
        )
        for tower, crossing in enumerate(crossings, start=1)
    ]
    enter_old_plants(clerk, old)
    return list(Plant.objects.order_by("tower"))


def _permit(practice: Practice) -> Plant:
    """With plan tables, from which its list of apparatus can be started."""
    clerk = practice.clerk
    inspector = practice.cast.inspector
    on = today()
    practice.file_on_paper("application", on, tables=practice.tables())
    prove_waiting()
    decisions.approve_plan(clerk, practice.case, on)
    practice.file_on_paper("petition", on, tables=practice.tables(), **PETITION)
    prove_waiting()
    inspections.set_inspection(clerk, practice.case, on, at=time(10), inspector=inspector)
    inspections.log_inspection(inspector, practice.case, on, report=FAVOURABLE)
    return issue_permit(clerk, practice.case, on).plant


def _order(cast: Cast, crossing: Crossing) -> None:
    clerk = cast.clerk
    on = today()
    seat = the_office().seat
    grounds = "Practice: two trains have nearly met here."
    case = protection.cite_companies(clerk, crossing, on, grounds=grounds, day=on, at=time(10), place=seat)
    assert case.hearing is not None
    hold_hearing(clerk, case.hearing, on, minutes="Practice: both railroads appeared.")
    halves = dict.fromkeys(crossing.railroads.all(), Fraction(1, 2))
    order_protection(
        clerk,
        case,
        on,
        device=Device("electrical", "Practice: home signals on each approach."),
        building=halves,
        upkeep=halves,
        deadline=on + timedelta(180),
        speed="Practice: 10 miles an hour until the plant is approved.",
    )


def _noticed(cast: Cast, plant: Plant, paper: Document, kind: str) -> ChangeApplication:
    railroads = list(plant.permits.get().crossings.get().railroads.all())
    officers = [cast.officers[railroad.pk] for railroad in railroads]
    on = today()
    changes = {"modify": "the derails are taken out.", "discontinue": "the plant gives way to stop signs."}
    items = {
        "kind": kind,
        "involvement": "Practice: each owns one of the tracks.",
        "location": f"Practice Division, {plant.location}",
        "tracks": "Practice: both main tracks.",
        "description": f"Practice: {changes[kind]}",
        "reason": "Practice: few trains now pass.",
        "begins_on": on + timedelta(75),
        "completes_on": on + timedelta(90),
        "operating_changes": "Practice: a new timetable instruction.",
        "safety": "Practice: it is not affected.",
        "conformity": "Practice: it will conform.",
    }
    contents = applying.Contents(applicants=railroads, prints=[paper], items=items)
    application = applying.make_application(officers[0], plant, contents)
    for officer in officers:
        applying.sign_application(officer, application)
    deciding.give_notice(cast.clerk, application, on, closes_on=on + timedelta(deciding.DAYS_OF_NOTICE))
    return application


def _protest(application: ChangeApplication, shown_by: User | None) -> None:
    protest = protests.file_protest(
        application,
        sender="practice",
        name="Practice Signal Workers’ Lodge",
        contact="lodge@demo.invalid",
        interest="Practice: our members maintain this plant.",
        grounds="Practice: the view along the main track is short.",
    )
    if shown_by:
        protests.review_protest(shown_by, protest, show=True)
