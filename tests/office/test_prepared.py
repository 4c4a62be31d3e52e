"""A prepared query gives what its queryset would, and cannot freeze anything into itself."""

from datetime import date

import pytest
from django.db import connection
from django.db.models import Count

from crossings.models import Crossing, OrderLine, Railroad
from office.calendar import today
from office.current import caching_office
from office.prepared import among, prepared
from office.related import by_id, prefetch, related
from permits.models import Permit
from permits.standing import with_state

pytestmark = pytest.mark.django_db


def permits(ids, on):
    return with_state(Permit.objects.filter(among("pk", ids)), on).select_related("plant")


def facts(rows):
    return [(row.pk, row.state, row.issued_on, row.displaced, row.plant.location) for row in rows]


@pytest.mark.parametrize("on", [date(1901, 1, 1), date(1903, 1, 1), date(1904, 1, 1)])
@pytest.mark.parametrize("ids", [None, [], [1, 2, 30], [2**70, 1]])
def test_it_gives_the_querysets_rows_for_any_values(ids, on):
    assert facts(prepared(permits)(ids, on)) == facts(permits(ids, on))


def test_it_is_built_once_and_read_afresh():
    built = []

    @prepared
    def named(code):
        built.append(code)
        return Railroad.objects.filter(code=code).values_list("name", flat=True)

    assert named("TP") == [Railroad.objects.get(code="TP").name]
    Railroad.objects.filter(code="IGN").update(name="A new name")
    assert (named("IGN"), len(built)) == (["A new name"], 1)


def test_postgresql_keeps_its_plan():
    query = prepared(lambda pk: Crossing.objects.filter(pk=pk, note="to find it by"))
    for pk in (1, 2, 3):
        query(pk)
    with connection.cursor() as cursor:
        cursor.execute("SELECT generic_plans FROM pg_prepared_statements WHERE statement LIKE '%to find it by%'")
        assert cursor.fetchall() == [(3,)]


@pytest.mark.parametrize("text", ["100% 'sure'", "%(value0)s", "$1", "\\", "{}"])
def test_text_stays_text_as_a_value_and_as_a_constant(text):
    Crossing.objects.filter(list_number=19).update(note=text, source=text)
    query = prepared(lambda note: Crossing.objects.filter(note=note, source=text).values_list("list_number"))
    assert query(text) == [(19,)]


def test_groups_and_distinct_rows_keep_their_shape():
    def lines():
        return OrderLine.objects.values_list("order").annotate(Count("pk")).order_by("order")

    def ordered():
        return Crossing.objects.filter(order_lines__is_struck=False).distinct()

    assert (prepared(lines)(), prepared(ordered)()) == (list(lines()), list(ordered()))


def test_a_function_that_reads_the_office_is_refused_even_if_the_request_has_it():
    with caching_office():
        today()
        with pytest.raises(RuntimeError, match="must not read the database"):
            prepared(lambda: Permit.objects.in_force(today()))()


def test_so_is_one_that_looks_at_a_value():
    with pytest.raises(TypeError, match="keyword argument"):
        prepared(lambda ids: Permit.objects.filter(pk__in=ids) if ids else Permit.objects.all())([1])


def test_an_address_with_a_number_too_large_for_the_database_finds_nothing(client):
    assert client.get(f"/crossings/{10**30}/").status_code == 404


@pytest.mark.parametrize(
    ("model", "relation"),
    [(Crossing, "parties"), (Crossing, "permits"), (Crossing, "railroads"), (OrderLine, "crossed")],
)
def test_related_rows_are_those_of_djangos_own_managers(model, relation, django_assert_num_queries):
    expected = {owner: list(getattr(owner, relation).all()) for owner in model.objects.all()}
    assert {owner: related(owner, relation) for owner in expected} == expected
    owners = list(by_id(model, [owner.pk for owner in expected]).values())
    with django_assert_num_queries(1):
        prefetch(owners, relation)
        assert {owner: list(getattr(owner, relation).all()) for owner in owners} == expected
