"""What a clerk has asked for. A page or the worker previews its `work`, and then carries it out."""

from dataclasses import dataclass
from typing import Any, ClassVar

from mistakes import acts
from mistakes.consequences import Work
from mistakes.models import LongRevision
from mistakes.obstacles import InTheWay, Obstacle
from office.docket import Facts
from office.models import DocketEntry, User


@dataclass(frozen=True)
class Proposal:
    act: ClassVar[str]
    record: Any  # Or the docket entry to take back.
    survivor: Any = None  # Of a merger.

    @property
    def as_kept(self) -> dict[str, Any]:
        """The fields of its `LongRevision`."""
        return {
            "act": self.act,
            "kind": self.record._meta.label,
            "record_id": self.record.pk,
            "survivor_id": self.survivor and self.survivor.pk,
        }

    def work(self) -> Work:
        raise NotImplementedError

    def carry_out(self, actor: User, reason: str, shown: Facts | None = None) -> DocketEntry:
        raise NotImplementedError


class Striking(Proposal):
    act = LongRevision.Act.STRIKE_OUT

    def work(self) -> Work:
        return acts.striking(self.record)

    def carry_out(self, actor: User, reason: str, shown: Facts | None = None) -> DocketEntry:
        return acts.strike_out(actor, self.record, reason=reason, shown=shown)


class TakingBack(Proposal):
    act = LongRevision.Act.TAKE_BACK

    def work(self) -> Work:
        return acts.taking_back(self.record)

    def carry_out(self, actor: User, reason: str, shown: Facts | None = None) -> DocketEntry:
        return acts.take_back(actor, self.record, reason=reason, shown=shown)


class Merging(Proposal):
    act = LongRevision.Act.MERGE

    def work(self) -> Work:
        return acts.merging(self.record, self._chosen_survivor())

    def carry_out(self, actor: User, reason: str, shown: Facts | None = None) -> DocketEntry:
        return acts.merge_entries(actor, self.record, survivor=self._chosen_survivor(), reason=reason, shown=shown)

    def _chosen_survivor(self) -> Any:
        if self.survivor is None:
            raise InTheWay(Obstacle("Choose the entry that is to stay."))
        return self.survivor


PROPOSALS: dict[str, type[Proposal]] = {each.act: each for each in (Striking, TakingBack, Merging)}
