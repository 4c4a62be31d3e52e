"""A schematic of the crossing: each approach with its derail and signals, and failed distances marked."""

from collections.abc import Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from interlocking.drawings.levers import GREEN, RED
from interlocking.drawings.svg import FAILED, FAINT, INK, PAPER, canvas, draw, markup
from interlocking.findings import Finding, Result
from interlocking.plans.columns import APPROACHES
from interlocking.plans.plan import Plan, Values
from interlocking.wording import quoted

MOST_APPROACHES = 24
GAP = 300  # Between upright tracks, which need room for words on both sides.
ROW = 170  # Between level ones.
NEAR = 170  # The farthest derail or home signal, which sets the scale.
FAR = 290  # Where the distants stand, beyond a break in the scale.
NAMES = {
    "derail_ft": "Derail",
    "home_ft": "Home",
    "distant_ft": "Distant",
    "detector_bar_ft": "Bar",
    "backup_derail_ft": "Back-up derail",
}


@dataclass(frozen=True)
class Arm:
    """One side of a track. Places on it go by `out` from the crossing, and `side` to the engineman's right."""

    x: float
    y: float
    dx: int
    dy: int

    def at(self, out: float, side: float = 0) -> tuple[float, float]:
        return self.x + self.dx * out + self.dy * side, self.y + self.dy * out - self.dx * side

    def path(self, *places: tuple[float, float]) -> str:
        return "M" + "L".join("{:.1f} {:.1f}".format(*self.at(*place)) for place in places)


def draw_crossing(plan: Plan, findings: Iterable[Finding]) -> str:
    """The first railroad runs across the page and the others up it. A railroad's approaches pair off into tracks."""
    approaches = plan.approaches[:MOST_APPROACHES]
    by_railroad: dict[str, list[Values]] = {}
    for approach in approaches:
        by_railroad.setdefault(approach.get("railroad", ""), []).append(approach)
    paired = [[own[at : at + 2] for at in range(0, len(own), 2)] for own in by_railroad.values()]
    level = paired[0]
    upright = [track for tracks in paired[1:] for track in tracks]
    if not upright:
        level, upright = level[:1], level[1:]
    half_width = GAP * max(len(upright) - 1, 0) / 2
    half_height = ROW * (len(level) - 1) / 2
    reach = max(float(each.get("derail_ft", 0) + each.get("home_ft", 0)) for each in approaches)
    scale = NEAR / max(reach, *(float(each.get("backup_derail_ft", 0)) for each in approaches), 1)
    wide = half_width + FAR + 110
    high = half_height + FAR + 60
    picture = canvas(-wide, -high, 2 * wide, 2 * high, role="img", font_size=13, fill=INK, class_="schematic")
    draw(picture, "title", "Schematic of the crossing. The findings give the same figures.")
    failed = {(each.subject, each.check.key) for each in findings if each.result == Result.FAIL}
    tracks = [(each, Arm(-half_width, index * ROW - half_height, -1, 0)) for index, each in enumerate(level)]
    tracks += [(each, Arm(index * GAP - half_width, half_height, 0, 1)) for index, each in enumerate(upright)]
    for track, near in tracks:
        far = Arm(-near.x, near.y, 1, 0) if near.dx else Arm(near.x, -near.y, 0, -1)
        for approach, arm, beyond in zip([*track, {}], (near, far), (far, near), strict=False):
            thickness = 2 if (approach or track[0])["track"] == "secondary" else 3.5
            middle = -abs(near.x if near.dx else near.y)
            draw(picture, "path", d=arm.path((middle, 0), (FAR + 30, 0)), stroke=INK, stroke_width=thickness)
            if approach:
                keys = {key for name, key in failed if name == approach["name"]}
                _Approach(draw(picture, "g"), approach, arm, keys).draw(scale, beyond)
    return markup(picture)


@dataclass
class _Approach:
    group: Element
    values: Values
    arm: Arm
    failed: set[str]

    def draw(self, scale: float, beyond: Arm) -> None:
        values = self.values
        arm = self.arm
        x, y = arm.at(FAR + 48) if arm.dy else arm.at(FAR + 100, -62)
        anchor = "middle" if arm.dy else "start" if arm.dx < 0 else "end"
        draw(self.group, "text", quoted(values["name"], 34)[1:-1], x=x, y=y + 4, text_anchor=anchor, font_weight=700)
        self._line(arm.path((FAR + 24, -6), (FAR + 12, 0), (FAR + 24, 6)))
        derail = float(values.get("derail_ft", 0)) * scale
        if "derail_ft" in values:
            self._derail("derail_ft", arm, derail, -1)
        if "detector_bar_ft" in values and "derail_ft" in values:
            length = min(max(float(values["detector_bar_ft"]) * scale, 4), 40)
            self._line(arm.path((derail, -6), (derail + length, -6)), "detector_bar_ft")
            self._label("detector_bar_ft", arm, derail, -24, line=1)
        if "home_ft" in values:
            self._signal("home_ft", derail + float(values["home_ft"]) * scale if derail else NEAR, RED)
        if "distant_ft" in values:
            draw(self.group, "path", d=arm.path((FAR - 62, 0), (FAR - 56, 0)), stroke=PAPER, stroke_width=8)
            for out in (FAR - 62, FAR - 56):
                self._line(arm.path((out - 3, -7), (out + 3, 7)))
            self._signal("distant_ft", FAR, GREEN)
        if "backup_derail_ft" in values:  # It catches a train that backs toward the crossing from the far side.
            self._derail("backup_derail_ft", beyond, float(values["backup_derail_ft"]) * scale, 1)

    def _line(self, path: str, key: str = "") -> None:
        draw(self.group, "path", d=path, stroke=FAILED if key in self.failed else INK, stroke_width=2, fill="none")

    def _derail(self, key: str, arm: Arm, out: float, side: int) -> None:
        self._line(arm.path((out, 0), (out - 16, 14 * side)), key)
        self._ring(key, arm, out - 5, 5 * side)
        self._label(
            key, arm, out if side < 0 or arm.dy else max(out, 75), 24 * side, line=0 if side < 0 or arm.dy else 2
        )

    def _signal(self, key: str, out: float, colour: str) -> None:
        arm = self.arm
        self._line(arm.path((out + 22, 12), (out, 12)))
        notch = [(out + 3.5, 25)] if key == "distant_ft" else []
        blade = arm.path((out, 12), (out, 30), *notch, (out + 7, 30), (out + 7, 12)) + "Z"
        draw(self.group, "path", d=blade, fill=colour)
        self._ring(key, arm, out + 8, 19)
        self._label(key, arm, out, 42)

    def _ring(self, key: str, arm: Arm, out: float, side: float) -> None:
        if key in self.failed:
            x, y = arm.at(out, side)
            draw(self.group, "circle", cx=x, cy=y, r=19, fill="none", stroke=FAILED, stroke_dasharray="4 2")

    def _label(self, key: str, arm: Arm, out: float, side: float, line: int = 0) -> None:
        x, y = arm.at(max(out, 62 if arm.dx else 20), side)  # Clear of the track that crosses.
        away = arm.dy * side if arm.dy else -arm.dx * side
        anchor = "middle" if arm.dx else "start" if away > 0 else "end"
        y += 4 + (16 * line * arm.dy if arm.dy else (8 + 16 * line) * (1 if away > 0 else -1))
        words = f"{NAMES[key]} {APPROACHES.column(key).words(self.values[key])}"
        look = {"fill": FAILED, "font_weight": 700} if key in self.failed else {"fill": FAINT}
        draw(self.group, "text", f"✕ {words}" if key in self.failed else words, x=x, y=y, text_anchor=anchor, **look)
