"""Sending a message, and making an internal note."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied

from correspondence.models import Kind, Message, Note, Subject, Unread, subject_field, subject_title
from correspondence.subjects import about, clerks_attending, locked, own_among, parties_to
from crossings.models import Railroad
from crossings.notices import without_accounts, write_letters
from crossings.roster import Roster, officials_of
from interlocking.wording import listed
from office import docket
from office.access import CASEWORKERS, COMMISSION, require
from office.calendar import today
from office.dates import long_date
from office.forms import LONGEST_TEXT
from office.journal import journaled
from office.models import DocketEntry, Document, Role, User
from office.notices import is_old_paper, notify
from office.refusals import Refusal, require_text
from oversight.visibility import check_filing_date

TOO_LONG = f"This can have at most {LONGEST_TEXT:,} characters. Attach a longer text as a PDF."


@journaled
def send_message(
    actor: User,
    subject: Subject,
    on: date,
    *,
    text: str,
    documents: Sequence[Document] = (),
    only_with: Railroad | None = None,
    sender: Railroad | None = None,
) -> Message:
    """It goes to the Commission and every party, or is `only_with` one railroad.

    A clerk who names a `sender` enters that railroad's letter, and may date it back.
    """
    require(actor, *CASEWORKERS, to="send a message")
    subject = locked(subject)
    roster = Roster(today())
    parties = parties_to(subject, roster)
    sender = sending_railroad(actor, parties, sender)
    check_day(actor, sender, on, roster)
    if not parties:
        raise Refusal(f"No railroad is a party to {subject_title(subject)}, so there is no one to write to.")
    if only_with and only_with not in ([sender] if sender else parties):
        raise Refusal(f"This message cannot be between the Commission and the {only_with} alone.", field="only_with")
    text = checked_text(text, "Write the message. Files alone do not say what they are for.")
    message = Message(dated=on, text=text, sender=sender, is_private=only_with is not None)
    return deliver(message, actor, subject, [only_with] if only_with else parties, documents)


@journaled
def make_note(actor: User, subject: Subject, *, text: str, documents: Sequence[Document] = ()) -> Note:
    """Its docket entry is about the note alone, since the parties read the docket of their case."""
    require(actor, *COMMISSION, to="make an internal note")
    subject = locked(subject)
    note = Note.objects.create(
        author=actor,
        author_name=actor.name,
        dated=today(),
        text=checked_text(text, "Write the note."),
        **{subject_field(subject): subject},
    )
    note.documents.set(documents)
    entry = docket.enter("make_note", actor, note.dated, f"{note} made", about=[note])
    colleagues = [clerk for clerk in clerks_attending(subject) if clerk != actor]
    # Mail gets forwarded, so it does not carry the words.
    notify(entry, colleagues, f"{actor} made an internal note on {note.subject_title}", "", note.get_absolute_url())
    return note


def checked_text(text: str, if_empty: str) -> str:
    if len(text) > LONGEST_TEXT:
        raise Refusal(TOO_LONG, field="text")
    return require_text(text, if_empty, field="text")


def sending_railroad(user: User, allowed: list[Railroad], named: Railroad | None) -> Railroad | None:
    """For whom a person writes, among the railroads that may. None is the Commission."""
    if user.is_of_railroad:
        own = own_among(user, allowed)
        if not own or (named and named not in own):
            raise PermissionDenied("Only a railroad that is a party today, and is asked, may write here.")
        return named or own[0]
    if named:
        require(user, Role.CLERK, to="enter a railroad's letter")
        if named not in allowed:
            raise Refusal(f"The {named} is not a party to this.", field="sender")
    return named


def check_day(user: User, sender: Railroad | None, on: date, roster: Roster) -> None:
    if sender is None and on != roster.on:
        raise Refusal("A message from the Commission bears today's date.", field="on")
    check_filing_date(user, on, roster)


def deliver(
    message: Message, author: User, subject: Subject, readers: list[Railroad], documents: Sequence[Document]
) -> Message:
    """Save it, enter it in the docket without its words, and tell its readers."""
    message.author = author
    message.author_name = author.name
    message.on_paper = message.sender is not None and author.is_clerk
    setattr(message, subject_field(subject), subject)
    message.save()
    message.railroads.set(readers)
    message.documents.set(documents)

    concerns = [message, subject, *filter(None, [message.request])]
    summary = f"{subject_title(subject)}: {_what_happened(message)}"
    entry = docket.enter("send_message", author, message.dated, summary, about=concerns)
    _tell(entry, message, readers)
    return message


def _what_happened(message: Message) -> str:
    request = f"request {message.request_id}"
    happenings: dict[str, str] = {
        Kind.MESSAGE: f"message from {message.sender_name} to {message.addressees}",
        Kind.QUESTION: f"information is requested by {long_date(message.due_on)} ({request})",
        Kind.ANSWER: f"{message.sender_name} answered {request}",
        Kind.ACCEPTANCE: f"the answer to {request} is accepted",
        Kind.WITHDRAWAL: f"{request} is withdrawn",
    }
    return happenings[message.kind]


def _tell(entry: DocketEntry, message: Message, readers: list[Railroad]) -> None:
    commission = [*clerks_attending(message.subject), *_earlier_writers(message)]
    people = [person for person in dict.fromkeys([*officials_of(readers), *commission]) if person != message.author]
    in_full = _in_full(message)
    # What is written of an accident may name the hurt, so it does not travel by mail.
    by_mail = "Read it at this address." if message.accident else in_full
    notify(entry, people, entry.summary, by_mail, message.get_absolute_url(), railroads=readers)
    others = [railroad for railroad in readers if railroad != message.sender]
    write_letters(entry, without_accounts(others), entry.summary, in_full)
    if not is_old_paper(entry):
        Unread.objects.bulk_create(Unread(message=message, reader=person) for person in people)


def _earlier_writers(message: Message) -> list[User]:
    """Whoever at the Commission has written here hears the reply, even if the case is another's."""
    earlier = Message.objects.filter(about(message.subject), sender=None)
    return [person for person in User.objects.filter(pk__in=earlier.values("author")) if person.is_of_commission]


def _in_full(message: Message) -> str:
    paragraphs = [message.text]
    if message.sender and message.text:  # Or a letter would set a railroad's words over the clerk's name.
        paragraphs = [f"The {message.sender} has written:", f"“{message.text}”"]
    if documents := list(message.documents.all()):
        paragraphs.append(f"Papers that go with it: {listed(documents)}.")
    if message.kind == Kind.QUESTION and message.request:
        paragraphs.append(f"An answer is due from {message.request.now_asked_of} by {long_date(message.due_on)}.")
    how = "Entered from its letter by" if message.on_paper else "Written by"
    paragraphs.append(f"{how} {message.author_name}, for {message.sender_name}, on {long_date(message.dated)}.")
    return "\n\n".join(filter(None, paragraphs))
