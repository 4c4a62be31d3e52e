"""Applications to discontinue or change a plant."""

from datetime import date

import pytest
from django.test import Client

from mistakes.acts import strike_out
from mistakes.obstacles import InTheWay
from office.calendar import move_calendar, today
from office.dates import long_date
from office.refusals import Refusal
from permits.acts.regrouping import merge_plant
from permits.models import Permit
from plant_changes.acts import applying, deciding, protests
from plant_changes.models import ChangeApplication, Protest
from tests.support.cast import TODAY
from tests.support.files import upload
from tests.support.matter import Matter, seeded_permit
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.today import ITEMS, PROTEST, drawn_up, noticed

APPLY = "/plants/15/change/"
TYPED = {name: long_date(value) if isinstance(value, date) else value for name, value in ITEMS.items()}
CLOSED, APRIL = date(1904, 3, 18), date(1904, 4, 1)


def stage():
    return ChangeApplication.objects.get().stage


def protest(application, address="192.0.2.1", **changes):
    url = f"{application.get_absolute_url()}protest/"
    return Client(REMOTE_ADDR=address).post(url, {**PROTEST, "served": "on", **changes})


def grant(cast, application, effective_on=APRIL, **terms):
    if today() < CLOSED:
        move_calendar(cast.clerk, CLOSED)
    terms = {"is_granted": True, "reasons": "No train passes", "effective_on": effective_on, **terms}
    deciding.decide_application(cast.clerk, application, CLOSED, **terms)


def test_it_is_filed_when_every_applicant_has_signed_what_it_now_says(cast, hearne, as_, client):
    first, second = as_(cast.officer("IGN")), as_(cast.officer("HTC"))
    submit(as_(cast.staff("IGN")), APPLY, kind="discontinue", prints=upload(), **TYPED)
    url = ChangeApplication.objects.get().get_absolute_url()
    submit(first, f"{url}sign/", sign="on")
    unread = Form(second, f"{url}sign/")
    submit(first, f"{url}amend/", reason="Both lines are closed")
    assert "The record changed" in problems(unread.send(sign="on"))
    submit(second, f"{url}sign/", sign="on")
    assert stage() == "unsigned"
    assert "Read and sign" in text_of(first.get("/desk/"))
    submit(first, f"{url}sign/", sign="on")
    assert (stage(), client.get(url).status_code) == ("filed", 404)
    assert "Give notice" in text_of(as_(cast.clerk).get("/desk/"))


@pytest.mark.parametrize(
    ("answers", "reason"),
    [
        ({"safety": ""}, "Whether safety is affected, and how: This is needed"),
        ({"prints": []}, "Prints: This is needed"),
        ({"completes_on": "1 May 1904"}, "cannot be complete before it begins"),
        ({"applicants": "IGN"}, "Notify the Houston & Texas Central Railroad, and certify"),
        ({"applicants": "HTC", "others_were_notified": "on"}, "Your own railroad must be among them"),
        ({"applicants": "IGN", "kind": "discontinue", "others_were_notified": "on"}, "so all must apply"),
    ],
)
def test_an_incomplete_one_is_refused(cast, hearne, as_, answers, reason):
    answers = answers | ({"applicants": road(answers["applicants"]).pk} if "applicants" in answers else {})
    given = {"kind": "modify", "prints": upload(), **TYPED, **answers}
    assert reason in problems(Form(as_(cast.officer("IGN")), APPLY).send(**given))
    assert not ChangeApplication.with_struck.exists()


def test_one_railroad_alone_applies_if_it_has_notified_the_other_and_a_clerk_can_enter_it(cast, hearne, as_):
    given = {
        "kind": "modify",
        "applicants": road("IGN").pk,
        "others_were_notified": "on",
        "on": "1 March 1904",
        **TYPED,
    }
    form = Form(as_(cast.clerk), APPLY)
    refused = form.send(**given, prints=upload())
    assert "Name who signed" in problems(refused)
    assert form.after(refused).send(**{"signer-IGN": "Its manager"}).status_code == 302
    application = ChangeApplication.objects.get()
    assert (application.filed_on, application.number) == (date(1904, 3, 1), 1)
    assert as_(cast.officer("HTC")).get(f"{application.get_absolute_url()}withdraw/").status_code == 403


def test_a_protest_is_held_until_a_clerk_shows_it_and_its_address_never_is(cast, hearne, as_, client):
    application = noticed(cast, hearne)
    url, clerk = application.get_absolute_url(), as_(cast.clerk)
    assert [protest(application, grounds="<b>Fog</b>").status_code for _ in range(2)] == [302, 302]

    def is_read(words):
        return [words in text_of(each.get(url)) for each in (client, as_(cast.officer("IGN")), clerk)]

    assert is_read("<b>Fog</b>") == [False, False, True]
    assert "Protests to read 1" in text_of(clerk.get("/desk/"))
    submit(clerk, f"{url}protests/{Protest.objects.get().pk}/", show="show")
    assert (is_read("<b>Fog</b>"), is_read("lodge@example.com")) == ([True] * 3, [False, False, True])
    submit(clerk, f"{url}protests/{Protest.objects.get().pk}/", show="set-aside", reason="It is a quagga")
    assert is_read("quagga") == [False, False, True]
    assert client.get(f"/papers/{application.prints.get().pk}/file/").status_code in (302, 404)


def test_protests_are_limited_in_rate_and_keep_their_text(cast, hearne, monkeypatch):
    application = noticed(cast, hearne)
    answers = [protest(application, grounds=f"Ground {number}") for number in range(4)]
    assert [each.status_code for each in answers] == [302, 302, 302, 429]
    assert (answers[3]["Retry-After"], "Ground 3" in text_of(answers[3])) == ("3600", True)
    monkeypatch.setattr(protests, "MOST_FROM_ALL", 4)
    assert [protest(application, f"192.0.2.{n}", name=f"N{n}").status_code for n in (2, 3)] == [302, 429]
    assert cast.clerk.notices.filter(subject__contains="a protest waits").count() == 1


def test_protests_close_at_the_end_of_the_day_and_the_decision_waits_for_them(cast, hearne, as_):
    application = noticed(cast, hearne)
    clerk, url = as_(cast.clerk), application.get_absolute_url()
    assert "Send a copy to each applicant" in problems(protest(application, served=""))
    move_calendar(cast.clerk, date(1904, 3, 17))
    assert protest(application).status_code == 302
    assert "Decide it after that" in problems(clerk.get(f"{url}decide/"))
    move_calendar(cast.clerk, CLOSED)
    assert "Awaiting decision" in problems(protest(application, name="Too late"))
    assert "Protests that no clerk has read: 1" in problems(clerk.get(f"{url}decide/"))
    page = submit(clerk, f"{url}paper-protest/", **{**PROTEST, "name": "By post"}, served="on")
    assert "on paper, after the closing date" in text_of(page)


def test_a_grant_changes_the_register_on_its_date_and_once(cast, hearne, client, undo, as_):
    application = noticed(cast, hearne)
    grant(cast, application, conditions="Put up stop signs")
    deciding.carry_out_those_due()
    assert (stage(), Matter(cast, 15).standing(CLOSED)) == ("granted", "permitted")
    assert "Put up stop signs" in text_of(client.get(application.get_absolute_url()))

    move_calendar(cast.clerk, date(1904, 4, 5))
    deciding.carry_out_those_due()
    standings = [Matter(cast, 15).standing(day) for day in (date(1904, 3, 31), APRIL)]
    assert (stage(), standings) == ("in-effect", ["permitted", "retired"])
    with pytest.raises(InTheWay, match="has changed the register"):
        strike_out(cast.clerk, application, reason="R")
    with pytest.raises(InTheWay, match="A later step"):
        undo("decide_application")

    undo("carry_out_change")
    deciding.carry_out_those_due()
    assert (stage(), seeded_permit(15).ending) == ("granted", "")
    assert "Change the register" in text_of(as_(cast.clerk).get("/desk/"))


def test_a_modification_carries_the_permit_on_with_its_new_figures(cast, hearne):
    grant(cast, noticed(cast, hearne, "modify"), CLOSED, functions=20, levers=18)
    old, new = Permit.objects.filter(plant=hearne)
    assert (old.ended_on, new.issued_on, new.levers, Matter(cast, 15).standing(CLOSED)) == (
        CLOSED,
        CLOSED,
        18,
        "permitted",
    )


def test_a_decrease_drops_the_crossings_that_it_names(cast, hearne):
    other = seeded_permit(7)
    dropped = list(other.crossings.all())
    merge_plant(cast.clerk, other.plant, date(1904, 1, 5), into=hearne, authority="A")
    grant(cast, noticed(cast, hearne, "decrease", dropped_crossings=dropped), CLOSED)
    assert list(hearne.permits.in_force(CLOSED).get().crossings.all()) == [hearne.crossing]


def test_what_cannot_be_carried_out_goes_to_the_clerks(cast, hearne):
    grant(cast, noticed(cast, hearne, "modify"))
    Matter(cast, 15).paper("application", CLOSED)
    move_calendar(cast.clerk, APRIL)
    for _ in range(2):
        deciding.carry_out_those_due()
    assert "is open for these crossings" in cast.clerk.notices.get(subject__contains="must carry it out").body


def test_none_is_granted_without_notice_but_one_can_be_denied_or_withdrawn(cast, hearne, undo):
    application = drawn_up(cast, hearne)
    for code in ("IGN", "HTC"):
        applying.sign_application(cast.officer(code), application)
    with pytest.raises(Refusal, match="without public notice"):
        deciding.decide_application(cast.clerk, application, TODAY, is_granted=True, reasons="R", effective_on=TODAY)
    deciding.decide_application(cast.clerk, application, TODAY, is_granted=False, reasons="R")
    with pytest.raises(InTheWay):
        undo("sign_application")
    undo("decide_application")
    applying.withdraw_application(cast.officer("HTC"), application, TODAY, reason="R")
    assert stage() == "withdrawn"


def test_the_guide_says_whether_one_is_needed(hearne, client):
    assert "An application is needed" in text_of(client.get("/changes/guide/?kind=modify&case=none"))
    page = text_of(client.get("/changes/guide/?kind=discontinue&case=3"))
    assert "No application is needed, if it is out of service for six months at most. See section 235.7(a)(4)" in page
    assert "application is needed" not in text_of(client.get("/changes/guide/?kind=modify&case=3"))


def test_a_plant_read_as_of_an_earlier_day_shows_its_application_as_it_then_stood(cast, hearne, client):
    application = noticed(cast, hearne)
    grant(cast, application)
    move_calendar(cast.clerk, APRIL)
    deciding.carry_out_those_due()

    def shown(on):
        return text_of(client.get("/plants/15/", {"as_of": on})).partition("discontinue the plant ")[2]

    assert shown(date(1904, 1, 1)) == ""
    assert shown(TODAY).startswith("Open to protests")
    assert shown(date(1904, 3, 31)).startswith("Granted, and still to take effect")
    assert shown(APRIL).startswith("Granted, and in effect")
