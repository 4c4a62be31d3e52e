"""Fills a new office of today. Ten tenths are 5,000 plants, 200,000 pieces of apparatus and 2,000,000 test records."""

from datetime import date, timedelta
from itertools import cycle
from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.utils import timezone

from benchmarks.generate import account, register
from benchmarks.servers import PASSWORD
from commission.launch import books
from crossings.models import Plant, Railroad
from interlocking.rulebooks import get_rulebook
from office.adopting import adopt_rulebook
from office.bulk import insert_all
from office.calendar import today
from office.models import Notice, Role, Title, User
from office.opening import open_office
from oversight.reminders import send_reminders
from upkeep.models import Apparatus, TestRecord
from upkeep.periodic.catalogue import kinds_in_effect, requirements_of
from upkeep.periodic.due import work_out_again

PIECES_AT_A_PLANT = 40
RECORDS_OF_A_PIECE = 10
LARGEST_SHARE = 4  # The first railroad maintains one piece in four, as a large carrier might in its home state.

# Each test passes a little before it is next due. One piece in 20 has been let slip, and one in 200 last failed.
RECORDS = """
INSERT INTO upkeep_testrecord (piece_id, railroad_id, test_key, tested_on, passed, work, "left", signed_by,
    is_own_signature, entered_by_id, recorded_at)
SELECT piece.id, piece.railroad_id, %(test)s,
    %(today)s::date - ((n + (piece.id %% 20 = 3)::int) * %(days)s + piece.id %% %(days)s)::int,
    NOT (n = 0 AND piece.id %% 200 = 7), '', 'in-order', 'Its maintainer', false, %(clerk)s, now()
FROM upkeep_apparatus piece, generate_series(0, %(last)s) n
WHERE piece.kind = %(kind)s
"""


def apparatus(largest: Railroad) -> list[str]:
    """Returns the kinds that it used: those with one test, which is made at an interval."""
    tests = {kind: requirements_of(kind) for kind in kinds_in_effect()}
    kinds = [kind for kind, its in tests.items() if len(its) == 1 and its[0].test.months]
    in_turn = cycle(kinds)
    for plant in Plant.objects.prefetch_related("crossing__parties"):
        assert plant.crossing is not None
        parties = [party.railroad_id for party in plant.crossing.parties.all()]
        insert_all(
            Apparatus(
                plant=plant,
                name=f"Piece {at}",
                kind=next(in_turn),
                railroad_id=largest.pk if at % LARGEST_SHARE == 0 else parties[at % 2],
            )
            for at in range(PIECES_AT_A_PLANT)
        )
    return kinds


def records(clerk: User, kind: str) -> None:
    (needed,) = requirements_of(kind)
    assert needed.test.months
    given: dict[str, Any] = {"kind": kind, "test": needed.key, "today": today(), "clerk": clerk.pk}
    with connection.cursor() as cursor:
        cursor.execute(RECORDS, given | {"days": needed.test.months * 28, "last": RECORDS_OF_A_PIECE - 1})


def print_new_tests(count: int) -> None:
    """A table to import, with one test of each of so many pieces."""
    kinds = [kind for kind in kinds_in_effect() if not any(each.test.unit for each in requirements_of(kind))]
    pieces = Apparatus.objects.filter(kind__in=kinds).exclude(records__tested_on=today())
    print("Tower,Apparatus,Date,Result,Signed by")
    for tower, name in pieces.values_list("plant__tower", "name")[:count]:
        print(f"{tower},{name},{today()},passed,Its maintainer")


def main(tenths: int) -> None:
    books.migrate(print)
    with transaction.atomic():
        open_office("oh-4907", calendar_from=None)
        hashed = make_password(PASSWORD)
        clerk = account("clerk", Role.CLERK, hashed)
        account("inspector", Role.INSPECTOR, hashed)
        adopt_rulebook(clerk, get_rulebook("fra-2024"), min(today() - timedelta(400), date(2025, 1, 1)))
        roads, _ = register(clerk, tenths)
        for road in roads:
            road.officials.add(account(f"officer-{road.code.lower()}", Role.OFFICER, hashed, title=Title.OFFICER))
        for kind in apparatus(roads[0]):
            records(clerk, kind)
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
        work_out_again(list(Apparatus.objects.values_list("pk", flat=True)))
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
        send_reminders()
        Notice.objects.update(mailed_at=timezone.now())
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    counted = (Plant, Apparatus, TestRecord)
    print(*(f"{model.objects.count():,} {model._meta.verbose_name_plural}" for model in counted), sep=", ")
