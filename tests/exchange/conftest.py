import io
import json
from contextlib import suppress
from pathlib import Path

import pytest
from django.core.management import call_command

DATA = Path(__file__).parents[1] / "data"
PRINTED = (DATA / "plants-as-printed.tsv").read_text(encoding="utf-8")


@pytest.fixture
def import_table(db, tmp_path):
    """Runs the command, and gives its JSON with each row's status in a list."""

    def run(kind, content, *options):
        (path := tmp_path / "table").write_bytes(content.encode() if isinstance(content, str) else content)
        printed, failed = io.StringIO(), True
        with suppress(SystemExit):
            call_command("import_table", kind, str(path), "--json", *options, stdout=printed)
            failed = False
        result = json.loads(printed.getvalue())
        assert failed == bool(result["errors"])
        return {**result, "statuses": [row["status"] for row in result["rows"]]}

    return run
