"""Runs Typst. As a program, it takes a template's path, and JSON on standard input, and writes the PDF.

A paper is PDF/A, which refuses a character that it has no font for. So none can go out with a box in it.
"""

import json
import sys
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

SAMPLE_PAGE = b'#set text(font: "Libertinus Serif")\n#sys.inputs.data'
JOINERS = "\u200c\u200d"


def compile_pdf(source: str, data: str) -> bytes:
    """In the built-in fonts, or else with the machine's too. What no font has is written by its code, as [U+4FE1]."""
    import typst  # Large, and few requests need it.

    built_in = typst.Fonts(include_system_fonts=False)
    with suppress(typst.TypstError):
        return _compile(source, data, built_in)
    values = json.loads(data)
    with suppress(typst.TypstError):
        return _compile_printable(source, values, typst.Fonts())
    # One of the machine's fonts has the character, but may not be embedded in the style that the paper asks for.
    return _compile_printable(source, values, built_in)


def compile_plain_pdf(source: str, data: str) -> bytes:
    """For a paper that will take in others' pages, and so must not claim to be PDF/A."""
    import typst

    fonts = typst.Fonts()
    return typst.compile(source, sys_inputs={"data": _printable(json.loads(data), fonts)}, font_paths=fonts)


def _compile(source: Any, data: str, fonts: Any) -> bytes:
    import typst

    return typst.compile(source, sys_inputs={"data": data}, font_paths=fonts, pdf_standards="a-2b")


def _compile_printable(source: str, values: Any, fonts: Any) -> bytes:
    return _compile(source, _printable(values, fonts), fonts)


def _printable(values: Any, fonts: Any) -> str:
    letters = {letter for text in _texts(values) for letter in _letters(text)}
    unprintable = set(_unprintable(sorted(letters), fonts))

    def printable(text: str) -> str:
        return "".join(_stand_in(letter) if letter in unprintable else letter for letter in _letters(text))

    return json.dumps(_with_texts(values, printable), ensure_ascii=False)


def _letters(text: str) -> list[str]:
    """Each character with the accents and joiners that follow it, since one font must have them all."""
    letters: list[str] = []
    for character in text:
        if letters and (character in JOINERS or unicodedata.category(character).startswith("M")):
            letters[-1] += character
        else:
            letters.append(character)
    return letters


def _unprintable(letters: list[str], fonts: Any) -> list[str]:
    """Typst names only the first that it lacks, so they are found by halves."""
    import typst

    with suppress(typst.TypstError):
        _compile(SAMPLE_PAGE, " ".join(letters), fonts)
        return []
    if len(letters) <= 1:
        return letters
    middle = len(letters) // 2
    return _unprintable(letters[:middle], fonts) + _unprintable(letters[middle:], fonts)


def _stand_in(letter: str) -> str:
    return "".join(map(_code, letter))


def _code(character: str) -> str:
    if unicodedata.category(character) == "Cc":
        return " "
    return character if character.isascii() else f"[U+{ord(character):04X}]"


def _texts(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)


def _with_texts(value: Any, change: Callable[[str], str]) -> Any:
    if isinstance(value, str):
        return change(value)
    if isinstance(value, list):
        return [_with_texts(item, change) for item in value]
    if isinstance(value, dict):
        return {key: _with_texts(item, change) for key, item in value.items()}
    return value


if __name__ == "__main__":
    make = compile_plain_pdf if sys.argv[2:] == ["--plain"] else compile_pdf
    sys.stdout.buffer.write(make(sys.argv[1], sys.stdin.buffer.read().decode()))
