"""The base class of the importers."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any, ClassVar

from commission.importing.columns import Column, Readers
from commission.importing.places import Places
from commission.importing.table import Row
from crossings.models import Railroad
from crossings.roster import Roster
from interlocking.files.text import tidy
from office.calendar import today
from office.current import is_on
from office.models import User
from office.refusals import Refusal, Refusals

PASSED_OVER = "passed over"  # The status of a row that is no business of this office's. The preview leaves it out.


class Kind:
    """`understand` gives a row its status, and puts what it asks for in `new` or in `corrections`."""

    title: ClassVar[str]
    policy: ClassVar[str] = ""
    renamed: ClassVar[Mapping[str, str]] = {}  # A column's key, under the name that its act has for it.

    names_unused_columns: ClassVar[bool] = True

    @classmethod
    def is_offered(cls) -> bool:
        return not cls.policy or is_on(cls.policy)

    def __init__(self, actor: User, source: str, chosen: Mapping[str, int]) -> None:
        self.actor = actor
        self.source = f"Imported from {source}."[:300]
        self.chosen = chosen
        self.roster = Roster(today())
        self.read = Readers(self.roster)
        self.new: list[tuple[Row, Any]] = []
        self.corrections: list[tuple[Row, Callable[[], object]]] = []
        self._seen: dict[Hashable, int] = {}

    def columns(self) -> list[Column]:
        raise NotImplementedError

    def prepare(self, rows: Sequence[Row]) -> None:
        """Read at once what `understand` will ask about."""

    def understand(self, row: Row) -> None:
        raise NotImplementedError

    def notes(self, rows: Sequence[Row]) -> list[str]:
        """For the preview, once every row is understood."""
        return []

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        """Call the act on all that is new."""
        raise NotImplementedError

    @cached_property
    def places(self) -> Places:
        return Places(self.roster, self.chosen)

    def only_once(self, row: Row, identity: Hashable, what: str = "record") -> None:
        if (first := self._seen.setdefault(identity, row.number)) != row.number:
            raise Refusal(f"Row {first} is about the same {what}.")

    def first_to_ask(self, identity: Hashable) -> bool:
        """For what several rows may say, and must be done once."""
        is_first = identity not in self._seen
        self._seen.setdefault(identity, 0)
        return is_first

    def is_new(self, row: Row, new: object) -> None:
        row.status = "new"
        self.new.append((row, new))

    def compare(self, row: Row, old: Mapping[str, Any], correct: Callable[[dict[str, Any]], object]) -> None:
        """A column that the file lacks, or a cell left blank, changes nothing."""
        changed = {
            key: value
            for key, was in old.items()
            if (value := row.values.get(key)) is not None and value != was and _plain(value) != _plain(was)
        }
        row.status = "changed" if changed else "unchanged"
        row.changes = [f"{key}: {shown(value)} (was {shown(old[key]) or 'blank'})" for key, value in changed.items()]
        if changed:
            self.corrections.append((row, lambda: correct(changed)))


def _plain(value: Any) -> Any:
    """Line breaks and closing dots do not come through a table whole."""
    return tidy(value).rstrip(". …") if isinstance(value, str) else value


def as_json(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return list(map(as_json, value))
    if isinstance(value, Railroad):
        return value.code
    return value if value is None or isinstance(value, int | str) else str(value)


def shown(value: Any) -> str:
    value = as_json(value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "; ".join(value) if isinstance(value, list) else "" if value is None else str(value)


def given(row: Row, *keys: str) -> dict[str, Any]:
    return {key: row.values[key] for key in keys if row.values.get(key) is not None}


@contextmanager
def positions_of(positions: Sequence[int]) -> Iterator[None]:
    """Report an act's refusals by these positions, in place of its own."""
    try:
        yield
    except Refusal as refusal:
        each = refusal.by_position if isinstance(refusal, Refusals) else {0: refusal}
        raise Refusals({positions[at]: one for at, one in each.items()}) from None
