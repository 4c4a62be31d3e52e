"""The 1963 rules and the 1951 booklet, in the demo."""

import io
import os
from pathlib import Path

import pypdf

from tests.support.files import pdf_text
from tests.support.running import environment, manage


def test_a_reading_fails_a_visit_and_relief_passes_the_next(visit):
    clerk, inspector = visit("Clerk"), visit("Inspector", phone=True)
    clerk.go("/rules/icc-1963/").sees("These rules were proposed").look("icc").follow("Adopt from a date")
    clerk.type("In effect from", "1 February 1904").press("Adopt the rulebook")

    def inspect():
        inspector.go("/cases/9/").follow("Log the inspection").type("Who attended", "No one")
        if not inspector.main.get_by_label("Route locking").is_visible():
            inspector.main.get_by_text("Checklist:").click()
        inspector.type("Route locking takes effect", "17.6").type("Plunger’s clearance", '5/16"')
        return inspector.tick("Yes", under="Built to").tick("Yes", under="Works rel").tick("Yes", under="Staffed")

    inspect().press("Log the inspection").sees("This fails the visit", "Section 136.302 asks for at most 13 ft")
    inspector.tick("That is right").press("Log the inspection").sees("The plant failed")
    officer = visit("Officer of the H. & T. C.").go("/cases/9/").follow("Equipment, conformity and relief")
    officer.sees("Does not conform").follow("Apply for relief").tick("136.302").type("Why is the plant", "A bridge.")
    officer.press("File the application").look("conformity")
    clerk.go("/desk/").follow("Decide : Relief").tick("Grant it").type("Reasons", "Shown.").press("Record the decision")
    clerk.go("/cases/9/").follow("Set a new").type("Day of the", "7 March 1904").type("Time", "15:00").press("Set the")
    inspect().sees("Relief was granted to the H. & T. C.").press("Log the inspection").sees("The plant passed")
    clerk.go("/compliance/conformity/").look("conformity-report")


def test_tower_17s_card(visit, office):
    assert "dated 1 December 1951" in manage(environment(), "load_booklet", "--data", office.folder.root)
    public = visit().go("/plants/17/").follow("Texas & New Orleans").follow("Tower 17").look("tower-17")
    public.sees("Whistle codes", "Uncertain", "It cannot be cranked by hand", "18 mph")
    code = public.main.get_by_role("listitem").filter(has_text="Victoria Division").get_by_role("img")
    assert code.get_attribute("aria-label") == "long, short, long"
    card = public.page.pdf()
    if folder := os.environ.get("SCREENSHOTS"):
        (Path(folder) / "tower-17.pdf").write_bytes(card)
    assert pdf_text(card).startswith("Tower 17, Rosenberg")
    assert "Is it in service" not in pdf_text(card)
    for tower in (17, 13, 47, 68):
        assert len(pypdf.PdfReader(io.BytesIO(public.go(f"/plants/{tower}/?as_of=1951-12-01").page.pdf())).pages) == 1
    visit("Officer of the T. & N. O.", phone=True).go("/plants/17/instructions/").look("file-instructions")
