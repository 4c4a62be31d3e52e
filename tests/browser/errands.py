"""What people do in several browser tests."""

import re

IGN, MKT = "Officer of the I. & G. N.", "Officer of the M. K. & T."


def open_crossing(person, town, listed_as=None):
    person.go("/").type("Town or station", town).press("Look it up")
    return person.follow(listed_as or town) if "go=" in person.page.url else person


def attach_everything(officer):
    missing = officer.main.get_by_role("listitem").filter(has=officer.page.get_by_text("Missing", exact=True))
    names, case = missing.get_by_role("link").all_inner_texts(), officer.page.url
    officer.follow("Particulars")
    for name in names:
        officer.attach(re.compile(f"^{re.escape(name)}"), f"{name[:40]}.pdf")
    officer.press("Save").go(case)


def sign(officer, case):
    """The last to sign files it too."""
    officer.go(case).follow("Check and sign").tick("I have read this version").press("Sign")


def choose_password(person):
    return person.type(re.compile("^Password"), "a good long phrase").type("The password again", "a good long phrase")
