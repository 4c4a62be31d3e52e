import pytest

from crossings.acts.issuing import save_draft_order
from office.refusals import Refusal
from tests.support.cast import TODAY
from tests.support.illinois import follow
from tests.support.pages import submit, text_of


def test_discontinuance_is_illinois_word_for_cancelling(as_, cast):
    follow("il-1905")
    page = text_of(submit(as_(cast.clerk), "/permits/15/cancel/", grounds="It proved unsafe."))
    assert "It was discontinued on 7 March 1904" in page
    for path in ("/permits/15/", "/permits/", "/crossings/", "/plants/15/", "/permits/16/cancel/", "/docket/", "/"):
        assert "ancel" not in text_of(as_(cast.clerk).get(path)), path


def test_each_clerk_sees_only_the_fields_of_the_offices_own_law(as_, cast, taylor):
    clerk, pk = as_(cast.clerk), taylor.crossing.pk
    paths = [
        "/crossings/add/",
        "/crossings/",
        f"/crossings/{pk}/",
        f"/crossings/{pk}/paper-application/",
        f"/crossings/{pk}/costs/",
        "/orders/",
        "/desk/",
    ]

    def everything():
        pages = [
            *(clerk.get(path) for path in paths),
            *map(as_(cast.administrator).get, ("/office/settings/", "/people/invite/")),
        ]
        return " ".join(map(text_of, pages)).lower()

    illinois = [
        "drawbridge",
        "citation",
        "commissioners",
        "deposits",
        "whose filing",
        "in figures",
        "consulting engineer",
    ]
    texas = ["record gates", "by traffic", "separate grades", "profile of", "draft an order", "forbidden at grade"]
    assert list(filter(everything().__contains__, illinois + texas)) == texas
    follow("il-1905")
    assert list(filter(everything().__contains__, illinois + texas)) == illinois
    with pytest.raises(Refusal, match="do not provide for that"):
        save_draft_order(cast.clerk, None, title="T", deadline=TODAY, crossings=[taylor.crossing])
