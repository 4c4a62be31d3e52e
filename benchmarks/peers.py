"""The filtered register page beside Datasette's faceted page and Django's admin list, on the same rows."""

import csv
import io
import json
import re
import sqlite3
import statistics
import subprocess
import sys
from contextlib import closing
from pathlib import Path

from benchmarks.servers import Reader, serving

DATASETTE = "datasette==0.65.7"
ROUNDS = 60
# Ours, Datasette's and the admin's spelling of each filter. Railroad R7 has the id 8.
FILTERS = {
    "One railroad": ("railroad=R7", "railroads__arraycontains=R7", "railroads__id__exact=8"),
    "One railroad, under permit": (
        "railroad=R7&standing=permitted",
        "railroads__arraycontains=R7&standing=permitted",
        "railroads__id__exact=8&standing=permitted",
    ),
    "All that are under permit": ("standing=permitted",) * 3,
}


def _datasette(address: str, scratch: Path) -> list[object]:
    """Its table is our export, so it is handed each standing and each row's place in the order, with indexes."""
    if not (scratch / "datasette").exists():
        subprocess.run([sys.executable, "-m", "venv", scratch / "datasette"], check=True)
        subprocess.run(
            [scratch / "datasette/bin/pip", "install", "-q", "--disable-pip-version-check", DATASETTE], check=True
        )
    exported = Reader(address).get(f"{address}/export/crossings.csv").content.decode("utf-8-sig")
    (path := scratch / "register.db").unlink(missing_ok=True)
    with closing(sqlite3.connect(path)) as database, database:
        database.execute(
            "CREATE TABLE crossings (id INTEGER PRIMARY KEY, place, location, railroads, standing, list_number, tower)"
        )
        database.executemany(
            "INSERT INTO crossings VALUES (:id, :place, :location, :railroads, :standing, :list_number, :tower)",
            (
                {**row, "place": place, "railroads": json.dumps(row["railroads"].split("; "))}
                for place, row in enumerate(csv.DictReader(io.StringIO(exported)))
            ),
        )
        database.executescript("CREATE INDEX a ON crossings (standing); CREATE INDEX b ON crossings (place)")
    return [scratch / "datasette/bin/datasette", path, "--port", "PORT", "--setting", "suggest_facets", "off"]


def compare(address: str, folder: Path, scratch: Path) -> dict[str, list[float]]:
    """For each filter, the three medians. The requests take turns, so that all meet the same weather."""
    gunicorn = [
        sys.executable,
        *["-m", "gunicorn", "commission.wsgi", "--threads=3", "--no-control-socket", "-b", "127.0.0.1:PORT"],
    ]
    settings = {"COMMISSION_DATA": str(folder), "DJANGO_SETTINGS_MODULE": "benchmarks.admin_settings"}
    faceted = "/register/crossings?_size=50&_sort=place&_facet=standing&_facet_array=railroads&"
    listed = "/admin/crossings/crossing/?"
    with serving(_datasette(address, scratch), "/") as datasette, serving(gunicorn, listed, **settings) as admin:
        pages = [
            (Reader(address), "/crossings/?"),
            (Reader(datasette.address), faceted),
            (Reader(admin.address), listed),
        ]
        found = {}
        for name, queries in FILTERS.items():
            asks = [(reader, path + query) for (reader, path), query in zip(pages, queries, strict=True)]
            towns = [
                re.findall(r">(Practice Town \d+)<", reader.get(reader.address + path).text)[:50]
                for reader, path in asks
            ]
            assert [] != towns[0] == towns[1] == towns[2], f"The three pages differ: {name}"
            times = [[reader.milliseconds(path) for reader, path in asks] for _ in range(ROUNDS)]
            found[name] = [statistics.median(column) for column in zip(*times, strict=True)]
    return found
