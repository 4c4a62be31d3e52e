"""Fills a new office with made-up records. Ten tenths are 200 railroads, 10,000 crossings and 600,000 reports."""

from datetime import date, time, timedelta
from random import Random
from typing import Any

from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.utils import timezone

from benchmarks.servers import PASSWORD
from commission.demo.casework import FAVOURABLE, PETITION, Cast, Practice
from commission.launch import books
from crossings.acts.crossings import add_crossings
from crossings.acts.issuing import vary_order
from crossings.acts.orders import add_order, add_order_lines
from crossings.acts.railroads import add_railroads
from crossings.models import Crossing, OrderLine, Plant, Railroad
from office.calendar import move_calendar, today
from office.current import caching_office
from office.documents import store
from office.models import Notice, Role, Title, User
from office.opening import open_office
from office.pdf import typeset
from oversight.acts.accidents import close_accident, complete_accident_report, report_accident
from oversight.duties import note_reported
from oversight.models import MonthlyReport
from oversight.reminders import send_reminders
from permits.acts import decisions, endings
from permits.acts.entering import OldPlant, enter_old_plants
from permits.acts.visits import log_routine_visit
from permits.models import Permit

OPENED = date(1904, 1, 1)
TODAY = date(1909, 2, 10)
random = Random(1903)

# 61 months of 10,000 duties, less 1,000 reports that are missing and 9,000 that fall due today, give 600,000.
REPORTS = """
INSERT INTO oversight_monthlyreport (plant_id, railroad_id, month, condition, failures, failure_details, repairs,
    towermen, worked, maintained_by, revision, amended_because, filed_on, due_on, recorded_at, entered_by_id,
    signer, title)
SELECT p.plant_id, h.railroad_id, month, 'good', 0, '', '', 2, 'always', 'The road', 1, '',
    least(month + interval '1 month' + (h.id %% 12) * interval '1 day', '1909-02-10'),
    month + interval '1 month 9 days', now(), %s,
    'Its manager', 'general-manager'
FROM generate_series(0, 60) n, LATERAL (SELECT date '1904-01-01' + n * interval '1 month' AS month) m,
    permits_holder h JOIN permits_permit p ON p.id = h.permit_id
WHERE n <> CASE WHEN h.id %% 10 = 0 THEN h.id / 10 %% 60 ELSE 60 END
ORDER BY n, h.railroad_id
"""


def account(name: str, role: Role, hashed: str, **more: object) -> User:
    return User.objects.create(name=name, email=f"{name}@example.com", role=role, password=hashed, **more)


def register(clerk: User, tenths: int) -> tuple[list[Railroad], list[tuple[Crossing, list[Railroad]]]]:
    roads = [
        Railroad(code=f"R{at}", name=f"Practice Railroad {at}", abbreviation=f"P. R. {at}") for at in range(20 * tenths)
    ]
    add_railroads(clerk, roads)
    places = [
        (Crossing(location=f"Practice Town {at // 3}", list_number=at + 1), random.sample(roads, 2))
        for at in range(1000 * tenths)
    ]
    add_crossings(clerk, places)
    enter_old_plants(
        clerk,
        [
            OldPlant(
                Plant(tower=tower, location=crossing.location),
                Permit(issued_on=date(1902, 1, 1) + timedelta(random.randrange(570)), **PETITION),
                crossing,
                parties,
            )
            for tower, (crossing, parties) in enumerate(places[::2], 1)
        ],
    )
    return roads, places


def orders(clerk: User, places: list[tuple[Crossing, list[Railroad]]]) -> None:
    """Half the crossings are ordered, a hundred to an order. Nine in ten of those have their plant."""
    ordered = [each for at, each in enumerate(places) if (at % 20 != 0 if at % 2 == 0 else at % 20 == 1)]
    random.shuffle(ordered)
    for at in range(0, len(ordered), 100):
        dated = date(1902, 1, 1) + timedelta(at * 500 // len(ordered))
        order = add_order(clerk, title="Practice order", dated=dated, deadline=dated + timedelta(365))
        lines: list[tuple[OrderLine, list[Railroad]]] = [
            (OrderLine(order=order, crossing=crossing, railroad=road), [])
            for crossing, parties in ordered[at : at + 100]
            for road in parties
        ]
        add_order_lines(clerk, lines)
        extended = [crossing for crossing, _ in ordered[at : at + 5]]
        vary_order(
            clerk, order, OPENED, effect="extend", crossings=extended, deadline=date(1910, 1, 1), reasons="Practice."
        )


def casework(cast: Cast, places: list[tuple[Crossing, list[Railroad]]], tenths: int) -> None:
    paper = store(cast.clerk, "practice.pdf", typeset("practice_paper.typ", {}))
    for at in range(10 * tenths):
        practice = Practice(cast, paper, 20 * at + 4)
        practice.file_on_paper("application", TODAY - timedelta(40))
        if at % 4:
            decisions.approve_plan(cast.clerk, practice.case, TODAY - timedelta(30))
        if at % 4 > 1:
            practice.file_on_paper("petition", TODAY - timedelta(20), **PETITION)
    for at, plant in enumerate(Plant.objects.all()[: 100 * tenths]):
        log_routine_visit(cast.inspector, plant, TODAY - timedelta(at), report=FAVOURABLE)
    for permit in Permit.objects.all()[: 5 * tenths]:
        endings.cancel_permit(cast.clerk, permit, TODAY, grounds="Practice.")
    for at, (crossing, parties) in enumerate(places[: 50 * tenths]):
        officer = cast.officers[parties[0].pk]
        day = TODAY - timedelta(1 + 3 * at)
        facts: dict[str, Any] = dict.fromkeys(
            ("account", "trains", "signals", "weather", "damage", "cause"), "Practice."
        )
        report = report_accident(
            officer,
            crossing,
            TODAY,
            railroad=parties[0],
            occurred_on=day,
            occurred_at=time(9),
            killed=0,
            injured=1,
            **facts,
        )
        if at >= 5:
            complete_accident_report(officer, report, sign=True)
            close_accident(cast.clerk, report.accident, reason="Practice.")


def main(tenths: int) -> None:
    books.migrate(print)
    with transaction.atomic():
        open_office("tx-1902", calendar_from=OPENED)
        hashed = make_password(PASSWORD)
        cast = Cast(account("clerk", Role.CLERK, hashed), account("inspector", Role.INSPECTOR, hashed))
        account("administrator", Role.ADMINISTRATOR, hashed)
        move_calendar(cast.clerk, TODAY)
        assert today() == TODAY
        roads, places = register(cast.clerk, tenths)
        for road in roads:
            cast.officers[road.pk] = account(
                f"officer-{road.code.lower()}", Role.OFFICER, hashed, title=Title.GENERAL_MANAGER
            )
            road.officials.add(cast.officers[road.pk])
        with connection.cursor() as cursor, caching_office():
            cursor.execute("ANALYZE")
            orders(cast.clerk, places)
            casework(cast, places, tenths)
            cursor.execute(REPORTS, [cast.clerk.pk])
            note_reported(MonthlyReport.objects.values_list("pk", flat=True))
            cursor.execute("ANALYZE")
        send_reminders()
        Notice.objects.update(mailed_at=timezone.now())
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
    print(
        *(
            f"{model.objects.count():,} {model._meta.verbose_name_plural}"
            for model in (Railroad, Crossing, Plant, MonthlyReport)
        ),
        sep=", ",
    )
