"""Reports, accidents and reminders in Chromium, against a whole office."""

from tests.support.files import picture
from tests.support.running import wait_for


def test_an_officers_month_of_reports(visit):
    officer = visit("Officer of the G. C. & S. F.").sees("Monthly reports owed", "8 plants, due on 10 March 1904")
    officer.follow("Fill them in")
    blanks = officer.main.locator("fieldset.sheet").all()
    assert len(blanks) == 8
    for blank in blanks:
        assert blank.get_by_label("Number of towermen").input_value() == "2"
        assert not blank.get_by_label("Good").is_checked()
        blank.get_by_label("Good").check()
        blank.get_by_label("Number of failures").fill("0")
    blanks[0].get_by_label("Unsafe", exact=True).check()
    officer.press("Save and check").sees("Tower 10, Dallas, still needs: what failed").look("sign-reports")
    officer.follow("Fill them in").type("What failed", "The derail does not close.").press("Save and check")
    officer.press("Sign and file").sees("8 reports are filed for February 1904", "Nothing is owed")

    visit("Inspector").sees("Plants reported unsafe", "The derail does not close.")
    visit("Clerk").go("/reports/?railroad=GCSF").sees("16 filed", "0 due", "0 missing")


def test_an_accident_is_followed_through_to_a_cancellation(visit):
    first, second = (visit(f"Officer of the {road}", phone=True) for road in ("H. & T. C.", "I. & G. N."))
    clerk, inspector = visit("Clerk"), visit("Inspector", phone=True)
    for officer in (first, second):
        officer.follow("Report an accident").follow("Hearne").type("What happened", "Two trains had clear signals.")
        officer.type("Number injured", "2").attach("Photographs", "wreck.jpg", picture("JPEG")).look("first-report")
        officer.press("Send the report").sees("the clerks and inspectors are told")
    second.sees("linked with another report")
    first.follow("Complete the report").type("Number killed", "0").type("Who was killed", "The fireman of No. 3")
    for label in ("Trains", "Signals shown", "Weather", "Damage", "Cause"):
        first.main.get_by_label(label, exact=True).fill("As found")
    first.tick("I sign it").press("Save the report").sees("signed as complete").look("accident")
    inspector.go("/inbox/").sees("Accident 2, Hearne")

    clerk.go("/desk/").follow("Accident 2, Hearne").follow("Set an inspection")
    clerk.type("Day of the inspection", "7 March 1904").type("Time", "15:00").press("Set the inspection")
    inspector.go("/desk/").follow("Log the inspection : Inspection of Tower 15").type("Who attended", "Both roads")
    inspector.tick("Yes", under="Built to").tick("No", under="Works").tick("Yes", under="Staffed")
    inspector.main.get_by_text("Or list defects in words alone").click()
    inspector.type("Defects, one", "The locking is worn through.").press("Log the visit")
    clerk.go("/accidents/2/").sees("Inspection unfavourable").follow("Cancel the permit").press("Cancel the permit")
    clerk.go("/accidents/2/").sees("Permit 15 ended on 7 March 1904 (cancelled)")

    public = visit().go("/crossings/15/").sees("Yes. Every train must stop.", "1 accident, with 0 killed and 2 injured")
    public.sees("after the accident of 7 March 1904")
    assert "fireman" not in public.page.content()


def test_beat_and_the_worker_mail_a_digest_after_the_calendar_is_moved(visit, office):
    visit("Clerk").go("/office/calendar/").type("New date", "11 March 1904").press("Move the calendar")
    (mail,) = wait_for(lambda: [each for each in office.mail() if "To: tno@" in each and "for 11 March 1904" in each])
    assert "Monthly reports overdue" in mail
