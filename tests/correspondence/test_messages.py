from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from correspondence.acts.messages import send_message
from correspondence.models import Message
from crossings.acts.railroads import record_takeover
from crossings.models import Plant, Railroad
from mistakes.acts import strike_out, take_back
from office.models import DocketEntry, Notice
from office.refusals import Refusal
from oversight.acts.accidents import link_accidents
from permits.acts.decisions import approve_plan
from tests.support.cast import TODAY
from tests.support.files import upload
from tests.support.oversight import accident
from tests.support.pages import Form, problems, submit, text_of
from workload.acts import assign_case


def told_of(words):
    return sorted(Notice.objects.filter(subject__contains=words).values_list("recipient__name", flat=True))


def test_a_message_reaches_the_commission_and_every_party_and_is_new_until_shown(filed, cast, as_):
    page = submit(
        as_(cast.staff("IGN")), filed.url("messages"), text="May we use <b>wire</b>?", documents=upload("a.pdf")
    )
    assert "Your message is sent" in text_of(page)
    assert told_of("message from") == ["Clerk", "Officer ign", "Officer mkt", "Second clerk"]
    assert "May we use <b>wire</b>?" in Notice.objects.filter(recipient=cast.clerk).last().body

    other = as_(cast.officer("MKT"))
    assert "Unread messages 1" in text_of(other.get("/desk/"))
    assert other.get("/api/v1/messages/?unread=yes").json()["count"] == 1
    first, second = (text_of(other.get(filed.url())) for _ in range(2))
    assert "Railroad New" in first
    assert "May we use <b>wire</b>?" in second
    assert "Railroad New" not in second
    assert "Unread messages" not in text_of(other.get("/desk/"))
    assert "Unread messages 1" in text_of(as_(cast.clerk).get("/desk/"))

    attachment = f"/papers/{Message.objects.get().documents.get().pk}/file/"
    assert [as_(cast.officer(code)).get(attachment).status_code for code in ("MKT", "TP")] == [200, 404]
    assert as_(cast.officer("TP")).get("/api/v1/messages/").json()["count"] == 0


def test_in_an_assigned_case_it_goes_to_its_clerk_and_to_whoever_has_written(filed, cast):
    send_message(cast.inspector, filed.case, TODAY, text="Which gauge?")
    assign_case(cast.clerk, filed.case, clerk=cast.named("second-clerk"))
    send_message(filed.officer, filed.case, TODAY, text="Standard")
    assert told_of("message from the International") == ["Inspector", "Officer mkt", "Second clerk", "Staff ign"]


def test_a_private_message_is_kept_from_the_other_party(filed, cast, as_):
    submit(as_(cast.clerk), filed.url("messages"), text="Quagga", only_with="IGN", documents=upload("okapi.pdf"))
    document = Message.objects.get().documents.get()
    pages = [filed.url(), filed.url("messages"), "/messages/", "/api/v1/messages/", "/inbox/", "/desk/"]
    for code, sees in (("IGN", True), ("MKT", False)):
        client = as_(cast.officer(code))
        assert [("Quagga" in client.get(page).content.decode()) for page in reversed(pages)] == [sees] * len(pages)
        assert (client.get(f"/papers/{document.pk}/").status_code == 200) == sees


def test_a_railroad_cannot_write_in_another_roads_name_or_to_it_alone(filed, cast, mkt):
    with pytest.raises(Refusal, match="alone"):
        send_message(filed.officer, filed.case, TODAY, text="Psst", only_with=mkt)
    with pytest.raises(PermissionDenied):
        send_message(filed.officer, filed.case, TODAY, text="We agree", sender=mkt)
    with pytest.raises(PermissionDenied):
        send_message(cast.officer("TP"), filed.case, TODAY, text="Hello")


def test_on_an_accident_it_is_private_unless_changed_and_its_words_are_not_mailed(taylor, cast, as_):
    first = accident(taylor.officers[0], taylor.crossing).accident
    second = accident(taylor.officers[1], taylor.crossing, occurred_on=date(1904, 3, 1)).accident
    submit(as_(taylor.officers[1]), f"/accidents/{second.pk}/messages/", text="The fireman Quagga is recovering")
    link_accidents(cast.clerk, second, same_as=first)
    assert not Notice.objects.filter(body__contains="Quagga").exists()
    readers = (cast.inspector, *taylor.officers)
    assert ["Quagga" in text_of(as_(each).get(first.get_absolute_url())) for each in readers] == [True, False, True]


def test_on_a_plant_only_its_railroads_and_the_commission_see_it(cast, as_):
    submit(as_(cast.officer("IGN")), "/plants/15/messages/", text="The tower is to be painted")
    readers = (cast.clerk, cast.staff("IGN"), cast.officer("TP"), cast.administrator, None)
    pages = [text_of(as_(each).get("/plants/15/")) for each in readers]
    assert ["to be painted" in page for page in pages] == [True, True, False, False, False]
    assert ["Correspondence" in page for page in pages] == [True, True, False, False, False]


@pytest.mark.parametrize(
    ("text", "file", "complaint"),
    [
        (" \n ", "sound.pdf", "Write the message"),
        ("Long " * 2001, "sound.pdf", "at most 10,000 characters. Attach a longer text"),
        ("Here is the plan", "plan.docx", "“plan.docx” is not a PDF"),
    ],
    ids=["empty", "too long", "refused file"],
)
def test_a_refused_message_keeps_its_text_and_its_good_files(filed, as_, text, file, complaint):
    form = Form(as_(filed.officer), filed.url("messages"))
    files = [upload("kept.pdf"), upload(file, None if file.endswith("pdf") else b"PK\x03\x04")]
    response = form.send(text=text, documents=files)
    assert complaint in problems(response)
    assert "maxlength" not in response.content.decode().partition("<textarea")[2].partition(">")[0]
    returned = form.after(response)
    assert returned.values["text"] == [text]
    assert returned.send(text="Mended").status_code == 302
    assert "kept.pdf" in [each.name for each in Message.objects.get().documents.all()]


def test_a_double_click_sends_one(filed, as_):
    form = Form(as_(filed.officer), filed.url("messages"))
    assert [form.send(text="Once").status_code for _ in range(2)] == [302, 302]
    assert Message.objects.count() == 1


def test_a_clerk_enters_a_railroads_letter_with_its_date(filed, cast, as_):
    page = submit(as_(cast.clerk), filed.url("messages/received"), sender="MKT", on="2 March 1904", text="We object")
    assert "By letter, entered by Clerk, 2 March 1904" in text_of(page)
    late = Form(as_(cast.clerk), filed.url("messages/received")).send(sender="MKT", on="1 May 1904", text="T")
    assert "has not come yet" in problems(late)


def test_a_company_taken_over_keeps_what_was_written_to_it_and_its_successor_reads_all(cast, as_, ign):
    plant, successor = Plant.objects.get(tower=15), Railroad.objects.get(code="TP")
    send_message(cast.clerk, plant, TODAY, text="Before the takeover")
    record_takeover(cast.clerk, ign, date(1904, 3, 7), successor=successor, authority="A deed")
    send_message(cast.clerk, plant, TODAY, text="After the takeover")
    old, new = (text_of(as_(cast.officer(code)).get("/plants/15/messages/")) for code in ("IGN", "TP"))
    assert ("Before the" in old, "After the" in old, "no longer a party" in old) == (True, False, True)
    assert ("Before the" in new, "After the" in new) == (True, True)


def test_a_struck_message_is_gone_and_can_be_restored_after_the_case_has_moved(filed, cast, as_):
    message = send_message(cast.clerk, filed.case, TODAY, text="Meant for Waco", documents=[filed.document("waco.pdf")])
    client, attachment = as_(filed.officer), f"/papers/{message.documents.get().pk}/file/"
    striking = strike_out(cast.clerk, message, reason="Wrong case")
    assert "Meant for Waco" not in text_of(client.get(filed.url()))
    assert "Unread messages" not in text_of(client.get("/desk/"))
    assert client.get(attachment).status_code == 404
    approve_plan(cast.clerk, filed.case, TODAY)
    take_back(cast.clerk, striking, reason="It was the right case")
    assert "Meant for Waco" in text_of(client.get(filed.url()))
    take_back(cast.clerk, DocketEntry.objects.get(act="send_message"), reason="No, it was not")
    assert not Message.objects.exists()


def test_going_back_to_change_a_message_is_questioned(filed, as_):
    form = Form(as_(filed.officer), filed.url("messages"))
    assert form.send(text="Thirty feet").status_code == 302
    assert "would be added to what you sent" in text_of(form.send(text="Fifty feet"))
    assert Message.objects.count() == 1
