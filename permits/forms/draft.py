"""The one form for a filing's particulars and papers.

Several railroads fill in one draft, so the form says how the draft stood when it was opened. What its sender left
alone follows the draft as it stands now, and only a particular that both have changed is questioned.
"""

import json
from typing import Any

from django import forms
from django.http import QueryDict

from office.forms import model_fields
from office.models import Document, User
from office.uploads import DocumentsField, kept_token
from permits.casefile import Casefile
from permits.contents import Contents, Slot, possible_slots, questions_of, required_particulars, required_slots
from permits.forms.filings import declared_field
from permits.models import Version
from permits.papers_on_file import papers_on_file

OPENED = "opened"


def field_name(slot: Slot) -> str:
    return f"paper-{slot.key}"


class DraftForm(forms.Form):
    """Cleans to `particulars` and `papers`. Without `contents`, it is for a filing that is about to be started."""

    all_optional = True

    opened = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, actor: User, file: Casefile, kind: str, contents: Contents | None = None) -> None:
        super().__init__(*args)
        self.actor = actor
        self.overtaken: list[str] = []
        self._add_particulars(file, kind, contents)
        self._add_papers(file, kind, contents)
        self.initial[OPENED] = json.dumps(self._as_it_stands())
        if self.is_bound:
            self.data = self._merged(args[0].copy())

    def _add_particulars(self, file: Casefile, kind: str, contents: Contents | None) -> None:
        version = contents.version if contents else Version()
        settled = version.tables.particulars if version.tables else {}
        stated = [name for name in required_particulars(kind, file.case.kind) if name not in settled]
        particulars = model_fields(Version, stated)
        if questions := questions_of(file.case, kind):
            particulars["declared"] = declared_field(questions)
        particulars |= model_fields(Version, ["remarks"])
        particulars["remarks"].label = "Remarks (optional)"
        self.fields.update(particulars)
        self.particular_names = list(particulars)
        self.initial.update({name: getattr(version, name) for name in particulars})

    def _add_papers(self, file: Casefile, kind: str, contents: Contents | None) -> None:
        always = required_slots(file.case, kind, file.parties)
        self.attached: dict[Slot, list[Document]] = {}
        for slot in possible_slots(file.case, kind, file.parties):
            self.attached[slot] = contents.papers.get(slot, []) if contents else []
            label = slot.name
            if slot not in always:
                label += ", if what you ticked calls for it" if slot.required else " (optional)"
            self.fields[field_name(slot)] = DocumentsField(
                self.actor,
                present=self.attached[slot],
                on_file=papers_on_file(self.actor, file, slot),
                label=label,
                help_text=slot.hint,
                required=False,
            )

    @property
    def particular_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.particular_names]

    @property
    def paper_fields(self) -> list[forms.BoundField]:
        return [self[field_name(slot)] for slot in self.attached]

    def _as_it_stands(self) -> dict[str, list[str]]:
        """Each answer, as the untouched form would send it."""
        answers = {name: _as_sent(self.initial[name]) for name in self.particular_names}
        for slot, documents in self.attached.items():
            answers[f"{field_name(slot)}-kept"] = [kept_token(self.actor, document) for document in documents]
        return answers

    def _merged(self, sent: QueryDict) -> QueryDict:
        opened = _read_opened(sent.get(OPENED, ""))
        for name, now in self._as_it_stands().items():
            before = opened.get(name, now)
            mine = _as_sent(sent.getlist(name))
            if before == now:
                continue
            if name not in self.particular_names:
                still_kept = [token for token in mine if token in now or token not in before]
                added_since = [token for token in now if token not in before]
                sent.setlist(name, still_kept + added_since)
            elif mine == before:
                sent.setlist(name, now)
            elif mine != now:
                self.overtaken.append(name)
        sent[OPENED] = self.initial[OPENED]
        return sent

    def clean(self) -> dict[str, Any]:
        for name in self.overtaken:
            theirs = ", ".join(_as_sent(self.initial[name])) or "nothing"
            self.add_error(
                name,
                f"{self[name].label}: someone changed this to “{theirs}” after you opened the page. "
                "Save again to put your answer in its place.",
            )
        answers = self.cleaned_data
        answers.pop(OPENED, None)
        particulars = {name: answers.pop(name) for name in self.particular_names if name in answers}
        papers = {slot: answers.pop(field_name(slot), []) for slot in self.attached}
        for slot, documents in papers.items():
            if set(documents) == set(self.attached[slot]):
                papers[slot] = self.attached[slot]  # A mere change of order must not void a signature.
        return {**answers, "particulars": particulars, "papers": papers}


def _as_sent(value: object) -> list[str]:
    values = value if isinstance(value, list) else [value]
    texts = (str(each).replace("\r\n", "\n").strip() for each in values if each is not None)
    return [text for text in texts if text]


def _read_opened(text: str) -> dict[str, list[str]]:
    """A form that does not say is taken to have been opened just now."""
    try:
        return {name: _as_sent(value) for name, value in json.loads(text).items()}
    except (ValueError, AttributeError, RecursionError):
        return {}
