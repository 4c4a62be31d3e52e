"""The lists of messages, requests and letters. Internal notes are in no list."""

from django.db.models import QuerySet
from rest_framework import serializers as s

from commission.api.registers import OfPage, Result
from correspondence.models import Kind, Message, State
from correspondence.threads import in_full
from correspondence.views import lists
from crossings.models import Letter


class OnSubjectSerializer(Result):
    id = s.IntegerField()
    about = s.CharField(source="subject_title")
    case = s.IntegerField(source="case.number", allow_null=True)
    accident = s.IntegerField(source="accident_id", allow_null=True)
    tower = s.IntegerField(source="plant.tower", allow_null=True)


class MessageSerializer(OnSubjectSerializer):
    dated = s.DateField()
    kind = s.ChoiceField(Kind.choices)
    request = s.IntegerField(source="request_id", allow_null=True)
    sender = s.CharField(source="sender.code", allow_null=True, help_text="Null for the Commission.")
    author = s.CharField(source="author_name")
    railroads = s.SerializerMethodField(help_text="Those that may read it.")
    text = s.CharField()
    attachments = s.SerializerMethodField()

    def get_railroads(self, message: Message) -> list[str]:
        return [railroad.code for railroad in message.railroads.all()]

    def get_attachments(self, message: Message) -> list[str]:
        return [document.name for document in message.documents.all()]


class Messages(OfPage):
    """What the Commission and the railroads have written to each other. A railroad gets what went to it."""

    page = lists.MessageList
    serializer_class = MessageSerializer

    def every_row(self) -> QuerySet:
        return in_full(super().every_row())


class RequestSerializer(OnSubjectSerializer):
    railroad = s.CharField(source="railroad.code", allow_null=True, help_text="Null if any party may answer.")
    question = s.CharField()
    asked_on = s.DateField()
    due_on = s.DateField()
    state = s.ChoiceField(State.choices)


class Requests(OfPage):
    """Requests for information, each as it was last asked."""

    page = lists.RequestList
    serializer_class = RequestSerializer


class LetterSerializer(Result):
    id = s.IntegerField()
    dated = s.DateField()
    railroad = s.CharField(source="railroad.code")
    subject = s.CharField()
    state = s.SerializerMethodField()
    posted_on = s.DateField(allow_null=True)

    def get_state(self, letter: Letter) -> str:
        return letter.outcome[0]


class Letters(OfPage):
    """Notices to railroads that have no account. For clerks."""

    page = lists.LetterList
    serializer_class = LetterSerializer
