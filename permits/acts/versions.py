"""Saves a new version of a filing."""

from collections.abc import Mapping, Sequence

from office.models import Document, User
from office.refusals import Refusal, save_valid
from permits.contents import PARTICULARS, Contents, Slot, particular_name
from permits.models import Filing, Paper, Version

Papers = Mapping[Slot, Sequence[Document]]


def add_version(
    actor: User, filing: Filing, particulars: Mapping[str, object], papers: Papers, *, on_paper: bool = False
) -> Version:
    version = Version(filing=filing, number=1, made_by=actor, on_paper=on_paper, **particulars)
    last = Version.objects.filter(filing=filing).last()
    if last and (on_paper or last.signatures.exists() or last.milestones.exists()):
        version.number = last.number + 1
    elif last:
        version.number = last.number
        version.revision = last.revision + 1
    for name, counted in (version.tables.particulars if version.tables else {}).items():
        if (stated := getattr(version, name)) not in (counted, None, ""):
            raise Refusal(
                f"The {particular_name(name)} is given as {stated}, but the tables say {counted}.", field=name
            )
        setattr(version, name, counted)
    save_valid(version)
    Paper.objects.bulk_create(
        Paper(version=version, kind=slot.kind, railroad=slot.railroad, document=document)
        for slot, documents in papers.items()
        for document in documents
    )
    return version


def particulars_of(contents: Contents) -> dict[str, object]:
    return {field: getattr(contents.version, field) for field in PARTICULARS}
