"""Typesetting. Templates are Typst files; users' text reaches them as JSON data, never as markup."""

import json
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from django.conf import settings

from office import typesetter

LONG = 20_000  # Characters of data. Typst keeps the memory that it has used, so a longer paper gets its own process.


def typeset(template: str, data: Mapping[str, object], *, archival: bool = True) -> bytes:
    source = str(Path(settings.PRINT_TEMPLATES) / template)
    text = json.dumps(data, ensure_ascii=False)
    if archival and len(text) < LONG:
        return typesetter.compile_pdf(source, text)
    command = [sys.executable, "-P", typesetter.__file__, source]
    if not archival:
        command.append("--plain")
    return subprocess.run(command, input=text.encode(), stdout=subprocess.PIPE, check=True).stdout


@dataclass(frozen=True)
class Paper:
    """A PDF that is not yet set. A view gives it to `pdf_response`, which leaves a long one to the worker."""

    template: str
    data: Mapping[str, object]

    @property
    def size(self) -> int:
        return len(json.dumps(self.data, ensure_ascii=False))

    def typeset(self) -> bytes:
        return typeset(self.template, self.data)
