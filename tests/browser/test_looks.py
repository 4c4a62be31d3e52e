"""Each kind of page passes axe and fits the screen, at a desk and on a 360-pixel phone."""

import pytest

PAGES = {
    None: "/ /sign-in/ /crossings/ /plants/ /permits/?issued_from=x /orders/ /railroads/ /crossings/43/ /crossings/68/ "
    "/crossings/15/?as_of=1903-07-20 /orders/2/ /plants/29/ /permits/32/ /railroads/CRIG/ /check/ /check/31/ "
    "/search/?q=Dallas /annual-report/ /rules/ /rules/compared/ /no/ /compliance/ /compliance/railroads/ "
    "/compliance/crossings/ /accidents/ /hearings/",
    "Clerk": "/desk/ /cases/ /docket/ /cases/3/ /cases/3/approve/ /cases/13/ /cases/7/inspection/set/ /plants/901/ "
    "/crossings/29/ /crossings/29/paper-petition/ /crossings/19/correct/ /permits/32/correct/ /orders/3/lines/add/ "
    "/reports/ /accidents/1/ /hearings/1/ /orders/traffic/ /orders/3/extend/ /compliance/referrals/ "
    "/railroads/HTC/refer/ /crossings/10/costs/?amount=1000 /reports/1/",
    "Officer of the S. A. & A. P.": "/desk/ /inbox/ /cases/1/ /cases/1/particulars/ /cases/2/ /cases/2/sign/ "
    "/cases/1/tables/?start=standard /tokens/ "
    "/cases/2/papers/plan/ /crossings/45/apply/ /reports/ /reports/SAAP/1904-02/ /railroads/SAAP/traffic/",
    "Inspector": "/desk/ /visits/ /cases/9/ /cases/9/inspection/log/ /plants/15/visit/",
    "Administrator": "/people/ /people/invite/ /people/1/",
}


@pytest.mark.parametrize("phone", [False, True], ids=["desk", "phone"])
@pytest.mark.parametrize("account", PAGES)
def test_pages(visit, account, phone):
    person = visit(account, phone=phone)
    for path in PAGES[account].split():
        person.go(path)
        assert ("No such page" in person.page.title()) == (path == "/no/"), path
        person.look((account or "public").split()[0].lower() + path.split("?")[0].rstrip("/").replace("/", "-"))
