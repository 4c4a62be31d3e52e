"""Each line of the defects of a plant's latest unfavourable visit becomes an open record. The text stays as it is.

The text does not say who must repair it or by when, so neither is filled in. It takes the visit's finding on safety.
"""

from typing import Any

from django.db import migrations

MOST_LINES = 50
FAVOURABLE = {"conforms": True, "follows_plan": True, "works_safely": True, "staff_competent": True}


def place_of(visit: Any) -> dict[str, int | None]:
    if visit.permit:
        crossing = visit.permit.crossings.order_by("pk").first()
        return {"crossing_id": crossing.pk, "plant_id": visit.permit.plant_id, "case_id": None}
    permit = visit.case.permits.filter(struck_by=None).first()
    plant_id = permit.plant_id if permit else visit.case.plant_id
    return {"crossing_id": visit.case.crossing_id, "plant_id": plant_id, "case_id": visit.case_id}


def lines_of(text: str) -> list[str]:
    lines = list(dict.fromkeys(filter(None, map(str.strip, text.splitlines()))))
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - 1 :] = ["\n".join(lines[MOST_LINES - 1 :])]
    return lines


def open_defects(apps: Any, schema_editor: Any) -> None:
    visits = apps.get_model("permits", "Visit")._base_manager.filter(struck_by=None).exclude(visited_on=None)
    defects = apps.get_model("upkeep", "Defect")._base_manager
    steps = apps.get_model("upkeep", "DefectStep")._base_manager

    latest = {}
    for visit in visits.exclude(**FAVOURABLE).select_related("permit", "case").order_by("visited_on", "pk"):
        place = place_of(visit)
        key = ("plant", place["plant_id"]) if place["plant_id"] else ("case", place["case_id"])
        latest[key] = (visit, place)

    for visit, place in latest.values():
        repairs = None
        if visit.case:
            reported = visit.case.milestones.filter(struck_by=None, event="repaired", on__gte=visit.visited_on)
            failure = visit.case.milestones.filter(visit=visit).first()
            repairs = reported.filter(pk__gt=failure.pk if failure else 0).order_by("pk").first()
        for line in lines_of(visit.defects):
            severity = "repair" if visit.works_safely else "unsafe"
            defect = defects.create(
                visit=visit, found_on=visit.visited_on, description=line, severity=severity, **place
            )
            if repairs:
                by_name = f"Reported in docket {visit.case.number}"
                steps.create(defect=defect, kind="repaired", on=repairs.on, by_name=by_name, text=repairs.reasons)


class Migration(migrations.Migration):
    dependencies = [("upkeep", "0001_initial")]

    operations = [migrations.RunPython(open_defects, migrations.RunPython.noop)]
