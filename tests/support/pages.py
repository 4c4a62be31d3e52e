"""Reading pages and sending their forms as a browser would."""

import html
import re
from html.parser import HTMLParser

from django.utils.html import strip_tags


def text_of(response):
    return " ".join(html.unescape(strip_tags(response.content.decode())).split())


def problems(response):
    """The error summary at the top of the page."""
    box = re.search(r'<div class="problems".*?</div>', response.content.decode(), re.DOTALL)
    assert box, f"No problem is shown ({response.status_code})."
    return " ".join(html.unescape(strip_tags(box[0])).split())


class Form(HTMLParser):
    """The last POST form of a page, with the values that it would send untouched."""

    def __init__(self, client, url, response=None):
        super().__init__()
        self.client, self.url, self.values = client, url, {}
        self._posting, self._open = False, None
        response = response or client.get(url)
        assert response.status_code == 200, response.status_code
        self.feed(response.content.decode())
        assert "ticket" in self.values, text_of(response)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        name, kind = attributes.get("name"), attributes.get("type")
        if tag == "form":
            self._posting = attributes.get("method") == "post"
        elif not self._posting:
            return
        elif tag in ("textarea", "select"):
            self._open = (tag, name)
        elif tag == "option" and "selected" in attributes:
            self.values[self._open[1]] = [attributes["value"]]
        elif tag == "input" and kind != "file" and (kind not in ("checkbox", "radio") or "checked" in attributes):
            self.values.setdefault(name, []).append(attributes.get("value", "on" if kind == "checkbox" else ""))

    def handle_endtag(self, tag):
        if tag in ("textarea", "select"):
            self._open = None

    def handle_data(self, data):
        if self._open and self._open[0] == "textarea":
            self.values[self._open[1]] = [data.removeprefix("\n")]

    def send(self, **answers):
        return self.client.post(self.url, {**self.values, **answers})

    def after(self, response):
        """The form as it came back with its errors."""
        return Form(self.client, self.url, response)


def submit(client, url, **answers):
    """Fill in a form that must be accepted, and return the page that it leads to."""
    response = Form(client, url).send(**answers)
    assert response.status_code == 302, problems(response)
    return client.get(response.url)
