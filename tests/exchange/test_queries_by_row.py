"""An import asks the database the same number of things, however long its file is."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

HEADINGS = {
    "railroads": "Name,Code",
    "crossings": "Location,Railroads",
    "plants": "No.,Location,Railroads,Functions,Levers,Machine,Builder,Date",
    "order-lines": "Date,Railroad,Crossing with,Location",
    "traffic-returns": "Railroad,Location,Trains a day,Filed",
}
ROWS = {
    "railroads": "Practice Road {at},P{at}",
    "crossings": "Practice Siding {at},GCSF/MKT",
    "plants": "{at},Practice Siding {at},IGN/MKT,9,8,mechanical,The road,12/5/03",
    "order-lines": "6/18/1903,GCSF,MKT,Practice Yard {at}",
    "traffic-returns": "GCSF,Practice Yard {at},12,1904-02-01",
}
FEW = range(100, 103)
MANY = range(103, 123)


@pytest.mark.parametrize("kind", ROWS)
def test_a_longer_file_makes_no_more_queries(import_table, kind):
    import_table(
        "crossings", "Location,Railroads\n" + "".join(f"Practice Yard {at},GCSF/MKT\n" for at in range(99, 123))
    )

    def queries(numbers):
        lines = [HEADINGS[kind], *(ROWS[kind].format(at=at) for at in numbers)]
        with CaptureQueriesContext(connection) as made:
            assert import_table(kind, "\n".join(lines))["statuses"] == ["new"] * len(numbers)
        return len(made)

    queries([99])  # Fills the caches.
    assert queries(FEW) == queries(MANY)
