"""Text without its accents, so that Cañón and Canon are one name. `office/matching.py` does the same in SQL."""

import re
import unicodedata

ACCENTS = "[\u0300-\u036f]"
# What Unicode does not take apart into a letter and an accent, and the marks that word processors put for plain ones.
PLAIN_FORMS = {
    **dict(zip("øØłŁđĐðÐħĦıŧŦ", "oOlLdDdDhHitT", strict=True)),
    **dict.fromkeys("‘’ʼ", "'"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‐–—", "-"),
    **{"ß": "ss", "ẞ": "SS", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "þ": "th", "Þ": "TH"},
}
TO_PLAIN_FORMS = str.maketrans(PLAIN_FORMS)


def unaccented(text: str) -> str:
    if text.isascii():
        return text
    bare = re.sub(ACCENTS, "", unicodedata.normalize("NFKD", text))
    return unicodedata.normalize("NFC", bare).translate(TO_PLAIN_FORMS)
