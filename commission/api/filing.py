"""Filing through the API. A request that is sent again files nothing, and gets the first one's record."""

import hashlib
import json
from typing import Any, ClassVar

from django.db import transaction
from django.db.models import Model
from rest_framework import exceptions, serializers
from rest_framework.fields import empty
from rest_framework.request import Request
from rest_framework.response import Response

from commission.api.registers import Filtered
from crossings.models import Railroad
from crossings.roster import Roster
from office.access import RAILROAD, require
from office.locks import lock
from office.models import Submission
from office.refusals import Refusal


class RailroadCode(serializers.CharField):
    def run_validation(self, data: Any = empty) -> Any:
        if railroad := Roster.whole().find(super().run_validation(data)):
            return railroad
        raise serializers.ValidationError("No railroad in the register goes by that name or code.")


class Filing(serializers.Serializer):
    """A misspelt field is refused, since what it holds would otherwise be lost without a word."""

    railroad = RailroadCode(required=False, max_length=200, help_text="Needed only if you serve more than one.")

    def validate(self, given: dict[str, Any]) -> dict[str, Any]:
        if unknown := [ascii(name)[1:-1][:60] for name in self.initial_data if name not in self.fields]:
            raise serializers.ValidationError(dict.fromkeys(unknown, "There is no such field."))
        return given


class Repeated(Exception):
    """The very report that was sent is on file already."""

    def __init__(self, record: Model) -> None:
        self.record = record


class Differs(exceptions.APIException):
    """Another report of the same thing is on file."""

    status_code = 409


class Filed(Filtered):
    filing: ClassVar[type[Filing]]

    def file(self, railroad: Railroad, **given: Any) -> Model:
        raise NotImplementedError

    def post(self, request: Request) -> Response:
        require(self.user, *RAILROAD, to="file through the API")
        filing = self.filing(data=request.data)
        filing.is_valid(raise_exception=True)
        given = {"railroad": self._sole_railroad(), **filing.validated_data}
        if given["railroad"] is None:
            raise serializers.ValidationError({"railroad": ["Say which of your railroads files this."]})
        whole = json.dumps([self.user.pk, request.path, given], sort_keys=True, default=_identity)
        key = hashlib.sha256(whole.encode()).hexdigest()
        with transaction.atomic():
            lock(key)
            if earlier := Submission.objects.filter(key=key).first():
                return Response(self.get_serializer(self.every_row().get(pk=earlier.message)).data)
            try:
                record = self.file(**given)
            except Repeated as repeated:
                return Response(self.get_serializer(repeated.record).data)
            except Refusal as refusal:
                raise serializers.ValidationError(
                    {
                        name if name in filing.fields else "non_field_errors": words
                        for name, words in refusal.message_dict.items()
                    }
                ) from None
            Submission.objects.create(key=key, landing=request.path, message=str(record.pk))
        return Response(self.get_serializer(record).data, status=201)

    def _sole_railroad(self) -> Railroad | None:
        served = self.user.railroads.all()
        return served[0] if len(served) == 1 else None


def _identity(value: object) -> str:
    return str(value.pk if isinstance(value, Model) else value)
