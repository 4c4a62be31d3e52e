"""The lists of messages, requests and letters."""

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.template.defaultfilters import truncatechars
from django.utils.html import format_html
from django.utils.text import capfirst

from correspondence.models import Kind, Message, Request, State, Unread
from correspondence.threads import with_subjects
from correspondence.visibility import messages_for, requests_for
from crossings.lists import RailroadFilter
from crossings.models import Letter, Railroad
from crossings.models.letters import WAITING
from crossings.roster import Roster
from office.access import CASEWORKERS, signed_in_user
from office.calendar import today
from office.filters import ChoiceFilter, DayFilter, Filters, WholeNumberFilter, WordsFilter
from office.list_tables import Column, IndexedColumn, Table, figure
from office.lists import ListView
from office.matching import containing
from office.models import Role
from office.templatetags.record import mark
from office.trigrams import containing_by_index
from permits.spellings import at_a_place

OPENING = 160
PLACES = {"crossings": ("case__crossing", "accident__crossing"), "plants": ("plant",)}


class MessageFilters(Filters):
    q = django_filters.CharFilter(label="Words or a place", method="search")
    docket = WholeNumberFilter("case__number", label="Case number")
    unread = ChoiceFilter(label="Read", method="by_reading", choices=[("yes", "Unread only")], empty_label="Either")
    dated_from = DayFilter("dated", "gte", label="From")
    dated_to = DayFilter("dated", "lte", label="Up to and including")

    def search(self, messages: QuerySet, name: str, words: str) -> QuerySet:
        return messages.filter(containing_by_index(words, Message, "text") | at_a_place(words, **PLACES))

    def by_reading(self, messages: QuerySet, name: str, value: str) -> QuerySet:
        return messages.filter(is_unread=True)


class MessageTable(Table):
    dated = IndexedColumn("Date")
    about = Column("About", "subject_title", orderable=False)
    sender = Column("From", "sender_name", orderable=False)
    opening = Column("Begins", "pk", orderable=False)

    def render_about(self, record: Message, value: str) -> str:
        new = mark("New", "caution") if vars(record)["is_unread"] else ""
        return format_html("{} {}", self.link(record, value), new)

    def render_sender(self, record: Message) -> str:
        return record.sender.abbreviation if record.sender else "The Commission"

    def render_opening(self, record: Message) -> str:
        return truncatechars(record.text, OPENING) or record.get_kind_display()


class MessageList(ListView):
    roles = CASEWORKERS
    template_name = "cases/list.html"
    filters = MessageFilters
    table = MessageTable
    title = "Messages"
    noun = "message,messages"
    when_empty = "Write from the page of a case, an accident or a plant, under Correspondence."

    def rows(self) -> QuerySet:
        user = signed_in_user(self.request)
        is_unread = Exists(Unread.objects.filter(message=OuterRef("pk"), reader=user))
        messages = with_subjects(messages_for(user, Roster(today()))).select_related("sender")
        return messages.annotate(is_unread=is_unread).order_by("-dated", "-pk")


class RequestFilters(Filters):
    q = django_filters.CharFilter(label="Words or a place", method="search")
    state = ChoiceFilter(label="State", method="by_state", choices=[*State.choices, ("overdue", "Overdue")])

    def search(self, requests: QuerySet, name: str, words: str) -> QuerySet:
        saying_so = Message.objects.filter(containing_by_index(words, Message, "text"), kind=Kind.QUESTION)
        asking = Q(pk__in=saying_so.values("request")) & containing(words, "question")
        return requests.filter(asking | at_a_place(words, **PLACES))

    def by_state(self, requests: QuerySet, name: str, state: str) -> QuerySet:
        if state == "overdue":
            return requests.filter(state=State.OPEN, due_on__lt=today())
        return requests.filter(state=state)


class RequestTable(Table):
    number = figure("Request", "pk")
    about = Column("About", "subject_title", orderable=False)
    question = Column("Asks for", orderable=False)
    asked_of = Column("Who must answer", orderable=False)
    due_on = Column("Due", attrs={"td": {"class": "day"}})
    state = Column("State")

    def render_about(self, record: Request, value: str) -> str:
        return self.link(record, value)

    def render_question(self, value: str) -> str:
        return truncatechars(value, OPENING)

    def render_asked_of(self, record: Request) -> str:
        return record.railroad.abbreviation if record.railroad else str(capfirst(record.asked_of))

    def render_state(self, record: Request) -> str:
        return mark(*record.outcome)


class RequestList(ListView):
    roles = CASEWORKERS
    template_name = "cases/list.html"
    filters = RequestFilters
    table = RequestTable
    title = "Requests for information"
    noun = "request,requests"
    when_empty = "A clerk makes one from the page of a case, an accident or a plant, under Correspondence."

    def rows(self) -> QuerySet:
        requests = requests_for(signed_in_user(self.request), Roster(today()))
        return with_subjects(requests).select_related("railroad").order_by("-pk")


LETTER_STATES = {
    "waiting": ("Not yet posted", WAITING),
    "posted": ("Posted", Q(posted_on__isnull=False)),
    "unneeded": ("Set aside or void", ~WAITING & Q(posted_on=None)),
}


class LetterFilters(Filters):
    q = WordsFilter("subject", label="Subject")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    state = ChoiceFilter(
        label="State", method="by_state", choices=[(key, label) for key, (label, _) in LETTER_STATES.items()]
    )
    dated_from = DayFilter("dated", "gte", label="From")
    dated_to = DayFilter("dated", "lte", label="Up to and including")

    def by_railroad(self, letters: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        return letters.filter(Q(railroad=railroad) | Q(railroad__merged_into=railroad))

    def by_state(self, letters: QuerySet, name: str, state: str) -> QuerySet:
        return letters.filter(LETTER_STATES[state][1])


class LetterTable(Table):
    number = figure("Letter", "pk")
    dated = Column("Date", attrs={"td": {"class": "day"}})
    railroad = Column("To", "railroad__abbreviation")
    subject = Column("Subject")
    outcome = Column("State", "pk", orderable=False)
    posted_on = Column("Posted", attrs={"td": {"class": "day"}})

    def render_subject(self, record: Letter, value: str) -> str:
        return self.link(record, value)

    def render_outcome(self, record: Letter) -> str:
        return mark(*record.outcome)


class LetterList(ListView):
    roles = (Role.CLERK,)
    template_name = "cases/list.html"
    filters = LetterFilters
    table = LetterTable
    title = "Letters"
    noun = "letter,letters"
    intro = "Each notice to a railroad that has no account."
    when_empty = "There are none. So far every notice has reached an account."
    add = ("Print and post the day’s letters", "post-letters")

    def rows(self) -> QuerySet:
        return Letter.objects.select_related("railroad").order_by("-pk")
