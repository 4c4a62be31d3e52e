"""The lists of ids that prepared queries take say the same as the permission querysets."""

from crossings.acts.railroads import record_takeover
from crossings.models import Party
from crossings.roster import Roster
from office.models import User
from permits.visibility import case_ids_for, cases_for, crossing_ids_for, crossings_of
from tests.support.cast import TODAY
from tests.support.matter import Matter, feb
from tests.support.oversight import road


def test_for_parties_successors_and_those_that_have_left(cast, taylor):
    taylor.applied()
    other = Matter(cast, 59).permitted().plant.crossing
    record_takeover(cast.clerk, road("IGN"), feb(10), successor=road("TP"), authority="A deed")
    Party.objects.filter(pk=other.parties.first().pk).update(left_on=feb(20))
    roster = Roster(TODAY)
    people = [user for user in User.objects.all() if user.is_of_railroad]
    for user in people:
        assert set(crossing_ids_for(user, roster)) == {each.pk for each in crossings_of(user, roster)}
        assert set(case_ids_for(user, roster)) == {each.pk for each in cases_for(user, roster)}
    assert {bool(case_ids_for(user, roster)) for user in people} == {True, False}
