"""The short cuts that keep a large office quick give what Django's own way gives."""

from unittest import mock

import pytest
from django import forms
from django.forms.renderers import DjangoTemplates
from django.test.html import parse_html

from crossings.forms.fields import RailroadChoiceField, RailroadsField
from crossings.models import Railroad
from office.forms import Renderer
from tests.support.oversight import road


def test_railroads_are_offered_as_django_offers_them(cast):
    Railroad.objects.filter(code="IGN").update(name='The <b>"Bold"</b> & Great')
    others = Railroad.objects.exclude(code="TP")

    class Ours(forms.Form):
        one = RailroadChoiceField(others, empty_label="Choose one")
        several = RailroadsField(help_text="Tick some.")

    class Djangos(forms.Form):
        one = forms.ModelChoiceField(others, empty_label="Choose one")
        several = forms.ModelMultipleChoiceField(
            Railroad.objects.all(), widget=forms.CheckboxSelectMultiple({"class": "many"}), help_text="Tick some."
        )

    chosen = {"one": road("IGN"), "several": [road("IGN"), road("HTC")]}
    for options in ({}, {"initial": chosen}, {"data": {"one": road("TP").pk, "several": [road("TP").pk, "x"]}}):
        for name in chosen:
            assert parse_html(str(Ours(**options)[name])) == parse_html(str(Djangos(**options)[name]))


@pytest.mark.parametrize("path", ["/crossings/", "/plants/", "/permits/", "/railroads/", "/compliance/crossings/"])
def test_in_every_order_later_pages_go_on_from_the_first(as_, cast, path):
    clerk = as_(cast.clerk)

    def rows(query, per_page):
        with mock.patch("office.list_tables.ROWS_PER_PAGE", per_page):
            return clerk.get(f"{path}?{query}").context["table"].body().split("\n")

    columns = [each.name for each in clerk.get(path).context["table"].columns if each.orderable]
    for order in ["", *columns, *(f"-{each}" for each in columns)]:
        assert rows(f"sort={order}&page=2", 6) == rows(f"sort={order}", 12)[6:] != []


@pytest.mark.parametrize("kind", [forms.RadioSelect, forms.CheckboxSelectMultiple])
@pytest.mark.parametrize("attrs", [{}, {"id": "id_x", "class": "inline", "required": True, "disabled": False}])
def test_buttons_and_boxes_are_drawn_as_django_draws_them(kind, attrs):
    widget = kind(choices=[("", "None"), ('"<a>', "A & <b>B</b>"), ("A <group>", [(1, "One"), (2, "Two")])])
    ours, djangos = (widget.render("x", 2, attrs, renderer) for renderer in (Renderer(), DjangoTemplates()))
    assert parse_html(ours) == parse_html(djangos)
