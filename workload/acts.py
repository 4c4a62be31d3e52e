"""Assigning a case, and setting the target times."""

from collections.abc import Mapping

from django.db import transaction

from correspondence.models import Unread
from interlocking.wording import counted
from office import docket
from office.access import require
from office.calendar import today
from office.current import the_office
from office.journal import journaled
from office.locks import lock, lock_register
from office.models import Role, User
from office.notices import clerks, notify
from office.refusals import Refusal, save_valid
from permits.models import Case
from permits.stages import OPEN, Stage
from workload.models import Target


@journaled
def assign_case(actor: User, case: Case, *, clerk: User | None) -> None:
    """With None it is nobody's. Any clerk can still act in it."""
    require(actor, Role.CLERK, to="assign a case")
    lock_register()
    case = Case.objects.select_for_update(no_key=True).get(pk=case.pk)
    before = case.assigned_to
    if clerk and not clerk.is_clerk:
        raise Refusal(f"{clerk} is not a clerk of this office.", field="clerk")
    if clerk == before:
        raise Refusal(f"The case is already {f'assigned to {clerk}' if clerk else 'unassigned'}.", field="clerk")
    case.assigned_to = clerk
    case.save(update_fields=["assigned_to"])
    summary = f"{case}: {f'assigned to {clerk}' if clerk else 'no longer assigned'}"
    entry = docket.enter("assign_case", actor, today(), summary, about=[case])
    notify(entry, [each for each in (before, clerk) if each and each != actor], summary, "", case.get_absolute_url())
    _pass_on_unread(case, before, [clerk] if clerk else list(clerks()))


def _pass_on_unread(case: Case, before: User | None, successors: list[User]) -> None:
    """Messages went to its clerk alone, and no one else would know that they wait."""
    unread = Unread.objects.filter(message__case=case, reader=before.pk if before else 0)
    marks = [Unread(message_id=mark.message_id, reader=reader) for mark in unread for reader in successors]
    Unread.objects.bulk_create(marks, ignore_conflicts=True)


def target_facts() -> dict[str, str]:
    targets = {target.stage: counted(target.days, "day") for target in Target.objects.all()}
    return {stage.label: targets.get(stage, "") for stage in OPEN}


@transaction.atomic
def set_targets(actor: User, days: Mapping[Stage, int | None]) -> None:
    require(actor, Role.CLERK, Role.ADMINISTRATOR, to="set the target times")
    lock("targets")
    before = target_facts()
    for stage, number in days.items():
        Target.objects.filter(stage=stage).delete()
        if number is not None:
            save_valid(Target(stage=stage, days=number))
    if changes := docket.differences(before, target_facts()):
        docket.enter("set_targets", actor, today(), "Target times changed", about=[the_office()], changes=changes)
