"""Particulars and papers on one page, papers reused, and versions that count only once signed."""

import re

from office.models import Document
from permits.acts import decisions, drafting
from permits.models import Case
from tests.support.cast import TODAY
from tests.support.files import upload
from tests.support.matter import Matter
from tests.support.pages import Form, problems, submit, text_of


def field(kind, railroad=None):
    return f"paper-{kind}-{railroad.pk}" if railroad else f"paper-{kind}"


def names(matter):
    return sorted(document.name for documents in matter.file.contents.papers.values() for document in documents)


def offered(response):
    """What can be used by a tick: each file's name, with its field and token."""
    ticks = re.findall(r'name="([^"]+)" value="([^"]+)"> <span>Use (\S+)', response.content.decode())
    return {name: (field, token) for field, token, name in ticks}


def test_one_page_starts_and_completes_a_filing_and_leads_its_officer_to_sign(taylor, as_):
    ign, mkt = taylor.crossing.railroads.all()
    papers = {
        field("plan"): upload("plan.pdf"),
        field("profile", ign): upload("a.pdf"),
        field("profile", mkt): upload("b.pdf"),
    }
    page = submit(as_(taylor.officer), f"/crossings/{taylor.crossing.pk}/apply/", scale=100, **papers)
    taylor.case = Case.objects.get()
    assert page.request["PATH_INFO"] == taylor.url("sign")
    assert (names(taylor), taylor.file.contents.version.number) == (["a.pdf", "b.pdf", "plan.pdf"], 1)


def test_a_slip_on_that_page_starts_nothing_and_loses_nothing(taylor, as_):
    form = Form(as_(taylor.officer), f"/crossings/{taylor.crossing.pk}/apply/")
    response = form.send(scale="-1", remarks="In haste", **{field("plan"): upload("plan.pdf")})
    assert "Scale of the plan" in problems(response)
    assert not Case.with_struck.exists()
    form.after(response).send(scale=100)
    taylor.case = Case.objects.get()
    assert (names(taylor), taylor.file.contents.version.remarks) == (["plan.pdf"], "In haste")


def test_the_last_to_sign_can_file_in_the_same_step(taylor, as_):
    first, last = (as_(officer) for officer in taylor.draft().complete().officers)
    assert "Sign and file" not in text_of(first.get(taylor.url("sign")))
    submit(first, taylor.url("sign"), read="on", and_file="")
    assert taylor.stage == "application-draft"
    submit(last, taylor.url("sign"), read="on", and_file="")
    assert taylor.stage == "application-filed"


def test_two_railroads_fill_in_one_draft_at_once(taylor, as_):
    ign, mkt = taylor.crossing.railroads.all()
    submit(as_(taylor.officer), taylor.draft().url("draft"), **{field("plan"): upload("old.pdf")})
    first, second = (Form(as_(officer), taylor.url("draft")) for officer in taylor.officers)
    first.send(
        scale=100,
        **{f"{field('plan')}-kept": [], field("plan"): upload("new.pdf"), field("profile", ign): upload("a.pdf")},
    )
    slip = second.send(remarks="Ours", **{field("profile", mkt): [upload("b.pdf"), upload("c.txt", b"text")]})
    assert "c.txt" in problems(slip)
    assert second.after(slip).send().status_code == 302
    version = taylor.file.contents.version
    assert (version.scale, version.remarks, names(taylor)) == (100, "Ours", ["a.pdf", "b.pdf", "new.pdf"])


def test_a_particular_that_both_changed_is_questioned_once(taylor, as_):
    url = taylor.draft().url("draft")
    first, second = (Form(as_(officer), url) for officer in taylor.officers)
    first.send(scale=100)
    response = second.send(scale=50)
    assert "someone changed this to “100”" in problems(response)
    assert taylor.file.contents.version.scale == 100
    second.after(response).send()
    assert taylor.file.contents.version.scale == 50


def test_a_signature_given_meanwhile_is_not_voided_unseen_or_by_saving_no_change(taylor, as_):
    form = Form(as_(taylor.officer), taylor.draft().complete().url("draft"))
    taylor.sign(taylor.officers[1])
    response = form.send(scale=50)
    assert "Signed by" in problems(response)
    assert form.after(response).send(scale=100).status_code == 302
    assert len(taylor.file.contents.signed_by) == 1


def test_only_a_signed_declined_or_filed_draft_gives_way_to_a_new_version(taylor, as_):
    def save(scale):
        drafting.state_particulars(taylor.officer, taylor.case, TODAY, scale=scale)
        return taylor.file.contents.version.number

    first_save = taylor.draft().complete().file.contents.version
    assert [save(50), save(60)] == [1, 1]
    assert "version 2" not in text_of(as_(taylor.officer).get(taylor.url())).lower()
    taylor.sign(taylor.officer)
    assert [save(70), save(80)] == [2, 2]
    drafting.decline_to_sign(taylor.officer, taylor.case, TODAY, version=taylor.file.contents.version, reason="No")
    assert save(90) == 3
    page = text_of(as_(taylor.officer).get(first_save.get_absolute_url()))
    assert "changed again before anyone signed it" in page
    assert "100 feet to the inch" in page
    assert [each.scale for each in taylor.file.filing.numbered_versions] == [60, 80, 90]


def test_the_approved_plan_and_a_roads_operating_rules_are_reused_by_a_tick(taylor, cast, as_):
    ign = taylor.crossing.railroads.get(code="IGN")
    elsewhere = Matter(cast, 59).approved().draft("petition").complete()
    rules = f"operating-rules-{ign.pk}.pdf"
    decisions.approve_plan(cast.clerk, taylor.draft().complete().sign().lodge().case, TODAY)
    client, url = as_(taylor.officer), f"/crossings/{taylor.crossing.pk}/petition/"
    assert list(offered(client.get(url))) == ["plan.pdf"]  # What was never filed is not on file.

    elsewhere.sign().lodge()
    ticks = offered(client.get(url))
    assert list(ticks) == ["plan.pdf", rules]
    assert rules not in offered(as_(taylor.officers[1]).get(url))  # It is no party to the other case.
    stored = Document.objects.count()
    submit(client, url, **dict(ticks.values()))
    assert (names(taylor), Document.objects.count()) == ([rules, "plan.pdf"], stored)


def test_a_file_sent_ahead_is_named_by_a_token_that_only_its_sender_can_use(taylor, as_):
    sender, other = (as_(officer) for officer in taylor.draft().officers)
    refused = sender.post("/uploads/?kinds=PNG,JPEG", {"file": upload("plan.pdf")})
    assert (refused.status_code, "is not a PNG or JPEG" in refused.json()["refusal"]) == (422, True)
    kept = {f"{field('plan')}-kept": sender.post("/uploads/", {"file": upload("plan.pdf")}).json()["token"]}
    assert "uploaded by someone else" in problems(Form(other, taylor.url("draft")).send(**kept))
    submit(sender, taylor.url("draft"), **kept)
    assert names(taylor) == ["plan.pdf"]
