"""Models for messages, internal notes and requests for information."""

from datetime import date
from functools import cached_property

from django.conf import settings
from django.db import models

from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.calendar import today
from office.models import Document
from office.records import Record, RecordQuerySet, unstruck
from office.routes import path_to
from office.sql import InSql, one_of
from office.triggers import append_only
from office.trigrams import trigram_index
from oversight.models import Accident
from permits.models import Case
from permits.stages import Stage

Subject = Case | Accident | Plant
SUBJECT_FIELDS = ("case", "accident", "plant")
SUBJECTS_TO_NAME = ("case__crossing", "accident__crossing", "plant")
CAME_TO_NOTHING = (Stage.DENIED, Stage.WITHDRAWN, Stage.CLOSED)


def subject_field(subject: Subject) -> str:
    return str(subject._meta.model_name)


def subject_title(subject: Subject) -> str:
    return f"{subject}, {subject.location}" if isinstance(subject, Plant) else str(subject)


def subject_url(subject: Subject, page: str) -> str:
    """The address of its "messages", or of the form for a "note" or a "request"."""
    if isinstance(subject, Accident):
        key = subject.same_as_id or subject.pk
    else:
        key = subject.number if isinstance(subject, Case) else subject.address
    return path_to(f"{subject_field(subject)}-{page}", key)


class OnSubject(Record):
    """Something written about one case, accident or plant."""

    case = models.ForeignKey(Case, models.PROTECT, null=True, related_name="+")
    accident = models.ForeignKey(Accident, models.PROTECT, null=True, related_name="+")
    plant = models.ForeignKey(Plant, models.PROTECT, null=True, related_name="+")

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=models.Q(case__isnull=False, accident=None, plant=None)
                | models.Q(case=None, accident__isnull=False, plant=None)
                | models.Q(case=None, accident=None, plant__isnull=False),
                name="%(class)s_has_one_subject",
            )
        ]

    @property
    def subject(self) -> Subject:
        subject = self.case or self.accident or self.plant
        assert subject is not None
        return subject

    @property
    def subject_title(self) -> str:
        return subject_title(self.subject)


class Kind(models.TextChoices):
    MESSAGE = "message", "Message"
    QUESTION = "question", "Request for information"
    ANSWER = "answer", "Answer"
    ACCEPTANCE = "acceptance", "Answer accepted"
    WITHDRAWAL = "withdrawal", "Request withdrawn"


# Within a request. A question after a question gives more time, and an answer after an answer adds to it.
MAY_FOLLOW: dict[Kind, tuple[Kind, ...]] = {
    Kind.QUESTION: (Kind.QUESTION, Kind.ANSWER, Kind.WITHDRAWAL),
    Kind.ANSWER: (Kind.QUESTION, Kind.ANSWER, Kind.ACCEPTANCE),
    Kind.ACCEPTANCE: (),
    Kind.WITHDRAWAL: (),
}


class State(models.TextChoices):
    OPEN = "open", "Awaiting an answer"
    ANSWERED = "answered", "Answered"
    ACCEPTED = "accepted", "Answer accepted"
    WITHDRAWN = "withdrawn", "Withdrawn"
    LAPSED = "lapsed", "Lapsed with its case"


ITS_MESSAGES = f"{unstruck('correspondence_message')} message WHERE request_id = {{request}}"
LAST_QUESTION = f"{ITS_MESSAGES} AND kind = '{Kind.QUESTION}' ORDER BY id DESC LIMIT 1"
STATE = f"""(
    SELECT CASE WHEN kind = '{Kind.ACCEPTANCE}' THEN '{State.ACCEPTED}'
        WHEN kind = '{Kind.WITHDRAWAL}' THEN '{State.WITHDRAWN}'
        WHEN (SELECT stage FROM permits_case its WHERE its.id = {{case}}) IN {one_of(CAME_TO_NOTHING)}
            THEN '{State.LAPSED}'
        WHEN kind = '{Kind.ANSWER}' THEN '{State.ANSWERED}'
        ELSE '{State.OPEN}' END
    FROM (SELECT (SELECT kind FROM {ITS_MESSAGES} ORDER BY id DESC LIMIT 1) AS kind OFFSET 0) once
)"""


class RequestQuerySet(RecordQuerySet["Request"]):
    def with_state(self) -> models.QuerySet:
        """Adds `state`, and the `question`, `asked_on` and `due_on` of the latest asking, from its messages."""
        requests: models.QuerySet = self
        return requests.annotate(
            state=InSql(STATE, models.CharField(), request="pk", case="case"),
            question=InSql(f"(SELECT text FROM {LAST_QUESTION})", models.TextField(), request="pk"),
            asked_on=InSql(f"(SELECT dated FROM {LAST_QUESTION})", models.DateField(), request="pk"),
            due_on=InSql(f"(SELECT due_on FROM {LAST_QUESTION})", models.DateField(), request="pk"),
        )


class Request(OnSubject):
    """A request for information. What was asked and answered is in its messages."""

    railroad = models.ForeignKey(
        Railroad, models.PROTECT, null=True, related_name="+", help_text="Who must answer. If none, any party may."
    )

    objects = RequestQuerySet.as_manager()  # type: ignore[misc]

    # From `with_state`.
    state: str
    question: str
    asked_on: date
    due_on: date

    class Meta(OnSubject.Meta):
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Request {self.pk} on {self.subject_title}"

    def get_absolute_url(self) -> str:
        return path_to("request", self.pk)

    @property
    def asked_of(self) -> str:
        return f"the {self.railroad}" if self.railroad else "any one of the railroads"

    @property
    def now_asked_of(self) -> str:
        """A railroad that has been taken over answers through its successor."""
        return f"the {Roster(today()).operator(self.railroad_id)}" if self.railroad_id else self.asked_of

    @property
    def is_private(self) -> bool:
        """Each railroad reports an accident for itself. Every party reads any other request."""
        return self.accident_id is not None

    @property
    def is_overdue(self) -> bool:
        return self.state == State.OPEN and self.due_on < today()

    @property
    def outcome(self) -> tuple[str, str]:
        """In a word, with its tone."""
        if self.is_overdue:
            return ("Overdue", "stop")
        tones: dict[str, str] = {State.OPEN: "caution", State.ANSWERED: "waiting", State.ACCEPTED: "clear"}
        return (State(self.state).label, tones.get(self.state, "plain"))


class Writing(OnSubject):
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    author_name = models.CharField(max_length=150, help_text="As it was then.")
    dated = models.DateField()
    recorded_at = models.DateTimeField(auto_now_add=True)
    text = models.TextField(blank=True)

    class Meta(OnSubject.Meta):
        abstract = True


class Message(Writing):
    """Read by the Commission, and by the railroads to which it went and their successors."""

    kind = models.CharField(max_length=12, choices=Kind, default=Kind.MESSAGE)
    request = models.ForeignKey(Request, models.PROTECT, null=True, related_name="messages")
    due_on = models.DateField(null=True, help_text="Of a question.")
    sender = models.ForeignKey(Railroad, models.PROTECT, null=True, related_name="+", help_text="None: the Commission.")
    on_paper = models.BooleanField(default=False, help_text="A clerk entered it from the railroad's letter.")
    railroads = models.ManyToManyField(Railroad, related_name="+", help_text="Its readers, the sender among them.")
    is_private = models.BooleanField(default=False, help_text="Between the Commission and one railroad.")
    documents = models.ManyToManyField(Document, related_name="messages")

    is_internal = False

    class Meta(Writing.Meta):
        ordering = ["pk"]
        indexes = [
            models.Index(fields=["dated", "id"], name="messages_in_order"),
            trigram_index("text", name="message_trigrams"),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Message {self.pk} on {self.subject_title}"

    def get_absolute_url(self) -> str:
        page = path_to("request", self.request_id) if self.request_id else subject_url(self.subject, "messages")
        return f"{page}#message-{self.pk}"

    @property
    def sender_name(self) -> str:
        return f"the {self.sender}" if self.sender else "the Commission"

    @cached_property
    def addressees(self) -> str:
        names = [railroad.abbreviation for railroad in self.railroads.all() if railroad != self.sender]
        if self.sender:
            names.insert(0, "Commission")
        return " and ".join(f"the {name}" for name in names) or "no one"


class Note(Writing):
    """For the Commission alone. It has a table of its own, so that no query for a railroad can come upon one."""

    documents = models.ManyToManyField(Document, related_name="notes")

    is_internal = True

    class Meta(Writing.Meta):
        ordering = ["pk"]
        indexes = [trigram_index("text", name="note_trigrams")]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Internal note {self.pk} on {self.subject_title}"

    def get_absolute_url(self) -> str:
        return f"{subject_url(self.subject, 'messages')}#note-{self.pk}"


class Unread(models.Model):
    """That a message has not yet been shown to one of those to whom it went."""

    message = models.ForeignKey(Message, models.PROTECT, related_name="unread")
    reader = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["reader", "message"], name="unread_once")]

    def __str__(self) -> str:
        return f"{self.message}, unread by {self.reader}"
