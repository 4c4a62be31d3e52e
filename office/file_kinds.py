"""Tells a PDF or a picture by its bytes, and whether it is whole and can be opened."""

import io
from dataclasses import dataclass
from pathlib import PurePosixPath

from PIL import JpegImagePlugin, PngImagePlugin, TiffImagePlugin

from interlocking.files import ZIP_SIGNATURE
from office.pdf_opening import Opening, try_opening
from office.refusals import Refusal


@dataclass(frozen=True)
class FileKind:
    name: str
    media_type: str
    endings: tuple[str, ...]


PDF = FileKind("PDF", "application/pdf", (".pdf",))
PNG = FileKind("PNG", "image/png", (".png",))
JPEG = FileKind("JPEG", "image/jpeg", (".jpg", ".jpeg", ".jpe", ".jfif"))
TIFF = FileKind("TIFF", "image/tiff", (".tif", ".tiff"))
HEIC = FileKind("HEIC", "image/heic", (".heic", ".heif"))
WEBP = FileKind("WebP", "image/webp", (".webp",))
PICTURES = (PNG, JPEG, TIFF, HEIC, WEBP)
PAPERS = (PDF, *PICTURES)

MOST_PIXELS_TO_DECODE = 200_000_000
PDF_HEADER = b"%PDF-"
HEIC_BRANDS = {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx"}
MOST_BYTES_BEFORE_THE_HEADER = 1024  # PDF readers look no further.


def names_of(kinds: tuple[FileKind, ...]) -> str:
    return f"{', '.join(kind.name for kind in kinds[:-1])} or {kinds[-1].name}"


def identify(name: str, content: bytes, allowed: tuple[FileKind, ...]) -> FileKind:
    if not content:
        raise Refusal(f"“{name}” is empty. Save it again and choose the new file.")
    kind = _by_content(content)
    ending = PurePosixPath(name).suffix.lower()
    labelled = next((known for known in PAPERS if ending in known.endings), None)
    if kind is None and labelled:
        raise Refusal(f"“{name}” is named as a {labelled.name} but is not one. Send a real {names_of(allowed)}.")
    if kind is None or kind not in allowed:
        raise Refusal(f"“{name}” is not a {names_of(allowed)}. Save or scan it as one of those.")
    if labelled and labelled != kind and not _was_converted(labelled, kind):
        raise Refusal(
            f"“{name}” is named as a {labelled.name} but holds a {kind.name}. "
            f"Rename it to end in {kind.endings[0]}, or check that it is the right file."
        )
    opening = _opening(kind, content)
    if opening == Opening.FAILS:
        raise Refusal(f"“{name}” is a damaged or unfinished {kind.name}. Save or scan it again.")
    if opening == Opening.LOCKED:
        raise Refusal(f"“{name}” needs a password to open. Save a copy without one, and send that.")
    return kind


def _was_converted(labelled: FileKind, kind: FileKind) -> bool:
    """Phones and the programs that share their photographs change the format and keep the name."""
    return PDF not in (labelled, kind) and bool({HEIC, WEBP} & {labelled, kind})


def _opening(kind: FileKind, content: bytes) -> Opening:
    if not _is_whole(kind, content):
        return Opening.FAILS
    if kind == PDF and (b"/Encrypt" in content or not _begins_as_a_pdf(content)):
        return try_opening(content)
    return Opening.OPENS


def _begins_as_a_pdf(content: bytes) -> bool:
    return content[:MOST_BYTES_BEFORE_THE_HEADER].lstrip(b"\xef\xbb\xbf\0 \t\r\n").startswith(PDF_HEADER)


def _by_content(content: bytes) -> FileKind | None:
    if content.startswith(b"\x89PNG\r\n\x1a\n"):
        return PNG
    if content.startswith(b"\xff\xd8\xff"):
        return JPEG
    if content.startswith(tuple(TiffImagePlugin.PREFIXES)):
        return TIFF
    if content.startswith(b"RIFF") and content[8:12] == b"WEBP":
        return WEBP
    if content[4:8] == b"ftyp":
        brands = content[8 : min(int.from_bytes(content[:4]), 256)]
        return HEIC if HEIC_BRANDS & {brands[at : at + 4] for at in range(0, len(brands), 4)} else None
    # Some scanners and mail programs put bytes of their own before a PDF's header. An archive may hold a PDF there.
    start = content[: MOST_BYTES_BEFORE_THE_HEADER + len(PDF_HEADER)]
    if PDF_HEADER in start and not start.startswith(ZIP_SIGNATURE):
        return PDF
    return None


def _is_whole(kind: FileKind, content: bytes) -> bool:
    """Pictures are opened by their own plugins, which put no limit on a large plan's pixels."""
    if kind == PDF:
        return b"%%EOF" in content.rstrip(b"\0 \t\r\n")[-65536:]
    if kind == WEBP:
        return 12 < int.from_bytes(content[4:8], "little") <= len(content) - 8
    if kind == HEIC:
        return {b"meta", b"mdat"} <= _whole_boxes(content)
    try:
        if kind == PNG:
            PngImagePlugin.PngImageFile(io.BytesIO(content)).verify()
        elif kind == JPEG:
            picture = JpegImagePlugin.JpegImageFile(io.BytesIO(content))
            if picture.width * picture.height <= MOST_PIXELS_TO_DECODE:
                picture.draft("L", (1, 1))  # An eighth of the size is enough to reach the last byte.
                picture.load()
        else:
            return _tiff_is_whole(content)
    except Exception:  # Pillow reports damage through many kinds of error.
        return False
    return True


def _whole_boxes(content: bytes) -> set[bytes]:
    """The names of the boxes of a HEIC file, up to the first that is cut short. Nothing is decoded here."""
    names = set()
    start = 0
    while start + 8 <= len(content):
        size = int.from_bytes(content[start : start + 4])
        if size == 1:
            size = int.from_bytes(content[start + 8 : start + 16])
        elif size == 0:
            size = len(content) - start
        if size < 8 or start + size > len(content):
            break
        names.add(content[start + 4 : start + 8])
        start += size
    return names


def _tiff_is_whole(content: bytes) -> bool:
    picture = TiffImagePlugin.TiffImageFile(io.BytesIO(content))
    picture.seek(picture.n_frames - 1)
    tags = picture.tag_v2
    starts = tags.get(TiffImagePlugin.STRIPOFFSETS) or tags[TiffImagePlugin.TILEOFFSETS]
    lengths = tags.get(TiffImagePlugin.STRIPBYTECOUNTS) or tags[TiffImagePlugin.TILEBYTECOUNTS]
    return all(start + length <= len(content) for start, length in zip(starts, lengths, strict=True))
