"""Each person's digest of what is coming due or is overdue.

Reminders are drawn from how things stand today, not from what happened since yesterday. So after downtime, or a
jump of the calendar, people hear what is true now, and the table of reminders sent keeps each to once.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.template.defaultfilters import pluralize
from django.urls import reverse

from crossings.models import Letter, Railroad
from crossings.notices import without_accounts, write_letters
from crossings.roster import Roster
from office.dates import long_date, long_month
from office.grouping import group_by
from office.models import Notice, Office, Role, User
from office.notices import clerks, notify
from oversight.compliance import State
from oversight.duties import Duties
from oversight.models import Reminder, ReminderDay
from oversight.obligations import Obligations
from oversight.owed import towers_of
from permits.casefile import Casefile, with_contents
from permits.models import Case
from permits.stages import DRAFTS

DAYS_OF_WARNING = 30
MOST_LINES = 20  # Under one heading.
ON_THE_DESK = "Your desk leads to them all."
FROM_THE_CLERKS = "The clerks can give you the whole list."


@dataclass(frozen=True)
class Matter:
    key: str
    heading: str
    words: str
    railroads: list[Railroad]
    officers_only: bool = False
    for_clerks: bool = False
    group: str = ""  # Whose reports, for a digest that is too long to give each month a line.
    month: date = date.min


# An app above this one adds its own when it is ready.
MORE_MATTERS: list[Callable[[Roster], Iterable[Matter]]] = []


@transaction.atomic
def send_reminders() -> None:
    """Does its work once for each office day, whoever calls it and however often."""
    office = Office.objects.first()  # Beat may be up before a new office's books are.
    if office is None or not ReminderDay.objects.get_or_create(day=office.today)[1]:
        return
    roster = Roster(office.today)
    matters = [*_deadlines(office, roster), *_reports(office, roster), *_signatures(roster)]
    matters += [matter for find in MORE_MATTERS for matter in find(roster)]
    sent = set(Reminder.objects.filter(key__in=[matter.key for matter in matters]).values_list("person", "key"))
    officials = group_by(
        Railroad.officials.through.objects.filter(user__is_active=True).select_related("user"),
        lambda each: each.railroad_id,
    )
    the_clerks = list(clerks())
    digests = defaultdict[User, list[Matter]](list)
    for matter in matters:
        people = [each.user for road in matter.railroads for each in officials.get(road.pk, [])]
        for person in dict.fromkeys([*people, *(the_clerks if matter.for_clerks else ())]):
            if (person.pk, matter.key) not in sent and (person.holds(Role.OFFICER) or not matter.officers_only):
                digests[person].append(matter)
    for person, theirs in digests.items():
        Reminder.objects.bulk_create(Reminder(person=person, key=matter.key, sent_on=office.today) for matter in theirs)
        notify(None, [person], _subject(theirs, office.today), _body(theirs, ON_THE_DESK), reverse("desk"))
    _remind_by_letter(matters, office.today)


def _remind_by_letter(matters: list[Matter], today: date) -> None:
    unreached = set(without_accounts({railroad for matter in matters for railroad in matter.railroads}))
    reminders = Reminder.objects.filter(key__in=[matter.key for matter in matters], person=None)
    sent = set(reminders.values_list("railroad", "key"))
    digests = defaultdict[Railroad, list[Matter]](list)
    for matter in matters:
        for railroad in matter.railroads:
            if railroad in unreached and (railroad.pk, matter.key) not in sent:
                digests[railroad].append(matter)
    for railroad, its in digests.items():
        Reminder.objects.bulk_create(Reminder(railroad=railroad, key=matter.key, sent_on=today) for matter in its)
        write_letters(None, [railroad], _subject(its, today), _body(its, FROM_THE_CLERKS))


def _subject(matters: list[Matter], today: date) -> str:
    return f"{len(matters)} reminder{pluralize(len(matters))} for {long_date(today)}"


def _body(matters: list[Matter], the_rest: str) -> str:
    sections = group_by(matters, lambda matter: matter.heading)
    return "\n\n".join("\n- ".join([f"{heading}:", *_lines(its, the_rest)]) for heading, its in sections.items())


def _lines(matters: list[Matter], the_rest: str) -> list[str]:
    lines = [matter.words for matter in matters]
    if len(lines) > MOST_LINES and matters[0].group:
        lines = [
            f"{group}: {len(its)} months, the oldest {long_month(its[0].month)}" if its[1:] else its[0].words
            for group, its in group_by(matters, lambda matter: matter.group).items()
        ]
    if len(lines) > MOST_LINES:
        lines[MOST_LINES:] = [f"{len(lines) - MOST_LINES:,} more. {the_rest}"]
    return lines


def forget_reminders_after(day: date) -> None:
    """For a calendar that is taken back. They told of days that have not come, and will be drawn again when they do."""
    ReminderDay.objects.filter(day__gt=day).delete()
    Reminder.objects.filter(sent_on__gt=day).delete()
    Notice.objects.filter(entry=None, dated__gt=day, subject__regex=r"^\d+ reminders? for ").delete()
    Letter.objects.filter(entry=None, dated__gt=day, posted_on=None).delete()


def _deadlines(office: Office, roster: Roster) -> Iterator[Matter]:
    for rows in group_by(Obligations(roster), lambda row: (row.order.pk, row.crossing.pk, row.deadline)).values():
        row = rows[0]
        key = f"{row.order.pk} {row.crossing.pk} {row.deadline}"
        words = f"{row.crossing}: {long_date(row.deadline)}, under the order of {long_date(row.order.dated)}"
        railroads = roster.operators(each.railroad.pk for each in rows)
        if row.state == State.OVERDUE and row.deadline >= office.books_opened_on:
            yield Matter(f"passed {key}", "Deadlines passed", words, railroads, for_clerks=True)
        elif row.complied_on is None and 0 <= (row.deadline - roster.on).days <= DAYS_OF_WARNING:
            yield Matter(f"deadline {key}", "Deadlines approaching", words, railroads, for_clerks=True)


def _reports(office: Office, roster: Roster) -> Iterator[Matter]:
    unfiled = Duties(roster, only_unfiled=True)
    for (railroad, month), owed in group_by(unfiled, lambda duty: (duty.railroad, duty.month)).items():
        words = f"{railroad.abbreviation}, {long_month(month)}, {towers_of(owed)}: due on {long_date(owed[0].due_on)}"
        overdue = owed[0].state == "missing"
        heading = "Monthly reports overdue" if overdue else "Monthly reports due"
        yield Matter(
            f"{owed[0].state} {railroad.pk} {month}",
            heading,
            words,
            [roster.operator(railroad.pk)],
            for_clerks=overdue,
            group=railroad.abbreviation,
            month=month,
        )


def _signatures(roster: Roster) -> Iterator[Matter]:
    for case in with_contents(Case.objects.filter(stage__in=DRAFTS)):
        contents = Casefile(case, roster).contents
        if not contents.missing:
            silent = [party for party in contents.awaited if party not in contents.given]
            yield Matter(
                f"signature {contents.version.pk}",
                "Signatures awaited",
                f"{case}: {contents.version}",
                silent,
                officers_only=True,
            )
