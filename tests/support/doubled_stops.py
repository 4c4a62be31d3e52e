"""Makes a test fail if a page, a notice, a letter, the docket or a PDF ends a sentence with two full stops."""

import re
from contextlib import contextmanager
from unittest import mock

from django.db.models.signals import post_init
from django.template.backends.django import Template

from crossings.models import Letter
from office import typesetter
from office.models import DocketEntry, Notice
from tests.support.strict_templates import TemplateSlip

DOUBLED = re.compile(r"\b(?:[A-Z]|Co|Inc|Ry)\.(?:</\w+>)*\.(?!\.)")
WORDED_FIELDS = {Notice: ("subject", "body"), Letter: ("subject", "body"), DocketEntry: ("summary", "detail")}


def check(text, where):
    if found := DOUBLED.search(text):
        raise TemplateSlip(f"{where} has a doubled stop: {text[max(0, found.start() - 80) : found.end() + 20]!r}")
    return text


def _check_record(sender, instance, **signal):
    for name in WORDED_FIELDS[sender]:
        check(vars(instance).get(name, ""), f"A {sender._meta.verbose_name}")


@contextmanager
def no_doubled_stops():
    render, compile_pdf = Template.render, typesetter.compile_pdf

    def checked_render(template, *arguments, **options):
        return check(render(template, *arguments, **options), template.origin.template_name)

    def checked_pdf(source, text, *arguments, **options):
        return compile_pdf(source, check(text, source), *arguments, **options)

    for model in WORDED_FIELDS:
        post_init.connect(_check_record, sender=model)
    with (
        mock.patch.object(Template, "render", checked_render),
        mock.patch.object(typesetter, "compile_pdf", checked_pdf),
    ):
        yield
    for model in WORDED_FIELDS:
        post_init.disconnect(_check_record, sender=model)
