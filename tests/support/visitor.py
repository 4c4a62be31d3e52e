"""A person at a browser, who finds things by their words."""

import os
import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError
from playwright.sync_api import expect

from tests.support.files import pdf

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
expect.set_options(timeout=30_000)


class Visitor:
    def __init__(self, browser, address, *, phone=False, javascript=True):
        size = {"width": 360, "height": 740} if phone else {"width": 1280, "height": 900}
        context = browser.new_context(base_url=address, viewport=size, java_script_enabled=javascript)
        self.page, self.phone, self.complaints = context.new_page(), phone, []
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

    def attach(self, label, name, content=None):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content or pdf(name)}
        self.main.get_by_label(label).set_input_files(file)
        return self

    def sees(self, *texts):
        for text in texts:
            expect(self.main).to_contain_text(text, use_inner_text=True)
        return self

    def look(self, name):
        """Check that the page is accessible and fits the screen. SCREENSHOTS names a folder for pictures."""
        if folder := os.environ.get("SCREENSHOTS"):
            self.page.screenshot(path=Path(folder) / f"{name}{'-phone' if self.phone else ''}.png", full_page=True)
            # A picture of the whole page resizes the window, and a click made before it settles can miss.
            self.page.evaluate("scrollTo(0, 0); document.activeElement.blur()")
            self.page.wait_for_timeout(200)
        results = Axe().run(self.page, options=WCAG)
        assert results.violations_count == 0, f"{name}\n{results.generate_report()}"
        assert self.page.evaluate("document.documentElement.scrollWidth <= innerWidth"), f"{name} scrolls sideways"
        return self
