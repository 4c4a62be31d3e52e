"""A railroad's officer at the track editor."""

import json

from playwright.sync_api import expect

from tests.browser.errands import IGN


class Hand:
    """Counts what a person does: each click, choice and box filled in."""

    def __init__(self, officer):
        self.officer, self.main, self.page, self.actions = officer, officer.main, officer.page, 0

    def click(self, words):
        self.main.get_by_text(words, exact=True).first.click()
        self.actions += 1
        return self.settled()

    def fill(self, form, answers):
        for label, answer in answers.items():
            box = self.main.get_by_role("form", name=form).get_by_label(label, exact=True)
            box.select_option(answer) if box.evaluate("(box) => box.tagName") == "SELECT" else box.fill(answer)
            self.actions += 1
        return self

    def settled(self):
        expect(self.main.locator("[data-editor]")).to_have_attribute("aria-busy", "false")
        return self

    def drag(self, thing, dx, dy):
        thing.scroll_into_view_if_needed()
        box = thing.bounding_box()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.page.mouse.move(x, y)
        self.page.mouse.down()
        self.page.mouse.move(x + dx, y + dy, steps=4)
        self.page.mouse.up()
        self.officer.sees("Changed:")
        return self.settled()

    @property
    def tables(self):
        return json.loads(self.main.locator("[name=drawing]").input_value())


def start_drawing(visit):
    officer = visit(IGN).go("/crossings/19/apply/").press("Start the application").follow("Draw the track")
    return Hand(officer).settled()
