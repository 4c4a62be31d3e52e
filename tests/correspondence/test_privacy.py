"""What passes between the Commission and one railroad is unknown to the others."""

from correspondence.acts.messages import send_message
from correspondence.acts.requests import ask_for_information
from mistakes.acts import strike_out, take_back
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.oversight import accident
from tests.support.pages import Form, text_of


def all_read_by(client, matter):
    pages = [text_of(client.get(path)) for path in (matter.url(), matter.url("notices"), "/inbox/")]
    return " ".join([*pages, pdf_text(client.get(f"{matter.url()}case-file.pdf").getvalue())]).lower()


def test_no_entry_about_a_private_message_or_its_undoing_reaches_another_party(filed, cast, as_, ign):
    message = send_message(filed.officer, filed.case, TODAY, text="Between us", only_with=ign)
    take_back(cast.clerk, strike_out(cast.clerk, filed.case, reason="The wrong case"), reason="It was right")
    strike_out(cast.clerk, message, reason="It spoke of a quagga")

    ours, theirs = (all_read_by(as_(cast.officer(code)), filed) for code in ("IGN", "MKT"))
    for words in ("quagga", "message from", f"message {message.pk} "):
        assert (words in ours, words in theirs) == (True, False), words
    assert "the wrong case" in theirs


def test_nor_one_about_a_request_on_an_accident(taylor, cast, as_, mkt):
    crash = accident(taylor.officer, taylor.crossing).accident
    request = ask_for_information(cast.clerk, crash, text="Who was hurt?", due_on=TODAY, railroad=mkt)
    strike_out(cast.clerk, request, reason="A slip")
    pages = [text_of(as_(cast.officer(code)).get(crash.get_absolute_url())).lower() for code in ("MKT", "IGN")]
    assert [f"request {request.pk}" in page for page in pages] == [True, False]


def test_a_reply_to_a_private_message_starts_out_as_private(filed, cast, as_, ign):
    def readers(user):
        return [Form(as_(user), url).values.get("only_with") for url in (filed.url("messages"), filed.url())]

    assert readers(cast.clerk) == [[""], [""]]
    send_message(filed.officer, filed.case, TODAY, text="Between us", only_with=ign)
    assert readers(cast.clerk) == [["IGN"], ["IGN"]]
    assert readers(cast.officer("MKT")) == [[""], [""]]
