"""Django's `url` tag, through `path_to` wherever it is used in the plain way."""

from django import template
from django.template import defaulttags
from django.utils.html import escape

from office.routes import path_to

register = template.Library()


class RememberedURLNode(defaulttags.URLNode):
    def render(self, context: template.Context) -> str:
        return escape(path_to(str(self.view_name.resolve(context)), *(each.resolve(context) for each in self.args)))


@register.tag
def url(parser: template.base.Parser, token: template.base.Token) -> template.Node:
    node = defaulttags.url(parser, token)
    return node if node.kwargs or node.asvar else RememberedURLNode(node.view_name, node.args, {}, None)
