"""The tables of a plan and their columns. Readers, writers, the blank and the typing page all follow this."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from interlocking.files.text import fold
from interlocking.measures import show_measure
from interlocking.plans.terms import show_terms

SIGNALS = ("home", "dwarf")
KINDS = ("home", "distant", "dwarf", "derail", "switch", "lock", "switch-and-lock", "frog", "spare")
FITTING_KINDS = ("home", "dwarf", "distant", "derail", "switch", "diamond", "overpass", "joint")
MACHINES = ("mechanical", "electrical", "electro-mechanical", "pneumatic", "electro-pneumatic")
COLOURS = ("red", "yellow", "green", "white", "blue", "purple")
CONNECTIONS = ("pipe", "two-wires", "one-wire", "power")
YES_OR_NO = ("yes", "no")


@dataclass(frozen=True)
class Column:
    key: str
    label: str
    holds: Literal["text", "names", "choice", "count", "measure", "grade", "offset", "lever", "levers", "terms"]
    required: bool = False
    choices: tuple[str, ...] = ()
    unit: str = ""

    @property
    def heading(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def goes_by(self, heading: str) -> bool:
        return fold(heading) in self._folded_names

    @cached_property
    def _folded_names(self) -> tuple[str, ...]:
        return fold(self.key), fold(self.label), fold(self.heading)

    def text(self, value: Any) -> str:
        """As it is typed."""
        if value is None:
            return ""
        if self.holds == "terms":
            return show_terms(value)
        if self.holds in ("levers", "names"):
            return (" " if self.holds == "levers" else ", ").join(map(str, value))
        return show_measure(value).replace(",", "") if isinstance(value, Fraction) else str(value)

    def words(self, value: Any) -> str:
        """As it is read."""
        if self.unit and value is not None:
            return show_measure(Fraction(value), self.unit)
        return value.replace("two-", "two ").replace("one-", "one ") if self.choices and value else self.text(value)


@dataclass(frozen=True)
class Table:
    key: str
    title: str
    hint: str
    columns: tuple[Column, ...]

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def find(self, heading: str) -> Column | None:
        return next((column for column in self.columns if column.goes_by(heading)), None)


PLANT = Table(
    "plant",
    "Plant",
    "Whatever you leave out is reported as not stated.",
    (
        Column("name", "Name", "text"),
        Column("machine", "Machine", "choice", choices=MACHINES),
        Column("scale", "Scale", "count", unit="ft to the inch"),
        Column("measured_in_figures", "Distances in figures", "choice", choices=YES_OR_NO),
        Column("signals", "Style of signals", "choice", choices=("semaphore", "disc", "light")),
        Column("danger_light", "Danger light", "choice", choices=COLOURS),
        Column("caution_light", "Caution light", "choice", choices=COLOURS),
        Column("clear_light", "Clear light", "choice", choices=COLOURS),
        Column("home_worked_by", "Home signals worked by", "choice", choices=CONNECTIONS),
        Column("distant_worked_by", "Distant signals worked by", "choice", choices=CONNECTIONS),
        Column("points_worked_by", "Derails and switches worked by", "choice", choices=CONNECTIONS),
        Column("pipe_inches", "Bore of the pipe", "measure", unit="in"),
        Column("guard_rails", "Guard rails at every derail", "choice", choices=YES_OR_NO),
    ),
)
LEVERS = Table(
    "levers",
    "Levers",
    "A distant names its home signal’s lever. Functions are the things that a lever works. "
    "If that is blank, they are counted on the track, or else taken as one.",
    (
        Column("number", "Lever", "lever", required=True),
        Column("kind", "Kind", "choice", required=True, choices=KINDS),
        Column("railroad", "Railroad", "text"),
        Column("home", "Its home", "lever"),
        Column("functions", "Functions", "count"),
        Column("description", "Description", "text"),
    ),
)
LOCKING = Table(
    "locking",
    "Locking",
    "What a lever locks while it is reversed: 3 is lever 3 normal, (3) reversed, and 3 (3) whichever way it stands. "
    "For special locking, say when the row applies. A lever may have several rows.",
    (
        Column("lever", "Lever", "lever", required=True),
        Column("when", "When", "terms"),
        Column("locks", "Locks", "terms", required=True),
    ),
)
ROUTES = Table(
    "routes",
    "Routes",
    "Each route’s signal lever, how its points must stand, the track sections that it occupies (with commas between), "
    "and the levers to pull, in order.",
    (
        Column("name", "Route", "text", required=True),
        Column("signal", "Signal", "lever", required=True),
        Column("needs", "Needs", "terms"),
        Column("occupies", "Occupies", "names", required=True),
        Column("pull", "Pull", "levers"),
    ),
)
APPROACHES = Table(
    "approaches",
    "Approaches",
    "The derail is measured from the crossing, the home signal from the derail, and the distant from the home. "
    "A grade that falls toward the crossing is positive.",
    (
        Column("name", "Approach", "text", required=True),
        Column("railroad", "Railroad", "text"),
        Column("track", "Track", "choice", required=True, choices=("high-speed", "secondary")),
        Column("derail_ft", "Derail", "measure", unit="ft"),
        Column("home_ft", "Home signal", "measure", unit="ft"),
        Column("distant_ft", "Distant signal", "measure", unit="ft"),
        Column("detector_bar_ft", "Detector bar", "measure", unit="ft"),
        Column("falling_grade", "Falling grade", "grade", unit="%"),
        Column("double_track", "Double track", "choice", choices=YES_OR_NO),
        Column("backup_derail_ft", "Back-up derail", "measure", unit="ft"),
    ),
)
TRACKS = Table(
    "tracks",
    "Tracks",
    "Give the track, and the routes and distances are worked out from it. A place on a track is its distance from the "
    "track’s start. The offset only moves the track sideways in the picture.",
    (
        Column("name", "Track", "text", required=True),
        Column("length_ft", "Length", "measure", required=True, unit="ft"),
        Column("railroad", "Railroad", "text"),
        Column("class", "Class", "choice", choices=("high-speed", "secondary")),
        Column("waterway", "Waterway", "choice", choices=YES_OR_NO),
        Column("offset", "Offset", "offset"),
    ),
)
FITTINGS = Table(
    "fittings",
    "Fittings",
    "A signal, derail or switch faces the trains that it is for: up is toward greater distances. A switch turns onto "
    "the end of the track that it meets, a diamond crosses it, an overpass crosses above it, and a joint runs on "
    "into it.",
    (
        Column("track", "Track", "text", required=True),
        Column("at_ft", "At", "measure", required=True, unit="ft"),
        Column("kind", "Kind", "choice", required=True, choices=FITTING_KINDS),
        Column("faces", "Faces", "choice", choices=("up", "down")),
        Column("lever", "Lever", "lever"),
        Column("lock", "Lock", "lever"),
        Column("meets", "Meets", "text"),
        Column("meets_ft", "Meets at", "measure", unit="ft"),
        Column("detector_bar_ft", "Detector bar", "measure", unit="ft"),
        Column("falling_grade", "Falling grade", "grade", unit="%"),
    ),
)
# Nobody types this one. It is worked out from the track, for a rulebook to check.
PROTECTIONS = Table(
    "protections",
    "Protections",
    "",
    (
        Column("is_signalled", "Signalled from every side", "choice", choices=YES_OR_NO),
        Column("has_its_home_ahead", "Its own home signal follows it", "choice", choices=YES_OR_NO),
        Column("has_distant", "Has a distant signal", "choice", choices=YES_OR_NO),
        Column("has_derail", "Has a derail", "choice", choices=YES_OR_NO),
        Column("has_backup_derail", "Has a back-up derail", "choice", choices=YES_OR_NO),
        Column("spur_has_derail", "The track that joins has a derail", "choice", choices=YES_OR_NO),
        Column("has_facing_lock", "Facing points have a lock", "choice", choices=YES_OR_NO),
        Column("is_shielded", "Routes are shielded from the side", "choice", choices=YES_OR_NO),
    ),
)
OF_THE_TRACK = (TRACKS, FITTINGS)
LISTS = (LEVERS, LOCKING, ROUTES, APPROACHES, *OF_THE_TRACK)
TABLES = {table.key: table for table in (PLANT, *LISTS)}
