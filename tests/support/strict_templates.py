"""Makes a page fail its test if it prints None, or a variable that it was never given."""

import re
from contextlib import contextmanager
from unittest import mock

from django.conf import settings
from django.template import VariableDoesNotExist, engines
from django.template.base import FilterExpression, Variable, VariableNode

FOLDER = str(settings.TEMPLATES[0]["DIRS"][0])
TAKE_NOTHING = {"default", "default_if_none", "yesno"}  # Filters that say what to print when there is no value.
NONE_IN_A_SENTENCE = re.compile(r"[a-z,(] ?None\b")


class TemplateSlip(BaseException):
    """Not an Exception, so that no `{% if %}` and no error page can swallow it."""


def _is_ours(context):
    template = context.render_context.template
    return template is not None and str(template.origin).startswith(FOLDER)


def _fail(context, expression, what):
    raise TemplateSlip(f"{context.template_name}, or a part of it: {{{{ {expression.token} }}}} {what}")


def _allows_nothing(expression):
    return any(function.__name__ in TAKE_NOTHING for function, _ in expression.filters)


@contextmanager
def strict_templates():
    resolve, render = FilterExpression.resolve, VariableNode.render
    jinja = engines["jinja2"].env
    finalize = jinja.finalize

    def strict_resolve(expression, context, ignore_failures=False):
        """`{% if %}` and `{% for %}` ignore failures, and may ask for what is not there."""
        if not ignore_failures and isinstance(expression.var, Variable) and _is_ours(context):
            try:
                value = expression.var.resolve(context)
            except VariableDoesNotExist:
                if not _allows_nothing(expression):
                    _fail(context, expression, "is not given to the template")
            else:
                if value is None and expression.filters and not _allows_nothing(expression):
                    _fail(context, expression, "filters None")
                return resolve(_with_value(expression, value), context)
        return resolve(expression, context, ignore_failures)

    def strict_render(node, context):
        printed = render(node, context)
        if _is_ours(context):
            is_none = printed == "None" and node.filter_expression.resolve(context) is None
            if is_none or NONE_IN_A_SENTENCE.search(printed):
                _fail(context, node.filter_expression, f"prints {printed[:200]!r}")
        return printed

    def strict_finalize(value):
        if value is None or NONE_IN_A_SENTENCE.search(str(value)):
            raise TemplateSlip(f"A Jinja2 template prints {value!r}")
        return finalize(value)

    with (
        mock.patch.object(jinja, "finalize", strict_finalize),
        mock.patch.object(FilterExpression, "resolve", strict_resolve),
        mock.patch.object(VariableNode, "render", strict_render),
    ):
        yield


def _with_value(expression, value):
    """So that the variable is worked out once, and the tests count the queries that a real page makes."""
    known = FilterExpression.__new__(FilterExpression)
    known.token, known.filters, known.var, known.is_var = expression.token, expression.filters, value, False
    return known
