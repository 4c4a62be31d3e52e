"""A page says that a queued form is done only if the device had the office's answer."""

from tests.support.pages import Form, text_of
from tests.upkeep.test_queued_forms import VISIT, send


def test_only_its_confirmation_says_that_the_visit_is_logged(cast, as_):
    inspector = as_(cast.inspector)
    answer = send(Form(inspector, VISIT)).json()
    assert "The visit is logged" not in text_of(inspector.get("/device/"))
    page = inspector.get(answer["confirmation"], follow=True)
    assert (page.redirect_chain[-1][0], "The visit is logged" in text_of(page)) == (answer["landing"], True)
    assert inspector.get(VISIT, {"taken": "0" * 64}).status_code == 404
