"""A picture file's pages as plain pixels: upright, on white, and with nothing of what the camera wrote beside them."""

from PIL import Image, ImageOps
from pillow_heif import register_heif_opener

register_heif_opener()
Image.MAX_IMAGE_PIXELS = None  # A plan may be very large. The process's limit on memory is the guard.

LONGEST_SIDE = 2600


def count_pages(picture: Image.Image) -> int:
    """Only a TIFF has pages. The further frames of a photograph are its depth map or its motion."""
    return getattr(picture, "n_frames", 1) if picture.format == "TIFF" else 1


def page_of(picture: Image.Image, number: int) -> Image.Image:
    if picture.format == "TIFF":
        picture.seek(number - 1)
    picture.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))
    page = _in_plain_colours(ImageOps.exif_transpose(picture))
    across, down = picture.info.get("dpi", (0, 0))
    if across and down and 1.5 < across / down < 4:  # A fax has half as many lines as columns to the inch.
        page = page.resize((page.width, round(page.height * across / down)))
    page.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    page.info.clear()
    return page


def _in_plain_colours(page: Image.Image) -> Image.Image:
    if page.mode.startswith("I"):
        return page.convert("I").point(lambda level: level / 256).convert("L")
    if page.mode in ("1", "L"):
        return page.convert("L")
    if page.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", page.size, "white"), page.convert("RGBA")).convert("RGB")
    return page.convert("RGB")
