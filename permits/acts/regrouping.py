"""A plant or its crossings change on a date. Its permit goes on under a new number, so earlier days read as before."""

from collections.abc import Sequence
from datetime import date

from crossings.models import Crossing, Plant
from interlocking.wording import full_stop, listed
from office.access import require
from office.calendar import check_date
from office.journal import journaled
from office.models import Role, User
from office.refusals import Refusal, check_fields, require_text
from permits.acts.announcing import announce, subjects_of
from permits.acts.opening import open_case_at
from permits.book import Entry, LaterPermits, PermitBook
from permits.models import Permit
from permits.proceeding import lock_permit_book


@journaled
def merge_plant(
    actor: User,
    plant: Plant,
    on: date,
    *,
    into: Plant,
    authority: str,
    functions: int | None = None,
    levers: int | None = None,
    later_permits: str = "",
) -> Permit:
    """`into` takes over all the plant's crossings, which stay under permit. The figures are those it then has.

    `later_permits` is one of `LaterPermits`. It is needed if `into` has a later permit that leaves them out.
    """
    book = _begin(actor, on, to="merge a plant into another")
    authority = _required(authority)
    plant = book.own(plant)
    into = book.own(into)
    ours = book.needed(plant, on, field="on")
    new = book.merge(plant, into, on, authority, field="into", later_permits=later_permits)
    permit = _finish(book, new, new.crossings, authority, functions, levers)
    until = " until the tower’s next permit, which leaves them out" if later_permits == LaterPermits.GAVE_IT_UP else ""
    detail = f"{authority}\nIts crossings stay under permit, now {str(permit).lower()}. No train need stop{until}."
    announce(
        "merge_plant", actor, on, permit, f"takes over {plant.in_words}", detail=detail, about=subjects_of(ours.permit)
    )
    return permit


@journaled
def drop_crossings(
    actor: User,
    plant: Plant,
    on: date,
    *,
    crossings: Sequence[Crossing],
    authority: str,
    functions: int | None = None,
    levers: int | None = None,
) -> Permit:
    """From `on`, the plant no longer protects these crossings, and goes on protecting its others."""
    book = _begin(actor, on, to="record that a plant dropped a crossing")
    authority = _required(authority)
    old = book.needed(book.own(plant), on, field="on")
    if not crossings or not set(crossings) <= set(old.crossings):
        protected = listed(map(str, old.crossings))
        raise Refusal(f"Choose among those that it protected on that day: {protected}.", field="crossings")
    kept = [each for each in old.crossings if each not in crossings]
    if not kept:
        raise Refusal("That would leave it no crossing. Retire the plant instead.", field="crossings")
    for later in book.lines[plant.pk]:
        if later.permit.issued_on > on and later.permit.change and set(later.crossings) & set(crossings):
            raise Refusal(f"The book has a later change that kept it: {later}. Take that back first.", field="on")
    dropped = listed(map(str, crossings))
    new = book.carry_on(old, on, kept, f"{plant} no longer protects {full_stop(dropped)}")
    permit = _finish(book, new, old.crossings, authority, functions, levers)
    detail = f"{authority}\nFrom that day every train must stop before crossing at {full_stop(dropped)}"
    announce("drop_crossings", actor, on, old.permit, f"no longer protects {dropped}", detail=detail, about=[permit])
    return permit


@journaled
def record_change(
    actor: User,
    plant: Plant,
    on: date,
    *,
    change: str,
    authority: str,
    functions: int | None = None,
    levers: int | None = None,
) -> Permit:
    """From `on`, the plant protects the same crossings with other works. The figures are those it then has."""
    book = _begin(actor, on, to="record a change to a plant")
    old = book.needed(book.own(plant), on, field="on")
    new = book.carry_on(old, on, old.crossings, require_text(change, "Say what is changed.", field="change"))
    permit = _finish(book, new, old.crossings, _required(authority), functions, levers)
    detail = f"{authority}\nIt stays under permit, now {str(permit).lower()}. No train need stop."
    announce("record_change", actor, on, old.permit, "changed, with approval", detail=detail, about=[permit])
    return permit


def _begin(actor: User, on: date, *, to: str) -> PermitBook:
    require(actor, Role.CLERK, to=to)
    lock_permit_book()
    check_date(on, earliest=[])
    return PermitBook()


def _required(authority: str) -> str:
    return require_text(authority, "Name the order or paper that this rests on.", field="authority")


def _finish(
    book: PermitBook, new: Entry, concerned: list[Crossing], authority: str, functions: int | None, levers: int | None
) -> Permit:
    if case := open_case_at(concerned):
        raise Refusal(f"{case} is open for these crossings. Finish, withdraw or close it first.")
    book.check(new, field="on")
    if new.is_new:
        new.permit.number = 1  # Until it is given its own.
        new.permit.source = authority
        new.permit.functions = functions
        new.permit.levers = levers
        check_fields(new.permit)
    book.save()
    return new.permit
