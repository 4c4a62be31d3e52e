"""SVG built as a tree, so that whatever a user typed stays text."""

from xml.etree.ElementTree import Element, SubElement, tostring

INK = "#1d1c19"
FAINT = "#5a564d"
PAPER = "#ffffff"
FAILED = "#a4231c"


def canvas(left: float, top: float, width: float, height: float, /, **attributes: object) -> Element:
    box = " ".join(_text(each) for each in (left, top, width, height))
    return Element("svg", _attributes({"xmlns": "http://www.w3.org/2000/svg", "viewBox": box, **attributes}))


def draw(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    """`stroke_width` is written stroke-width, and `class_` class."""
    element = SubElement(parent, tag, _attributes(attributes))
    element.text = text
    return element


def markup(picture: Element) -> str:
    return tostring(picture, encoding="unicode")


def _attributes(attributes: dict[str, object]) -> dict[str, str]:
    return {name.rstrip("_").replace("_", "-"): _text(value) for name, value in attributes.items()}


def _text(value: object) -> str:
    return f"{round(value, 1):g}" if isinstance(value, float) else str(value)
