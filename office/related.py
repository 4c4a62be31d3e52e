"""Reading records by their ids, and the rows related to them, by prepared queries."""

from collections.abc import Collection, Iterable
from functools import cache
from typing import Any, TypeVar

from django.db.models import F, Model, QuerySet
from django.db.models.fields.related_descriptors import ManyToManyDescriptor

from office.grouping import group_by
from office.prepared import prepared
from office.request_cache import cached_for_request

Row = TypeVar("Row", bound=Model)


def by_id(model: type[Row], ids: Collection[int]) -> dict[int, Row]:
    """As `in_bulk`."""
    return {row.pk: row for row in _with_ids(ids, model=model)} if ids else {}


def related(owner: Model, relation: str, *select_related: str) -> list[Any]:
    """As `owner.<relation>.select_related(...)`. A request that changes nothing reads it once."""
    return cached_for_request(_read, owner, relation, select_related)


def prefetch(owners: Iterable[Model], relation: str, *select_related: str) -> list[Any]:
    """As `prefetch_related_objects`, for one relation. It gives all the rows, to prefetch from in turn."""
    owners = list(owners)
    rows = _rows_of(owners, relation, select_related)
    by_owner = group_by(rows, lambda row: row.read_for)
    for owner in owners:
        prefetched = vars(owner).setdefault("_prefetched_objects_cache", {})
        prefetched.pop(relation, None)
        queryset = getattr(owner, relation).get_queryset()
        queryset._result_cache = by_owner.get(owner.pk, [])
        prefetched[relation] = queryset
    return rows


def is_prefetched(owner: Model, relation: str) -> bool:
    return relation in getattr(owner, "_prefetched_objects_cache", ())


def _read(owner: Model, relation: str, select_related: tuple[str, ...]) -> list[Any]:
    return _rows_of([owner], relation, select_related)


def _rows_of(owners: list[Model], relation: str, select_related: tuple[str, ...]) -> list[Any]:
    if not owners:
        return []
    model, back, is_foreign_key = _relation(owners[0]._meta.model, relation)
    owners_by_id = {owner.pk: owner for owner in owners}
    rows = _pointing_to(owners_by_id, model=model, back=back, select_related=select_related)
    for row in rows if is_foreign_key else ():
        setattr(row, back, owners_by_id[row.read_for])
    return rows


@cache
def _relation(owner: type[Model], relation: str) -> tuple[type[Model], str, bool]:
    """The rows' model, how a query on it names the owner, and whether that is a foreign key."""
    descriptor = getattr(owner, relation)
    field = descriptor.field
    is_many_to_many = isinstance(descriptor, ManyToManyDescriptor)
    if is_many_to_many and not descriptor.reverse:
        return field.related_model, field.related_query_name(), False
    return field.model, field.name, not is_many_to_many


@prepared
def _with_ids(ids: Collection[int], *, model: type[Row]) -> QuerySet[Row]:
    return model._default_manager.filter(pk__in=ids).order_by()


@prepared
def _pointing_to(ids: Collection[int], *, model: type[Model], back: str, select_related: tuple[str, ...]) -> QuerySet:
    rows = model._default_manager.filter(**{f"{back}__in": ids}).annotate(read_for=F(back))
    return rows.select_related(*select_related) if select_related else rows
