"""Draws whistle codes as SVG."""

from interlocking.drawings.svg import INK, canvas, draw, markup
from interlocking.whistles import LONG, code_in_words

HEIGHT = 9
LONG_BLAST = 30
GAP = 6


def draw_code(code: str) -> str:
    """A bar for each long blast, and a dot for each short one."""
    widths = [LONG_BLAST if blast == LONG else HEIGHT for blast in code]
    whole = sum(widths) + GAP * (len(widths) - 1)
    picture = canvas(0, 0, whole, HEIGHT, width=whole, height=HEIGHT, role="img", aria_label=code_in_words(code))
    for index, width in enumerate(widths):
        draw(picture, "rect", x=sum(widths[:index]) + GAP * index, width=width, height=HEIGHT, rx=HEIGHT / 2, fill=INK)
    return markup(picture)
