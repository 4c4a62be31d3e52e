"""Draws one lever of the frame, painted as Texas Rule 24 and Illinois article XXV say."""

from interlocking.drawings.svg import FAINT, INK, PAPER, canvas, draw, markup
from interlocking.plans.plan import Lever

BLACK = "#1d1c19"
BLUE = "#1f56b8"
RED = "#c4261d"
GREEN = "#1d7d43"
YELLOW = "#f0c419"
WHITE = PAPER
STEEL = "#c9c9c4"

# The upper half, then the lower. The rules name no colour for a derail, a dwarf or a spare: we paint a derail as
# the switch that it is and a dwarf as a home, and leave the rest white.
PAINT = {
    "switch": (BLACK, BLACK),
    "derail": (BLACK, BLACK),
    "lock": (BLUE, BLUE),
    "switch-and-lock": (BLACK, BLUE),
    "home": (RED, RED),
    "dwarf": (RED, RED),
    "distant": (GREEN, GREEN),
    "frog": (YELLOW, YELLOW),
}


def draw_lever(lever: Lever, *, is_reversed: bool) -> str:
    """As the signalman sees it: upright at the back of its slot, or pulled down toward him."""
    picture = canvas(0, 0, 44, 150, width=44, height=150, aria_hidden="true")
    draw(picture, "rect", x=0, y=96, width=44, height=54, fill="#d9d3c4")
    draw(picture, "rect", x=18, y=101, width=8, height=44, rx=3, fill=FAINT)
    top = 48 if is_reversed else 4
    upper, lower = PAINT.get(lever.kind, (WHITE, WHITE))
    outline = {"stroke": INK, "stroke_width": 0.75}
    draw(picture, "rect", x=19, y=top, width=6, height=24, rx=3, fill=STEEL, **outline)
    draw(picture, "rect", x=16, y=top + 22, width=12, height=39, fill=upper, **outline)
    draw(picture, "rect", x=16, y=top + 61, width=12, height=39, fill=lower, **outline)
    draw(picture, "rect", x=6, y=top + 32, width=32, height=20, rx=10, fill=PAPER, **outline)
    size = 13 if lever.number < 1000 else 8
    draw(picture, "text", str(lever.number), x=22, y=top + 46.5, text_anchor="middle", font_size=size, fill=INK)
    return markup(picture)
