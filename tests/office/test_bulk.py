import pytest

from crossings.models import Railroad
from office.bulk import WORTH_COPYING, insert_all


@pytest.mark.django_db
@pytest.mark.parametrize("count", [WORTH_COPYING - 1, WORTH_COPYING])
def test_many_rows_are_written_as_few_are_with_their_database_defaults(count):
    rows = [Railroad(code=f"P{at}", name=f"Practice {at}", abbreviation=f"P. {at}") for at in range(count)]
    rows[0].postal_address = "Practice Town"
    insert_all(rows)
    kept = Railroad.objects.filter(name__startswith="Practice").order_by("pk")
    expected = ["Practice Town"] + [""] * (count - 1)
    assert [row.postal_address for row in kept] == [row.postal_address for row in rows] == expected
