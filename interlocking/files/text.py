"""Bytes to text, and cells to tidy text."""

import codecs
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from interlocking.accents import unaccented
from interlocking.files import UnreadableError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = {"cp1252": "Windows", "mac_roman": "Mac"}
# Joiners stay inside emoji and the scripts that need them.
INVISIBLE = re.compile(
    r"[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff\ufffe\uffff\ud800-\udfff]|(?<![^\0-\x7f])[\u200c\u200d]"
)
CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f]")
NEVER_IN_TEXT = re.compile("[\x01-\x08\x0e-\x19\x1b-\x1f]")

# What a wrong code page does not give: an accent inside a word, or a dash or quotation mark where one belongs.
NATURAL = re.compile(
    r"(?<=[A-Za-z])[à-öø-ü](?![A-Z])|(?<![a-z])[À-ÖØ-Ü](?=[a-z]{2})|(?<=\s)[–—×](?=\s)|(?<=[.\d])[–—½¼¾°]"
    r"|(?<=\w)[–—](?=[A-Z])|(?<=\w)’(?=s\b)|“[^”\n]*”|\u00a0"
)


@dataclass(frozen=True)
class Text:
    text: str
    note: str = ""  # Said to the user wherever the encoding had to be guessed.


def decode(content: bytes, *, keep_nuls: bool = False) -> Text:
    """A caller that keeps NUL characters must report them itself."""
    if _is_binary(content):
        raise UnreadableError("The file is neither text nor a workbook.")
    encoding = _marked(content)
    note = ""
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise UnreadableError("The file is damaged or unfinished. Save it again.") from None
        mended = content.decode(errors="replace")
        if len(re.findall("[^\0-\x7f\ufffd]", mended)) >= mended.count("\ufffd"):
            number = content[: error.start].count(b"\n") + 1
            raise UnreadableError(
                f"Line {number} has a character that is not UTF-8, as the rest is. Retype it."
            ) from None
        readings = {name: content.decode(page, errors="replace") for page, name in CODE_PAGES.items()}
        name = max(readings, key=lambda name: len(NATURAL.findall(readings[name])) - readings[name].count("\ufffd"))
        text = readings[name]
        line = re.search(r"[^\r\n]{0,20}[^\x00-\x7f][^\r\n]{0,20}", text)
        note = (
            f"The file is not UTF-8, so it was read in the Western {name} code page. "
            f"If “{tidy(line[0]) if line else ''}” looks wrong, save it as UTF-8."
        )
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    text = re.sub(r"\r+\n?", "\n", text)
    if not keep_nuls:
        refuse_nuls(text)
    return Text(text, note)


def refuse_nuls(text: str) -> None:
    if "\0" in text:
        number = text.count("\n", 0, text.index("\0")) + 1
        raise UnreadableError(f"Line {number} has a NUL character, so the file may be damaged. Check it and retype it.")


def _is_binary(content: bytes) -> bool:
    """Text may have a stray NUL. A picture or a program has them among other control characters."""
    start = content[:4096].decode(_marked(content), errors="replace")
    if "%PDF" in start.partition("\n")[0]:
        return True
    return "\0" in start and len(NEVER_IN_TEXT.findall(start)) > 2


def _marked(content: bytes) -> str:
    if marked := next((encoding for mark, encoding in MARKS.items() if content.startswith(mark)), None):
        return marked
    start = content[:200]
    for encoding, zeros in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if zeros.count(0) > len(zeros) * 0.6:
            return encoding
    return "utf-8"


def tidy(cell: object) -> str:
    """One line, with single plain spaces and nothing invisible. A workbook's 3.0 is 3."""
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    text = str(cell)
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", CONTROLS.sub(" ", INVISIBLE.sub("", text)))
    return " ".join(text.split())


def fold(text: str) -> str:
    """The same for every way of capitalising, accenting, spacing and punctuating a name, a heading or a choice."""
    return "".join(re.findall(r"[^\W_]+", unaccented(text).casefold()))


def plain_figure(text: str) -> str:
    """A cell that holds just a number, without the 67.0 or 6.7E+01 that a program may have made of it."""
    text = unicodedata.normalize("NFKC", text) if text.isdecimal() else text
    if re.fullmatch(r"-?\d{1,15}(\.0+|\.\d{1,17}[Ee][-+]?\d\d?|[Ee][-+]\d\d)", text, re.ASCII):
        return f"{Decimal(text).normalize():f}"
    return text
