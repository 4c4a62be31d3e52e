"""The signed ticket that every act's form carries: whose form it is, a random number, and the facts that then stood."""

import uuid
from dataclasses import dataclass
from datetime import timedelta

from django.core import signing

from office.docket import Facts
from office.models import User

SALT = "act ticket"


@dataclass(frozen=True)
class Ticket:
    holder_id: int | None  # Not on the tickets of release 0.1.0.
    facts: Facts


def issue_ticket(holder: User, facts: Facts) -> str:
    return signing.dumps([f"{holder.pk}:{uuid.uuid4().hex}", facts], salt=SALT, compress=True)


def read_ticket(signed: str, *, max_age: timedelta | None = None) -> Ticket | None:
    try:
        number, facts = signing.loads(signed, salt=SALT, max_age=max_age)
    except signing.BadSignature:
        return None
    holder, separator, _ = number.partition(":")
    return Ticket(int(holder) if separator else None, facts)
