"""The queue of forms on a phone, over a line that drops requests and answers."""

import random
from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser.test_no_signal import click, fill_in
from tests.support.files import picture
from upkeep.periodic.readings import parse_reading

FORM = "/plants/15/visit/"
VISITS = """
    SELECT attended, works_safely, (SELECT count(*) FROM permits_visit_photographs WHERE visit_id = v.id)
    FROM permits_visit v WHERE attended LIKE 'The towerman%' ORDER BY id"""
MODULE = """(name) => import(new URL(`./${name}.js`, document.querySelector("[src$='device/main.js']").src))"""
QUEUE = f"""async () => (await (await ({MODULE})("store")).ownForms()).map((form) => ({{
    id: form.id,
    state: form.state,
    earlier: form.earlier ?? "",
    attended: form.fields?.find(([name]) => name === "attended")[1] ?? "",
    holdsAFile: [...(form.fields ?? []).flat(), ...(form.files ?? []).flatMap(Object.values)]
        .some((value) => value instanceof Blob),
}}))"""
SEND_ALL = f"""async () => {{
    await navigator.locks.request("sending", () => {{}});
    await (await ({MODULE})("sending")).sendAll();
    await navigator.locks.request("sending", () => {{}});
}}"""
# Playwright's own interception leaves out the files of a request, so the line is broken in the page.
LINE = """
const realFetch = window.fetch;
window.fetch = async (url, options = {}) => {
    const state = localStorage.getItem("line") ?? "up";
    const isForm = options.method === "POST";
    if (state === "down" || (isForm && state === "drops requests")) throw new TypeError("Failed to fetch");
    if (isForm && state === "empties bodies") return realFetch(url, { ...options, body: "" });
    if (isForm && state === "busy") return Response.json({ detail: "The register is busy." }, { status: 503 });
    const response = await realFetch(url, options);
    if (isForm && state === "drops answers") throw new TypeError("Failed to fetch");
    if (isForm && state === "holds answers") await new Promise((resolve) => (window.letAnswerThrough = resolve));
    return response;
};"""


@pytest.fixture
def inspector(visit):
    person = visit("Inspector", phone=True)
    person.page.context.add_init_script(LINE)
    return person


def line(person, state):
    person.page.evaluate("(state) => localStorage.setItem('line', state)", state)
    return person


def queue(person):
    return person.page.evaluate(QUEUE)


def send_all(person):
    person.go("/device/").page.evaluate(SEND_ALL)
    return person


def queue_a_visit(person):
    click(fill_in(person.go(FORM)), "Log the visit").sees("waits on the device")
    return queue(person)[-1]["id"]


def make_it_unsafe(person, number):
    person.go(f"{FORM}?queued={number}").sees("This waits on the device").tick("No", under="Works")
    person.main.get_by_label("Defects, one").evaluate("(box) => box.closest('details')?.setAttribute('open', '')")
    return click(person.type("Defects, one", "The derail does not close"), "Log the visit")


def test_a_visit_changed_after_its_answer_was_lost_is_kept_and_reaches_the_office(inspector, office):
    number = queue_a_visit(line(inspector, "drops answers"))
    make_it_unsafe(line(inspector, "down"), number).sees("The office cannot be reached")
    send_all(line(inspector, "up")).sees("Needs you", "Your changes are not on the record").look("queue-changed")
    assert office.sql(VISITS) == [("The towerman", True, 1)]

    inspector.press("Open it as a new one").sees("beside what the office already has").press("Log the visit")
    inspector.sees("is already logged").tick("I have checked").press("Log the visit").sees("Unfavourable")
    assert office.sql(VISITS) == [("The towerman", True, 1), ("The towerman", False, 1)]
    inspector.go("/device/").sees("Nothing waits")


def test_a_change_made_while_the_form_is_on_its_way_is_kept(inspector):
    number = queue_a_visit(line(inspector, "down"))
    line(inspector, "holds answers")
    sending_tab = inspector.page.context.new_page()
    sending_tab.goto("/device/")
    while not sending_tab.evaluate("'letAnswerThrough' in window"):
        sending_tab.wait_for_timeout(50)
    make_it_unsafe(line(inspector, "down"), number).sees("The office cannot be reached")
    sending_tab.evaluate("letAnswerThrough(); navigator.locks.request('sending', () => {})")
    send_all(line(inspector, "up")).sees("Your changes are not on the record")


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("drops requests", "No answer came"),
        ("empties bodies", "It did not reach the office whole"),
        ("busy", "The register is busy"),
    ],
)
def test_a_visit_whose_sending_fails_waits_as_bytes_and_says_why(inspector, office, fault, words):
    queue_a_visit(line(inspector, fault))
    send_all(inspector).sees("Waiting to be sent", words)
    assert (office.sql(VISITS), queue(inspector)[0]["holdsAFile"]) == ([], False)
    send_all(line(inspector, "up")).sees("The visit is logged")
    assert office.sql(VISITS) == [("The towerman", True, 1)]


def test_a_form_that_may_no_longer_be_sent_gives_the_offices_own_reason(inspector, office):
    queue_a_visit(line(inspector, "down"))
    office.sql("UPDATE office_user SET role = 'administrator' WHERE role = 'inspector' RETURNING 1")
    reason = inspector.go(FORM).main.locator(".lede").inner_text()
    send_all(line(inspector, "up")).sees("Needs you", reason)


def test_a_form_queued_by_release_0_2_is_sent(inspector, office):
    as_release_0_2_kept_it = f"""async (bytes) => {{
        const store = await ({MODULE})("store");
        const [{{ revision, files, ...form }}] = await store.ownForms();
        const photograph = ["photographs", new File([new Uint8Array(bytes)], "old.png")];
        await store.keepForm({{ ...form, fields: [...store.textsOf(form), photograph] }});
    }}"""
    queue_a_visit(line(inspector, "down"))
    inspector.page.evaluate(as_release_0_2_kept_it, list(picture()))
    send_all(inspector).sees("1 photograph")
    send_all(line(inspector, "up")).sees("The visit is logged").follow("See it").sees("old.png")
    assert office.sql(VISITS) == [("The towerman", True, 1)]


@pytest.mark.parametrize("seed", range(3))
def test_no_order_of_edits_and_faults_loses_doubles_or_reorders_a_form(inspector, office, seed):
    chance = random.Random(seed)
    latest = {}  # By a form's number: the words that it was last given.

    def finish(words):
        click(inspector.type("Who attended", words), "Log the visit").sees("The office cannot be reached")

    for turn in range(14):
        line(inspector, "down")
        waiting = [form["id"] for form in queue(inspector) if form["state"] == "waiting"]
        choice = chance.choice(["new", "edit", "send"]) if waiting else "new"
        if choice == "new":
            day = date(1904, 2, 1 + turn)
            fill_in(inspector.go(FORM)).main.locator("[name=on]").fill(day.isoformat())
            finish(words := f"The towerman, form {len(latest)}, turn {turn}")
            latest[queue(inspector)[-1]["id"]] = words
        elif choice == "edit":
            number = chance.choice(waiting)
            inspector.go(f"{FORM}?queued={number}").sees("This waits on the device")
            latest[number] = f"{latest[number].rpartition(' ')[0]} {turn}"
            finish(latest[number])
        else:
            send_all(line(inspector, chance.choice(["drops requests", "drops answers", "drops answers", "up"])))
        assert [form["id"] for form in queue(inspector)] == list(latest)

    forms = queue(send_all(line(inspector, "up")))
    logged = office.sql(VISITS)
    assert [(words.split(", ")[1], photographs) for words, _, photographs in logged] == [
        (f"form {position}", 1) for position in range(len(latest))
    ]
    for form, (words, _, _) in zip(forms, logged, strict=True):
        if words == latest[form["id"]]:
            assert form["state"] == "sent"
        else:
            assert (form["state"], form["attended"], bool(form["earlier"])) == ("refused", latest[form["id"]], True)
    expect(inspector.main.get_by_text("Waiting to be sent")).to_have_count(0)


def test_the_phone_reads_a_reading_as_the_office_does(inspector):
    figures = [
        "0",
        "0.0",
        "5",
        "100",
        "4:30",
        "4:75",
        "9,999",
        "10 000",
        "400,000",
        "2.5",
        ".5",
        "2,5",
        "> 2",
        "１００",
    ]
    figures += ["0:04:30", "4:30:00"]
    ends = ["", "k", " KOHMS", " Kilohms", " kΩ", " M", "m", " MEGOHMS", " Meg", " G", " OHM", " volts", " constructor"]
    ends += [" s", " SEC.", " min", " Min. 30 s", "m30", " minutes 5 seconds"]
    cases = [(figure + end, unit) for figure in figures for end in ends for unit in ("ohms", "seconds")]

    def by_the_office(text, unit):
        try:
            return float(parse_reading(text, unit))
        except ValueError:
            return None

    script = f"""async (cases) => {{
        const {{ parseReading }} = await ({MODULE})("readings");
        return cases.map(([text, unit]) => parseReading(text, unit));
    }}"""
    by_the_phone = dict(zip(cases, inspector.page.evaluate(script, cases), strict=True))
    assert by_the_phone == {case: by_the_office(*case) for case in cases}
    assert (by_the_phone["0", "ohms"], by_the_phone["100 KOHMS", "ohms"]) == (0, 100_000)
