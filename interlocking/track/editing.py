"""Changes to a plan's tables, as the editor makes them. Levers are numbered, and dropped, as fittings come and go."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count

from interlocking.plans.building import build_plan, layout_so_far, without_the_locking
from interlocking.plans.cells import read_cell
from interlocking.plans.columns import APPROACHES, FITTING_KINDS, FITTINGS, LEVERS, LOCKING, ROUTES, TABLES, TRACKS
from interlocking.plans.plan import Plan
from interlocking.plans.tables import Cells, PlanError, Problem, Tables
from interlocking.plans.terms import parse_terms, show_terms
from interlocking.track.checking import LEVERS_FOR, TAKEN_BY
from interlocking.track.design import NO_TRACK, design_locking
from interlocking.track.parts import POINTS, STOP_SIGNALS
from interlocking.track.runs import runs
from interlocking.wording import quoted


class Drawing:
    """A mistake is kept, to be marked and mended. Only what cannot be done at all raises PlanError."""

    def __init__(self, tables: Tables | None = None) -> None:
        data = tables.data() if tables else {}
        self.rows: dict[str, list[Cells]] = {key: [dict(row) for row in data.get(key, ())] for key in TABLES}

    @property
    def tables(self) -> Tables:
        return Tables.of(self.rows)

    def row(self, table: str, number: int) -> Cells:
        if not 1 <= number <= len(self.rows.get(table, ())):
            raise PlanError(Problem("That is no longer in the plan."))
        return self.rows[table][number - 1]

    def _track(self, name: str) -> Cells:
        return next((row for row in self.rows[TRACKS.key] if row.get("name", "").casefold() == name.casefold()), {})

    def find(self, table: str, **cells: str) -> int | None:
        """The number of the first row that has all these cells. A blank one matches only a blank."""
        for number, row in enumerate(self.rows[table], 1):
            if all(row.get(key, "") == text for key, text in cells.items()):
                return number
        return None

    def add_row(self, table: str, **cells: object) -> int:
        """Gives its number."""
        self.rows[table].append({key: str(text) for key, text in cells.items() if text not in (None, "")})
        return len(self.rows[table])

    def add_track(self, name: str, **cells: object) -> int:
        self._check_name(name, {})
        return self.add_row(TRACKS.key, name=name, **cells)

    def add_fitting(self, track: str, at_ft: object, kind: str, *, locked: bool = False, **more: object) -> int:
        """It gets a lever of its own unless it is given one, and with `locked` a lock lever too."""
        cells = {key: value for key, value in more.items() if kind in TAKEN_BY.get(key, ())}
        railroad = self._track(track).get("railroad")
        if kind in TAKEN_BY["lever"] and not cells.get("lever"):
            cells["lever"] = self._new_lever(kind, railroad)
        if kind in POINTS and locked and not cells.get("lock"):
            cells["lock"] = self._new_lever("lock", railroad)
        number = self.add_row(FITTINGS.key, track=track, at_ft=at_ft, kind=kind, **cells)
        self._give_distants_their_homes()
        return number

    def connect(self, name: str, length_ft: object, *ends: Cells, locked: bool = False) -> int:
        """A crossover or a wye: a short track with a switch at each end, both on one lever."""
        taken = {row.get("name", "").casefold() for row in self.rows[TRACKS.key]}
        name = name or next(f"Connection {number}" for number in count(1) if f"connection {number}" not in taken)
        railroad = self._track(ends[0].get("track", "")).get("railroad")
        number = self.add_track(name, length_ft=length_ft, railroad=railroad, **{"class": "secondary"})
        lever = self._new_lever("switch", railroad)
        lock = self._new_lever("lock", railroad) if locked else None
        for end, meets_ft in zip(ends, (0, length_ft), strict=True):
            joining = {"faces": end.get("faces"), "meets": name, "meets_ft": meets_ft, "lever": lever, "lock": lock}
            self.add_row(FITTINGS.key, track=end.get("track"), at_ft=end.get("at_ft"), kind="switch", **joining)
        return number

    def _new_lever(self, kind: str, railroad: str | None) -> str:
        used = {row.get("number") for row in self.rows[LEVERS.key]}
        number = next(str(each) for each in count(1) if str(each) not in used)
        self.add_row(LEVERS.key, number=number, kind=kind, railroad=railroad)
        return number

    def _give_distants_their_homes(self) -> None:
        """The next home signal ahead, once there is one."""
        homeless = {row.get("number"): row for row in self.rows[LEVERS.key] if row.get("kind") == "distant"}
        homeless = {number: row for number, row in homeless.items() if not row.get("home")}
        if not homeless:
            return
        layout = layout_so_far(self.tables)
        for distant in layout.of_kind("distant"):
            ahead = (run.legs[-1].stop_signal for run in runs(layout, layout.past(distant)))
            if str(distant.lever) in homeless and (home := next(filter(None, ahead), None)):
                homeless[str(distant.lever)]["home"] = str(home.lever)

    def change(self, table: str, number: int, cells: Cells) -> None:
        """A cell that is not given stays, and one given blank is cleared. What names the row follows it."""
        row = self.row(table, number)
        old = dict(row)
        worked = self._worked()
        new = {key: text for key, text in {**row, **cells}.items() if text}
        if table == TRACKS.key:
            self._check_name(new.get("name", ""), row)
        if table == FITTINGS.key:
            self._carry_levers_over(old, new)
            worked = self._worked()
            if new.get("kind") != old.get("kind") and new.get("kind") in FITTING_KINDS:
                self._follow_the_kind(row, new)
        if table == LEVERS.key and new.get("number") != old.get("number"):
            self._renumber(old.get("number", ""), new.get("number", ""))
        row.clear()
        row.update(new)
        if table == TRACKS.key:
            self._follow_the_track(old, new)
        if table == FITTINGS.key:
            self._make_levers_for(row)
            self._drop_levers(worked - self._worked())
            if new.get("kind") != old.get("kind"):
                self._give_distants_their_homes()

    def _check_name(self, name: str, track: Cells) -> None:
        """Fittings know their track by its name alone."""
        if not name:
            raise PlanError(Problem("A track needs a name."))
        if any(row is not track and row.get("name", "").casefold() == name.casefold() for row in self.rows[TRACKS.key]):
            raise PlanError(Problem(f"Another track is called {quoted(name)}."))

    def _carry_levers_over(self, old: Cells, new: Cells) -> None:
        """A free number for a lever that works only this fitting renumbers that lever, with its locking."""
        known = {row.get("number") for row in self.rows[LEVERS.key]}
        worked = [row.get(key) for row in self.rows[FITTINGS.key] for key in ("lever", "lock")]
        for key in ("lever", "lock"):
            if key in old and _lever(new.get(key, "")) and new[key] not in known and worked.count(old[key]) == 1:
                self._renumber(old[key], new[key])

    def _follow_the_kind(self, fitting: Cells, new: Cells) -> None:
        """What the new kind does not take is cleared, and its lever becomes one that can work it.

        `fitting` is the row as it still stands. A lever that also works something else is left to that.
        """
        kind = new["kind"]
        for key in [key for key in new if kind not in TAKEN_BY.get(key, (kind,))]:
            del new[key]
        if kind not in LEVERS_FOR:
            return
        number = new.get("lever")
        lever = next((row for row in self.rows[LEVERS.key] if number and row.get("number") == number), None)
        is_shared = any(row is not fitting and row.get("lever") == number for row in self.rows[FITTINGS.key])
        is_newly_given = number is not None and number != fitting.get("lever")
        if lever and not is_shared:
            self._change_a_levers_kind(lever, kind)
        elif not is_newly_given and (lever is None or lever.get("kind") not in LEVERS_FOR[kind]):
            new["lever"] = self._new_lever(kind, self._track(new.get("track", "")).get("railroad"))

    def _change_a_levers_kind(self, lever: Cells, kind: str) -> None:
        if not (lever.get("kind") == "switch-and-lock" and kind in POINTS):
            lever["kind"] = kind
        if kind != "distant":
            lever.pop("home", None)
        if kind not in STOP_SIGNALS:
            for distant in self.rows[LEVERS.key]:
                if distant.get("home") == lever["number"]:
                    del distant["home"]

    def _follow_the_track(self, old: Cells, new: Cells) -> None:
        """Its fittings take its new name, and what joins its far end stays there."""
        for fitting in self.rows[FITTINGS.key]:
            for name_key, place_key in (("track", "at_ft"), ("meets", "meets_ft")):
                if name_key in fitting and fitting[name_key].casefold() == old.get("name", "").casefold():
                    fitting[name_key] = new["name"]
                    joins = fitting.get("kind") == "joint" or (fitting.get("kind"), name_key) == ("switch", "meets")
                    if joins and "length_ft" in new and _feet(fitting.get(place_key)) == _feet(old.get("length_ft")):
                        fitting[place_key] = new["length_ft"]

    def _make_levers_for(self, fitting: Cells) -> None:
        known = {row.get("number") for row in self.rows[LEVERS.key]}
        for key, kind in (("lever", fitting.get("kind")), ("lock", "lock")):
            if _lever(fitting.get(key, "")) and fitting[key] not in known and fitting.get("kind") in TAKEN_BY[key]:
                railroad = self._track(fitting.get("track", "")).get("railroad")
                self.add_row(LEVERS.key, number=fitting[key], kind=kind, railroad=railroad)

    def remove(self, table: str, number: int) -> None:
        """A track goes with its fittings, and a lever with the last thing that it worked."""
        row = self.row(table, number)
        worked = self._worked()
        if table == LEVERS.key and row.get("number") in worked:
            raise PlanError(Problem(f"Lever {row['number']} works something. Remove that, or give it another lever."))
        del self.rows[table][number - 1]
        if table == TRACKS.key:
            name = row.get("name", "").casefold()
            self.rows[FITTINGS.key] = [
                each
                for each in self.rows[FITTINGS.key]
                if not name or name not in (each.get("track", "").casefold(), each.get("meets", "").casefold())
            ]
        self._drop_levers({row.get("number", "")} if table == LEVERS.key else worked - self._worked())

    def _worked(self) -> set[str]:
        return {row[key] for row in self.rows[FITTINGS.key] for key in ("lever", "lock") if key in row}

    def _drop_levers(self, numbers: set[str]) -> None:
        if not numbers:
            return
        self.rows[LEVERS.key] = [row for row in self.rows[LEVERS.key] if row.get("number") not in numbers]
        dropped = set(map(_lever, numbers))
        self._rewrite(lambda lever: None if lever in dropped else lever)
        self.rows[LOCKING.key] = [row for row in self.rows[LOCKING.key] if "lever" in row and "locks" in row]
        self.rows[ROUTES.key] = [row for row in self.rows[ROUTES.key] if "signal" in row]
        self._give_distants_their_homes()

    def _renumber(self, old: str, new: str) -> None:
        """Everywhere. If another lever has the new number, the two change places."""
        first, second = _lever(old), _lever(new)
        if second is None:
            raise PlanError(Problem(read_cell(LEVERS.column("number"), new)[1][0]))
        self._rewrite(lambda lever: {first: second, second: first}.get(lever, lever))

    def _rewrite(self, becomes: Callable[[int], int | None]) -> None:
        for row, key, holds in self._cells_naming_levers():
            terms, mistakes = parse_terms(row[key])
            if not mistakes:
                kept = {new: stand for lever, stand in terms.items() if (new := becomes(lever))}
                row[key] = show_terms(kept) if holds == "terms" else " ".join(map(str, kept))
                if not kept:
                    del row[key]

    def _cells_naming_levers(self) -> Iterator[tuple[Cells, str, str]]:
        for key, rows in self.rows.items():
            for column in TABLES[key].columns:
                if column.holds in ("lever", "levers", "terms"):
                    yield from ((row, column.key, column.holds) for row in rows if column.key in row)

    def design(self) -> list[str]:
        """Gives the design's notes."""
        rows, notes = designed_rows(self.plan_to_design())
        self.take_locking(rows)
        return notes

    def plan_to_design(self) -> Plan:
        if not self.rows[TRACKS.key]:
            raise PlanError(Problem(NO_TRACK))
        return build_plan(without_the_locking(self.tables))

    def take_locking(self, rows: list[Cells]) -> None:
        """The typed routes and approaches go, since the track now gives them."""
        self.rows[LOCKING.key] = rows
        self.rows[ROUTES.key] = []
        self.rows[APPROACHES.key] = []


def designed_rows(plan: Plan) -> tuple[list[Cells], list[str]]:
    """Its locking, and the design's notes."""
    design = design_locking(plan)
    return design.plan.tables().data()[LOCKING.key], design.notes


def _lever(text: str) -> int | None:
    lever: int | None = read_cell(LEVERS.column("number"), text)[0]
    return lever


def _feet(text: str | None) -> Fraction | None:
    distance: Fraction | None = read_cell(FITTINGS.column("at_ft"), text or "")[0]
    return distance
