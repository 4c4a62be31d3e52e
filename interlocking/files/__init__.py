"""Reading text and tables from files as people really save them."""

MEGABYTE = 1024 * 1024
ZIP_SIGNATURE = b"PK\x03\x04"


class UnreadableError(Exception):
    """The message names the cause, and what to do about it."""
