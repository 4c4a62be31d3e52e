"""The five shapes of standing, as the stylesheet has them beside words."""

from xml.etree.ElementTree import Element

from interlocking.drawings.svg import draw

OUTLINES = {
    "clear": "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "stop": "m-4.5-4.5h9v9h-9z",
    "caution": "m0-5.3l5.4 9.8h-10.8z",
    "waiting": "m0-5.6l5.6 5.6-5.6 5.6-5.6-5.6z",
    "plain": "m-4.5-1.4h9v2.8h-9z",
}
PITCH = 12  # From one shape to the next.


def shape(parent: Element, tone: str, x: float, y: float, **attributes: object) -> Element:
    return draw(parent, "path", d=f"M{x:.1f} {y:.1f}{OUTLINES[tone]}", class_=f"shape {tone}", **attributes)
