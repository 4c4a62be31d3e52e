"""Reads a fixture file as an editor may have saved it, and names the place of any mistake."""

import codecs
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction


class RecordError(Exception):
    """The files cannot be loaded. The message names each file and entry at fault."""


def read_file(path: Path) -> dict[str, Any]:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise RecordError(f"{path.name}: {error.strerror}.") from None
    encoding = "utf-8-sig"
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    try:
        return tomllib.loads(content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise RecordError(f"{path.name}, line {line}: this is not UTF-8. Save the file as UTF-8.") from None
    except tomllib.TOMLDecodeError as error:
        raise RecordError(f"{path.name}: {error}") from None


class Mistakes:
    """Gathers the mistakes in a file, so that they are told all at once."""

    def __init__(self, file_name: str) -> None:
        self.file_name = file_name
        self.found: list[str] = []

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        try:
            with transaction.atomic():
                yield
        except KeyError as error:
            self.found.append(f"{self.file_name}, {place}: {error} is missing.")
        except ValidationError as error:
            by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
            for field, messages in by_field.items():
                where = place if field == NON_FIELD_ERRORS else f"{place}, {field}"
                self.found.append(f"{self.file_name}, {where}: {' '.join(messages)}")
        except (TypeError, AttributeError) as error:
            self.found.append(
                f"{self.file_name}, {place}: a key is unknown or holds the wrong kind of value ({error})."
            )

    def stop_if_any(self) -> None:
        if self.found:
            raise RecordError("\n".join(self.found))
