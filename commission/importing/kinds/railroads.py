"""The importer of railroads."""

import re
from collections.abc import Sequence
from typing import Any

from commission.importing.columns import Column, names
from commission.importing.kinds.kind import Kind, given
from commission.importing.table import Row
from crossings.acts.railroads import add_railroads, correct_railroad
from crossings.models import Railroad
from crossings.roster import CORPORATE_WORDS, Roster, spelling_key
from interlocking.accents import unaccented
from office.refusals import Refusal


class Railroads(Kind):
    title = "Railroads"

    def columns(self) -> list[Column]:
        return [
            Column("name", "Name", also="Railroad|Railway|Company|Name of railroad|Road", required=True),
            Column("code", "Code", str.upper, "Initials"),
            Column("abbreviation", "Abbreviation", also="Abbr|Printed"),
            Column("aliases", "Aliases", names, "Alias|Other names"),
            Column("successor", "Successor", also="Taken over by"),
            Column("succeeded_on", "Taken over on", self.read.day),
        ]

    def prepare(self, rows: Sequence[Row]) -> None:
        self.in_the_file = {
            spelling_key(text) for row in rows for text in given(row, "name", "code", "abbreviation").values()
        }

    def understand(self, row: Row) -> None:
        """Without a code, a railroad gets its initials."""
        values = row.values
        known = {road for text in given(row, "code", "name").values() if (road := self.roster.find(text))}
        if len(known) > 1:
            raise Refusal(f"The code and the name are of two railroads: the {' and the '.join(map(str, known))}.")
        successor = values.get("successor")
        if successor and not self.roster.find(successor) and spelling_key(successor) not in self.in_the_file:
            raise Refusal(f"No railroad here or in the register goes by “{successor}”.", field="successor")
        if bool(successor) != bool(values.get("succeeded_on")):
            raise Refusal("Give both the successor and the date it took over, or neither.", field="successor")
        if known:
            railroad = known.pop()
            self._compare(row, railroad)
        else:
            words = re.findall(r"[^\W_]+", CORPORATE_WORDS.sub("", unaccented(values["name"]).casefold()))
            code = values.get("code") or "".join(word[0] for word in words if word not in ("of", "the")).upper()
            railroad = Railroad(**{"code": code, "abbreviation": code, **given(row, "name", "abbreviation", "aliases")})
            railroad.source = self.source
            self.is_new(row, railroad)
            if successor:  # Once the railroads of this file are all in.
                self.corrections.append((row, lambda: self._correct(railroad, given(row, "successor", "succeeded_on"))))
        self.only_once(row, railroad.code)
        row.understood = {key: getattr(railroad, key) for key in ("code", "name", "abbreviation", "aliases")}
        row.understood |= {key: value for key, value in values.items() if value is not None}

    def _compare(self, row: Row, railroad: Railroad) -> None:
        values = row.values
        if self.roster.find(values["name"]) == railroad:
            values["name"] = railroad.name  # Named by one of its spellings, which renames nothing.
        elif self.roster.find(values.get("abbreviation") or "") != railroad:
            raise Refusal(
                f"{values['code']} is the {railroad}. Give another code; or, to rename it, its abbreviation too.",
                field="code",
            )
        if values.get("aliases"):
            values["aliases"] = list(dict.fromkeys([*railroad.aliases, *values["aliases"]]))
        if values.get("successor") and (successor := self.roster.find(values["successor"])):
            values["successor"] = successor.code
        old = {key: getattr(railroad, key) for key in ("code", "name", "abbreviation", "aliases", "succeeded_on")}
        old["successor"] = self.roster.railroads[railroad.successor_id].code if railroad.successor_id else None
        self.compare(row, old, lambda changed: self._correct(railroad, changed))

    def _correct(self, railroad: Railroad, changed: dict[str, Any]) -> None:
        if "successor" in changed:
            changed["successor"] = Roster.whole().find(changed["successor"])
        if railroad.pk and changed.get("successor", True):  # In a preview, what is new is not there yet.
            correct_railroad(self.actor, railroad, reason=self.source, **changed)

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        add_railroads(self.actor, new, dry_run=dry_run)
