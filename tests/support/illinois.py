"""The test office under the Illinois rules. It keeps its railroads and people, and uses new crossings."""

from datetime import time

from crossings.acts.crossings import add_crossing
from crossings.acts.hearings import hold_hearing
from office.documents import store
from office.models import Office
from oversight.acts import protection
from tests.support.cast import TODAY
from tests.support.files import pdf
from tests.support.matter import jan
from tests.support.oversight import road

COMMISSIONERS = ["First", "Second", "Third"]


def follow(rulebook_id):
    Office.objects.update(rulebook_id=rulebook_id, commissioners=COMMISSIONERS, report_due_day=1)


def a_crossing(cast, *codes, kind="crossing", list_number=100):
    roads = [road(code) for code in codes]
    return add_crossing(cast.clerk, location="Practice", kind=kind, list_number=list_number, railroads=roads)


def petitioned(cast, crossing):
    plat = [store(cast.clerk, "plat.pdf", pdf())]
    return protection.petition_for_protection(
        cast.officer("IGN"), crossing, TODAY, petitioner=road("IGN"), grounds="Heavy traffic.", plat=plat
    )


def heard(cast, crossing):
    """Cited on 4 January, and heard on the 18th."""
    case = protection.cite_companies(
        cast.clerk, crossing, jan(4), grounds="Two collisions.", day=jan(18), at=time(10), place="Springfield"
    )
    hold_hearing(cast.clerk, case.hearing, jan(18), minutes="Both roads were heard.")
    return case
