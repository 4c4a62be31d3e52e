"""Holds each form to the `Answers` of its page, which is what mypy goes by."""

from contextlib import contextmanager
from types import UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints, is_typeddict
from unittest import mock

from django import forms

from office.act_view import ActView


def declared_by(view):
    """None for a page whose questions are not known beforehand."""
    declared = get_args(view.perform.__annotations__.get("answers"))
    return declared[0] if declared and is_typeddict(declared[0]) else None


def is_of(value, kind):
    if isinstance(kind, UnionType) or get_origin(kind) is Union:
        return any(is_of(value, each) for each in get_args(kind))
    return kind is Any or isinstance(value, get_origin(kind) or kind)


def check_names(view, declared, names):
    page = type(view).__name__
    assert set(names) <= set(declared.__annotations__), f"{page} does not declare all of {sorted(names)}."
    assert declared.__required_keys__ <= set(names), f"{page} declares more than {sorted(names)}."


@contextmanager
def checked_answers():
    """A form that is sent has its values checked. One that is only shown has its names checked, if it keeps them."""
    attempt, page = ActView._attempt, ActView._page

    def checked_attempt(view, form):
        if declared := declared_by(view):
            check_names(view, declared, form.cleaned_data)
            kinds = get_type_hints(declared)
            wrong = {name: value for name, value in form.cleaned_data.items() if not is_of(value, kinds[name])}
            assert not wrong, f"{type(view).__name__} declares other types for {wrong}."
        return attempt(view, form)

    def checked_page(view, form, *args, **more):
        declared = declared_by(view)
        if declared and form is not None and type(form).clean in (forms.Form.clean, forms.ModelForm.clean):
            check_names(view, declared, form.fields)
        return page(view, form, *args, **more)

    with mock.patch.multiple(ActView, _attempt=checked_attempt, _page=checked_page):
        yield
