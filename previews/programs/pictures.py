"""A picture file's pages as plain pixels: upright, on white, and with nothing of what the camera wrote beside them."""

from numbers import Real

from PIL import ExifTags, Image, ImageOps
from pillow_heif import register_heif_opener

register_heif_opener()
Image.MAX_IMAGE_PIXELS = None  # A plan may be very large. The process's limit on memory is the guard.

LONGEST_SIDE = 2600
ON_ITS_SIDE = (5, 6, 7, 8)  # The orientations in which rows are stored as columns.


def count_pages(picture: Image.Image) -> int:
    """Only a TIFF has pages. The further frames of a photograph are its depth map or its motion."""
    return getattr(picture, "n_frames", 1) if picture.format == "TIFF" else 1


def page_of(picture: Image.Image, number: int) -> Image.Image:
    if picture.format == "TIFF":
        picture.seek(number - 1)
    picture.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))
    tallness = _tallness_of_a_pixel(picture)  # Before the picture is turned, which drops its orientation.
    page = _in_plain_colours(ImageOps.exif_transpose(picture))
    if 1.5 < tallness < 4:  # A fax has half as many lines as columns to the inch.
        page = page.resize((page.width, round(page.height * tallness)))
    elif 1 / 4 < tallness < 1 / 1.5:
        page = page.resize((round(page.width / tallness), page.height))
    page.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    page.info.clear()
    return page


def _tallness_of_a_pixel(picture: Image.Image) -> float:
    """Its height over its width, once the page is upright. It is 1 where no sound resolution is given."""
    exif = picture.getexif()
    of_a_tiff = (exif.get(ExifTags.Base.XResolution, 0), exif.get(ExifTags.Base.YResolution, 0))
    # A TIFF gives fractions for each page, in any unit, and they may be 0/0.
    stated = of_a_tiff if picture.format == "TIFF" else picture.info.get("dpi", (0, 0))
    across, down = (float(each) if isinstance(each, Real) else 0 for each in stated)
    if not (across > 0 and down > 0):
        return 1
    return down / across if exif.get(ExifTags.Base.Orientation) in ON_ITS_SIDE else across / down


def _in_plain_colours(page: Image.Image) -> Image.Image:
    if page.mode.startswith("I"):
        return page.convert("I").point(lambda level: level / 256).convert("L")
    if page.mode in ("1", "L"):
        return page.convert("L")
    if page.has_transparency_data:
        return Image.alpha_composite(Image.new("RGBA", page.size, "white"), page.convert("RGBA")).convert("RGB")
    return page.convert("RGB")
