"""The Ohio demo's apparatus, tests, signal failure and accidents."""

from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from commission.demo.casework import Cast
from crossings.models import Plant, Railroad
from office.calendar import today
from office.models import User
from oversight.acts.accident_history import PastAccident, enter_past_accidents
from oversight.acts.accidents import report_accident
from oversight.models import AccidentReport
from upkeep.acts.apparatus import add_apparatus
from upkeep.acts.failures import report_failure
from upkeep.acts.testing import Test, record_tests
from upkeep.models import Apparatus, TestRecord
from upkeep.periodic.catalogue import requirements_of

Left = TestRecord.Left
# Each piece's name and kind, and which of the plant's two railroads maintains it.
PIECES = [
    ("Switch 3 lock rod", "lock-rod", 0),
    ("Switch 3 point detector", "circuit-controller", 0),
    ("Relay 2TR", "relay", 0),
    ("Cable A", "cable", 0),
    ("Time release 2", "timer", 0),
    ("Route locking", "route-locking", 0),
    ("Signal 6", "searchlight", 1),
    ("Bus B12", "energy-bus", 1),
]
READINGS = {"ohms": "40 megohms", "seconds": "4:55"}
SET_SECONDS = Decimal(300)
LISTED_PLANTS = 3


def _railroads(plant: Plant) -> list[Railroad]:
    assert plant.crossing is not None
    return [party.railroad for party in plant.crossing.parties.all()]


def list_and_test(cast: Cast, maintainers: dict[int, User], plants: list[Plant]) -> None:
    """Everything passes on the day the books open, but for the third plant's, of which nothing is known."""
    pieces = [
        Apparatus(
            plant=plant,
            name=name,
            kind=f"fra-2024:{kind}",
            railroad=_railroads(plant)[whose],
            set_seconds=SET_SECONDS if kind == "timer" else None,
        )
        for plant in plants[:LISTED_PLANTS]
        for name, kind, whose in PIECES
    ]
    add_apparatus(cast.clerk, pieces)
    for railroad_id, maintainer in maintainers.items():
        theirs = [piece for piece in pieces if piece.railroad_id == railroad_id and piece.plant != plants[2]]
        record_tests(maintainer, [test for piece in theirs for test in _passes(piece, today())])


def _passes(piece: Apparatus, on: date) -> list[Test]:
    return [
        Test(piece=piece, requirement=needed, on=on, result="passed", reading=READINGS.get(needed.test.unit, ""))
        for needed in requirements_of(piece.kind)
    ]


def fail_and_report(cast: Cast, maintainers: dict[int, User], plants: list[Plant]) -> None:
    """The first plant's short tests have fallen overdue. The second has been tested, and its cable is low."""
    on = today()
    plant = plants[1]
    for railroad in _railroads(plant):
        pieces = plant.apparatus.filter(railroad=railroad).exclude(kind="fra-2024:cable")
        record_tests(
            maintainers[railroad.pk], [test for piece in pieces for test in _passes(piece, on - timedelta(10))]
        )
    cable = plant.apparatus.get(kind="fra-2024:cable")
    low = Test(
        piece=cable, requirement=requirements_of(cable.kind)[0], on=on, reading="400 k", left=Left.AWAITING_REPAIR
    )
    record_tests(maintainers[cable.railroad_id], [low])

    plant = plants[2]
    day = on - timedelta(3)
    assert plant.crossing is not None
    railroad = _railroads(plant)[0]
    officer = cast.officers[railroad.pk]
    when: dict[str, Any] = {"occurred_on": day, "occurred_at": time(9, 30)}
    account = "Practice: an engine ran through a switch at low speed."
    report = report_accident(
        officer, plant.crossing, on, railroad=railroad, account=account, killed=0, injured=0, **when
    )
    report_failure(
        officer,
        plant,
        on,
        railroad=railroad,
        description="Practice: signal 2 showed clear over an open switch.",
        accident=report.accident,
        telephoned_on=day,
        telephoned_at=time(11),
        **when,
    )
    past = AccidentReport(
        railroad=railroad,
        source="A practice row, as from the federal accident file",
        occurred_on=date(2015, 6, 1),
        occurred_at=time(14),
        account="Practice: a hi-rail truck entered the crossing against the signal.",
        killed=0,
        injured=1,
    )
    enter_past_accidents(cast.clerk, [PastAccident(plant.crossing, [past])])
