"""The map of a round's planning page."""

from unittest import mock


def test_it_shows_the_plants_most_in_need_however_the_table_is_sorted(as_, cast):
    client = as_(cast.inspector)
    with mock.patch("upkeep.views.planning.MOST_ON_THE_MAP", 3):
        drawn = [client.get(f"/rounds/plan/{query}").context["on_the_map"] for query in ("", "?sort=-plant")]
    assert drawn[0] == drawn[1] != []
