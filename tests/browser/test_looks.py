"""The demo's fuller pages pass axe and fit the screen, and a filing can be signed by keyboard alone."""

import pytest

PAGES = {
    None: "/ /sign-in/ /crossings/43/ /crossings/15/?as_of=1903-07-20 /permits/32/ /search/?q=Dallas /no/",
    "Clerk": "/desk/ /cases/ /cases/3/ /cases/3/approve/ /cases/13/ /cases/7/inspection/set/ /plants/901/ "
    "/crossings/29/paper-petition/ /reports/ /orders/traffic/ /crossings/10/costs/?amount=1000",
    "Officer of the S. A. & A. P.": "/desk/ /cases/2/ /cases/2/sign/ /cases/1/tables/?start=standard "
    "/reports/SAAP/1904-02/ /railroads/SAAP/traffic/",
    "Inspector": "/desk/ /cases/9/inspection/log/",
}


@pytest.mark.parametrize("account", PAGES)
def test_pages(visit, account):
    person = visit(account)
    for path in PAGES[account].split():
        person.go(path)
        assert ("No such page" in person.page.title()) == (path == "/no/"), path
        person.look_at_both_widths(
            (account or "public").split()[0].lower() + path.split("?")[0].rstrip("/").replace("/", "-")
        )


def test_by_keyboard_alone(visit):
    officer = visit().go("/")
    for words in ("Sign in", "Officer of the S. A. & A. P.", "Check and sign"):
        with officer.page.expect_navigation():
            officer.tab_to(words).press("Enter")
    officer.tab_to("I have read this version").press("Space")
    officer.tab_to("Sign").press("Enter")
    officer.sees("You have signed")
