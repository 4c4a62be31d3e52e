"""An index for finding any part of a text, by its runs of three bytes. The embedded database has no pg_trgm."""

from django.contrib.postgres.fields import ArrayField
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.lookups import DataContains
from django.db import connection, transaction
from django.db.models import BooleanField, Expression, Func, IntegerField, Model, Q, TextField, Value
from django.db.models.functions import Coalesce

from interlocking.accents import unaccented
from office.matching import Unaccented, containing
from office.sql import any_of, ids_of

MOST_CANDIDATES = 5_000


class Trigrams(Func):
    """Whatever the letter case. The function is made by migration 0008."""

    function = "office_trigrams"
    output_field = ArrayField(IntegerField())


class Joined(Func):
    template = "(%(expressions)s)"
    arg_joiner = " || ' ' || "
    output_field = TextField()


def _of_fields(*fields: str) -> Expression:
    return Trigrams(Unaccented(Joined(*fields)))


def trigram_index(*fields: str, name: str) -> GinIndex:
    return GinIndex(_of_fields(*fields), name=name)


def containing_by_index(words: str, model: type[Model], *fields: str) -> Q:
    """As `containing`, for fields that have a `trigram_index`. Short or common words do without it."""
    found = containing(words, *fields)
    wanted = unaccented(words)
    if len(wanted) < 3:
        return found
    candidates = model._default_manager.filter(DataContains(_of_fields(*fields), Trigrams(Value(wanted)))).order_by()
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL enable_seqscan = off")  # To work out every row's trigrams would take far longer.
        ids = ids_of(candidates[: MOST_CANDIDATES + 1])
        cursor.execute("SET LOCAL enable_seqscan = DEFAULT")
    if len(ids) > MOST_CANDIDATES:
        # Written so, it leads PostgreSQL to expect half the rows. Otherwise it would plan for a handful.
        return Q(Coalesce(found, False, output_field=BooleanField()))
    return Q(pk__in=any_of(ids)) & found if ids else Q(pk__in=[])  # The quick test first.
