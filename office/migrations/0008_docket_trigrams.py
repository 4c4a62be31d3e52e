import django.contrib.postgres.indexes
from django.db import migrations

import office.matching
import office.trigrams

TRIGRAMS = """
CREATE OR REPLACE FUNCTION office_trigrams(words text) RETURNS int[] LANGUAGE plpgsql IMMUTABLE STRICT COST 1000 AS $$
DECLARE
    bytes bytea := convert_to(upper(words), 'UTF8');
BEGIN
    RETURN ARRAY(
        SELECT get_byte(bytes, at) * 65536 + get_byte(bytes, at + 1) * 256 + get_byte(bytes, at + 2)
        FROM generate_series(0, length(bytes) - 3) at
    );
END $$
"""


class Migration(migrations.Migration):
    dependencies = [
        ("office", "0007_docket_in_order"),
    ]

    operations = [
        migrations.RunSQL([TRIGRAMS], "DROP FUNCTION office_trigrams"),
        migrations.AddIndex(
            model_name="docketentry",
            index=django.contrib.postgres.indexes.GinIndex(
                office.trigrams.Trigrams(
                    office.matching.Unaccented(office.trigrams.Joined("summary", "detail", "actor_name"))
                ),
                name="docket_trigrams",
            ),
        ),
    ]
