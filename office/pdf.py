"""Typesetting. Templates are Typst files; users' text reaches them as JSON data, never as markup."""

import json
from collections.abc import Mapping
from pathlib import Path

from django.conf import settings


def typeset(template: str, data: Mapping[str, object]) -> bytes:
    import typst  # Large, and few requests need it.

    source = Path(settings.PRINT_TEMPLATES) / template
    inputs = {"data": json.dumps(data, ensure_ascii=False)}
    try:
        return typst.compile(str(source), sys_inputs=inputs, ignore_system_fonts=True, pdf_standards="a-2b")
    except typst.TypstError:
        # PDF/A refuses a character that the built-in fonts lack. A name in another script still gets its
        # paper: an ordinary PDF, in whatever fonts the machine has.
        return typst.compile(str(source), sys_inputs=inputs)
