from typing import Any

from django import forms
from django.db.models import QuerySet

from crossings.forms.fields import CrossingsField
from crossings.models import Crossing
from interlocking.plans.tables import Tables
from office.forms import DayField, TextField, model_fields
from office.models import Document, Title, User
from office.uploads import DocumentsField
from permits.acts.paper import Signer
from permits.casefile import Casefile
from permits.contents import Contents, Slot, required_particulars, required_slots
from permits.forms.tables import TablesUpload
from permits.models import Version


class StartForm(forms.Form):
    def __init__(self, *args: Any, others: QuerySet[Crossing] | None) -> None:
        super().__init__(*args)
        if others:
            self.fields["others"] = CrossingsField(
                others,
                label="Other crossings that the same plant will protect",
                help_text="Most plants protect one crossing. Every railroad at those you tick must sign too.",
                required=False,
            )


class ParticularsForm(forms.Form):
    """A draft may be saved with gaps, but never with a wrong value."""

    all_optional = True

    def __init__(self, *args: Any, contents: Contents) -> None:
        settled = contents.version.tables.particulars if contents.version.tables else {}
        names = [name for name in (*contents.required, "remarks") if name not in settled]
        super().__init__(*args)
        self.initial = {name: getattr(contents.version, name) for name in names}
        self.fields.update(model_fields(Version, names))
        self.fields["remarks"].label = "Remarks (optional)"


class PapersForm(forms.Form):
    all_optional = True

    def __init__(self, *args: Any, actor: User, slot: Slot, present: list[Document]) -> None:
        super().__init__(*args)
        self.fields["documents"] = DocumentsField(actor, present=present, label="Files", hint=slot.hint, required=False)


class SignForm(forms.Form):
    read = forms.BooleanField(
        label="I have read this version and its papers, and I sign it",
        error_messages={"required": "Tick the box to sign."},
    )


class DeclineForm(forms.Form):
    reason = TextField(label="Why do you decline?", help_text="The other parties and the Commission will see this.")


class PaperFilingForm(TablesUpload):
    on = DayField(label="Date filed", help_text="The day the Commission received it, such as 1 February 1904.")

    def __init__(self, *args: Any, actor: User, file: Casefile, kind: str) -> None:
        super().__init__(*args)
        self.parties, cite = file.parties, file.case.rulebook.cite
        self.fields["scans"] = DocumentsField(actor, label="Scan of the filing and its papers")
        self.fields["enclosed"] = forms.MultipleChoiceField(
            label="Papers that came with it",
            help_text=f"Tick each as you find it. {cite(kind)} requires them all.",
            choices=[(slot.key, slot.name) for slot in required_slots(file.case, kind, file.parties)],
            error_messages={"required": f"Tick each paper that came. All are required ({cite(kind)})."},
            widget=forms.CheckboxSelectMultiple,
        )
        for name, field in model_fields(Version, required_particulars(kind, file.case.kind)).items():
            field.required = True
            self.fields[name] = field
        self.add_tables(file, Tables(), label="Plan tables, if they came as a file")
        for party in file.parties:
            self.fields[f"signer_{party.code}"] = forms.CharField(
                label=f"Who signed for the {party}?",
                max_length=150,
                error_messages={"required": f"Name who signed. Every party must sign ({cite('signatures')})."},
            )
            self.fields[f"title_{party.code}"] = forms.ChoiceField(
                label=f"Signed for the {party.abbreviation} as",
                choices=Title.choices,
                initial=Title.GENERAL_MANAGER,
                widget=forms.RadioSelect({"class": "inline"}),
            )

    def clean(self) -> dict[str, Any]:
        answers = super().clean()
        answers["signers"] = {
            party: Signer(answers.pop(f"signer_{party.code}", ""), answers.pop(f"title_{party.code}", ""))
            for party in self.parties
        }
        return answers
