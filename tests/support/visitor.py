"""A person at a browser, who finds things by their words."""

import os
import re
from pathlib import Path

from axe_playwright_python.base import AXE_SCRIPT
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from playwright.sync_api import expect

from tests.support.files import pdf
from tests.support.strict_templates import NONE_IN_A_SENTENCE

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
BY_WIDTH = {"runOnly": ["target-size", "scrollable-region-focusable"]}
DESK, PHONE = {"width": 1280, "height": 900}, {"width": 360, "height": 740}
RUN_AXE = """async (rules) => (await axe.run({...rules, resultTypes: ["violations"]})).violations
    .flatMap((each) => each.nodes.map((node) => `${each.id}: ${node.html}`))"""
OUT_OF_REACH = """[...document.querySelectorAll("a, button, input, select, textarea, summary, [tabindex]")]
    .filter((each) => each.checkVisibility() && !each.matches(".problems"))
    .filter((each) => each.tabIndex !== 0 || each.matches("a:not([href])")).map((each) => each.outerHTML)"""
FOCUSED = "(document.activeElement.labels?.[0] ?? document.activeElement).textContent.trim()"
expect.set_options(timeout=30_000)


class Visitor:
    def __init__(self, browser, address, *, phone=False, javascript=True):
        size = PHONE if phone else DESK
        context = browser.new_context(base_url=address, viewport=size, java_script_enabled=javascript)
        self.page, self.complaints = context.new_page(), []
        self.main = self.page.get_by_role("main")
        self.page.on("pageerror", lambda error: self.complaints.append(error))
        self.page.on("console", lambda said: "Content Security" in said.text and self.complaints.append(said.text))
        self.page.on("request", lambda sent: sent.url.startswith(address) or self.complaints.append(sent.url))
        self.page.on("response", lambda got: got.status >= 500 and self.complaints.append(got.url))

    def go(self, path):
        self.page.goto(path)
        return self

    def _leave_by(self, role, name):
        try:
            with self.page.expect_navigation():
                self.main.get_by_role(role, name=re.compile("^" + re.escape(name))).first.click()
        except PlaywrightTimeoutError:
            raise AssertionError(f"The {role} “{name}” led nowhere from:\n{self.main.inner_text()}") from None
        return self

    def follow(self, name):
        return self._leave_by("link", name)

    def press(self, name):
        return self._leave_by("button", name)

    def type(self, label, text):
        self.main.get_by_label(label).first.fill(text)
        return self

    def tick(self, label, *, under=None):
        within = self.main.get_by_role("group", name=under) if under else self.main
        within.get_by_label(label).first.check()
        return self

    def pick(self, words, label, *, under):
        """Search in a picker, and choose among what it finds."""
        group = self.main.get_by_role("group", name=under)
        group.get_by_role("searchbox").fill(words)
        group.get_by_label(label).first.click()
        expect(group.locator(".chosen").get_by_label(label)).to_be_checked()
        return self

    def attach(self, label, name, content=None):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content or pdf(name)}
        self.main.get_by_label(label).set_input_files(file)
        return self

    def sees(self, *texts):
        for text in texts:
            expect(self.main).to_contain_text(text, use_inner_text=True)
        return self

    def look(self, name, rules=WCAG):
        """Check that the page is accessible and fits the screen. SCREENSHOTS names a folder for pictures."""
        if folder := os.environ.get("SCREENSHOTS"):
            narrow = self.page.viewport_size == PHONE
            self.page.screenshot(path=Path(folder) / f"{name}{'-phone' if narrow else ''}.png", full_page=True)
            # A picture of the whole page resizes the window, and a click made before it settles can miss.
            self.page.evaluate("scrollTo(0, 0); document.activeElement.blur()")
            self.page.wait_for_timeout(200)
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(AXE_SCRIPT)
        faults = self.page.evaluate(RUN_AXE, rules)
        assert faults == [], f"{name}: {faults}"
        assert not NONE_IN_A_SENTENCE.search(self.page.inner_text("body")), f"{name} prints None"
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{name} scrolls sideways"
        assert self.page.evaluate(OUT_OF_REACH) == [], f"{name} has controls that a keyboard cannot reach"
        return self

    def look_at_both_widths(self, name):
        self.look(name).page.set_viewport_size(PHONE)
        self.look(name, BY_WIDTH).page.set_viewport_size(DESK)
        return self

    def tab_to(self, words):
        """Press Tab until the control with these words has the focus, which must show."""
        for _ in range(150):
            self.page.keyboard.press("Tab")
            if self.page.evaluate(FOCUSED).startswith(words):
                assert self.page.evaluate("getComputedStyle(document.activeElement).outlineStyle") != "none"
                return self.page.keyboard
        raise AssertionError(f"Tab never reaches “{words}” on {self.page.url}")
