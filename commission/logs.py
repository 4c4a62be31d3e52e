"""What the logs leave out."""

import logging

from django.core.exceptions import PermissionDenied


def one_line_for_a_refusal(record: logging.LogRecord) -> bool:
    """A traceback in a log should mean a fault, and Django writes one for each page that it refuses."""
    if record.exc_info and isinstance(record.exc_info[1], PermissionDenied):
        record.exc_info = None
    return True
