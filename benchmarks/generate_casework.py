"""Adds to a generated office what release 0.1.0 had no place for: messages, requests, defects and a round."""

from datetime import timedelta

from django.db import connection, transaction
from django.utils import timezone

from correspondence.acts.messages import send_message
from correspondence.acts.requests import ask_for_information
from crossings.models import Plant
from office.calendar import today
from office.models import Notice, User
from permits.models import Case
from upkeep.acts.defects import record_defect
from upkeep.acts.rounds import plan_round
from upkeep.findings import Found
from upkeep.models.defects import Severity
from workload.acts import assign_case


def main() -> None:
    clerk = User.objects.get(name="clerk")
    inspector = User.objects.get(name="inspector")
    plants = list(Plant.objects.order_by("pk"))
    with transaction.atomic():
        for at, case in enumerate(Case.objects.order_by("pk")):
            send_message(clerk, case, today(), text="Practice.")
            if at % 2:
                assign_case(clerk, case, clerk=clerk)
            if at % 5 == 2:
                ask_for_information(clerk, case, text="Practice.", due_on=today() + timedelta(at))
        for at, plant in enumerate(plants[19::20]):
            severity = Severity.values[at % len(Severity.values)]
            record_defect(
                inspector, plant, today() - timedelta(at % 25), found=Found(description="Practice.", severity=severity)
            )
        plan_round(inspector, today(), places=plants[:8])
        Notice.objects.update(mailed_at=timezone.now())
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
