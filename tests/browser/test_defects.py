from tests.support.files import phone_photograph

IGN = "Officer of the I. & G. N."


def start_a_visit(inspector, works):
    inspector.go("/plants/15/").follow("Log a routine visit").type("Who attended", "The towerman")
    return inspector.tick("Yes", under="Built to").tick(works, under="Works").tick("Yes", under="Staffed")


def test_a_defect_outlives_a_favourable_visit_is_repaired_and_is_verified(visit):
    inspector, officer, clerk = visit("Inspector", phone=True), visit(IGN, phone=True), visit("Clerk")
    start_a_visit(inspector, "No").main.get_by_text("Add a defect", exact=True).click()
    inspector.type("What is wrong?", "It is broken at the heel").type("Apparatus or lever", "Derail 4")
    inspector.type("Day of the visit", "6 March 1904")
    inspector.tick("Unsafe", under="New defect 1").main.get_by_label("Pictures of this defect").first.set_input_files(
        {"name": "IMG_2.HEIC", "mimeType": "image/heic", "buffer": phone_photograph()}
    )
    inspector.look("new-defect").press("Log the visit").sees("Unfavourable", "Defects found")

    start_a_visit(inspector, "Yes").sees("Derail 4: It is broken at the heel").press("Log the visit").sees("Favourable")
    inspector.go("/plants/15/").sees("Open defects 1").look("briefing")
    clerk.go("/desk/").sees("Unsafe defects", "Derail 4").look("desk-unsafe").go("/defects/?state=open").look("defects")

    officer.go("/desk/").sees("Defects to repair").follow("Report the repair")
    officer.type("What was done", "A new derail").attach("Evidence", "new.webp", phone_photograph("WEBP"))
    officer.sees("Keep new.webp").page.reload()
    officer.sees("Keep new.webp").press("Report the repair").sees("Repair to be verified", "A new derail", "new.webp")

    inspector.go("/desk/").follow("Defect 5 at Tower 15").look("defect").follow("Verify the repair")
    inspector.type("How do you know", "Seen working").press("Verify the repair").sees("Repair verified")
    assert "Derail 4" not in clerk.go("/desk/").main.inner_text()
    clerk.go("/rounds/plan/").look_at_both_widths("plan-round")
