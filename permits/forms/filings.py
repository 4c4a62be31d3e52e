"""Forms for filings."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import capfirst

from crossings.forms.fields import CrossingsField, check_party_on, party_field
from crossings.models import Crossing, Edition, Railroad
from interlocking.plans.tables import Tables
from interlocking.rulebooks import Question
from office.current import policies, title_choices, worded
from office.dates import long_date
from office.forms import DayField, TextField, model_fields
from office.models import Document, User
from office.uploads import DocumentsField
from permits.acts.paper import PAPERS, SIGNERS, Signer
from permits.casefile import Casefile
from permits.contents import SCAN, Contents, Slot, particular_name, questions_of, required_particulars, required_slots
from permits.forms.tables import TablesUpload
from permits.models import Version

UNKNOWN_TITLE = "unknown"


class StartForm(forms.Form):
    def __init__(self, *args: Any, others: QuerySet[Crossing] | None) -> None:
        super().__init__(*args)
        if others:
            self.fields["others"] = CrossingsField(
                others,
                label="Other crossings that the same plant will protect",
                help_text=worded("Most plants protect one crossing. Every railroad at those you tick must sign too."),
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
        if contents.questions:
            self.initial["declared"] = contents.version.declared
            self.fields["declared"] = declared_field(contents.questions)
            self.order_fields([*names[:-1], "declared"])


def declared_field(questions: list[Question]) -> forms.Field:
    choices = [(each.key, each.text) for each in questions]
    return forms.MultipleChoiceField(
        label="Tick each that is true", choices=choices, widget=forms.CheckboxSelectMultiple, required=False
    )


class PapersForm(forms.Form):
    all_optional = True

    def __init__(
        self, *args: Any, actor: User, slot: Slot, present: list[Document], editions: QuerySet[Edition]
    ) -> None:
        super().__init__(*args)
        self.fields["documents"] = DocumentsField(actor, present=present, label="Files", hint=slot.hint, required=False)
        if editions:
            self.fields["cited"] = forms.ModelMultipleChoiceField(
                editions,
                label="Or cite special instructions already on file",
                help_text="Their booklet joins the papers.",
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        cited = [document for edition in answers.pop("cited", ()) for document in edition.booklet.all()]
        copies = {document.sha256 for document in cited}
        return {"documents": [*(each for each in answers.get("documents", ()) if each.sha256 not in copies), *cited]}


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
        self.parties = file.parties
        cite = file.case.cite
        self.fields["scans"] = DocumentsField(
            actor, present=_papers_returned(file), label="Scan of the filing and its papers"
        )
        questions = questions_of(file.case, kind)
        always = required_slots(file.case, kind, file.parties)
        slots = required_slots(file.case, kind, file.parties, [each.key for each in questions])
        self.fields["enclosed"] = forms.MultipleChoiceField(
            label="Papers that came with it",
            help_text=f"Tick each as you find it ({cite(kind)}).",
            choices=[
                (slot.key, _paper_label(slot, file) + ("" if slot in always else ", if needed")) for slot in slots
            ],
            error_messages={"required": f"Tick each paper that came. All are required ({cite(kind)})."},
            widget=forms.CheckboxSelectMultiple,
            required=bool(always),
        )
        for name, field in model_fields(Version, required_particulars(kind, file.case.kind)).items():
            field.required = all(each.in_place_of != name for each in questions)
            self.fields[name] = field
        if questions:
            self.sometimes_needed = ("declared", "scale")
            self.fields["declared"] = declared_field(questions)
        self.add_tables(file, Tables(), label="Plan tables, if they came as a file")
        companies = file.roster.ever_operating(file.railroad_ids)
        if policies().petitioner_alone_signs:
            self.fields["petitioner"] = party_field(companies, "Whose filing is it?")
            self._ask_signer("", "it")
        else:
            for company in companies:
                self._ask_company(company)
        self._start_from_what_was_returned()
        self._ask_what_is_not_known(required_particulars(kind, file.case.kind))

    def _start_from_what_was_returned(self) -> None:
        if self.file.return_to_answer:
            old = self.file.contents
            self.initial.update({name: getattr(old.version, name) for name in (*old.required, "declared")})
            self.initial["enclosed"] = [slot.key for slot, came in old.slots_on_paper.items() if came]

    def _ask_what_is_not_known(self, particulars: Sequence[str]) -> None:
        """What is ticked here may be left blank above."""
        signers = [name for name in self.fields if name.startswith(("signer_", "title_"))]
        excuses = {
            SIGNERS: ("Who signed, where I have left that blank", signers),
            PAPERS: ("Whether the papers that I have not ticked came with it", ["enclosed"]),
            SCAN.key: ("Where the paper is, so there is no scan", ["scans"]),
            **{name: (capfirst(particular_name(name)), [name]) for name in particulars},
        }
        self.fields["not_known"] = field = forms.MultipleChoiceField(
            label="Is anything not known?",
            help_text="For old paper. Make nothing up: leave it blank above, and tick it here.",
            choices=[(key, words) for key, (words, _) in excuses.items()],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )
        for key in field.widget.value_from_datadict(self.data, self.files, "not_known") or ():
            for name in excuses.get(key, ("", []))[1]:
                self.fields[name].required = False

    def _ask_company(self, company: Railroad) -> None:
        """Around a takeover, who had to sign depends on the date, which is on this same form."""
        self._ask_signer(company.code, f"for the {company}", f"for the {company.abbreviation}")
        if when := _when_a_party(company, self.file):
            names = (f"signer_{company.code}", f"title_{company.code}")
            self.fields[names[0]].help_text = f"Only if the filing is dated {when}."
            self.sometimes_needed = (*getattr(self, "sometimes_needed", ()), *names)
            for name in names:
                self.fields[name].required = False

    def _ask_signer(self, code: str, what: str, short: str = "") -> None:
        must = f"{worded('Every party must sign')} ({self.file.case.cite('signatures')})."
        self.fields[f"signer_{code}"] = forms.CharField(
            label=f"Who signed {what}?", max_length=150, error_messages={"required": f"Name who signed. {must}"}
        )
        self.fields[f"title_{code}"] = forms.ChoiceField(
            label=" ".join(filter(None, ["Signed", short, "as"])),
            choices=[*title_choices(), (UNKNOWN_TITLE, "Not known")],
            initial=policies().titles[0],
            widget=forms.RadioSelect({"class": "inline"}),
        )

    def clean(self) -> dict[str, Any]:
        answers = super().clean()
        file = self.file
        roster = file.roster.as_of(answers.get("on") or file.roster.on)
        if "petitioner" in self.fields:
            petitioner = answers.pop("petitioner", None)
            if petitioner and "on" in answers:
                check_party_on(petitioner, file.railroad_ids, roster, field="petitioner")
            answers["signers"] = {petitioner: _signer(answers, "")}
            return answers

        answers["signers"] = {}
        parties = roster.operators(file.railroad_ids)
        for company in file.roster.ever_operating(file.railroad_ids):
            name = f"signer_{company.code}"
            signer = _signer(answers, company.code)
            answers["signers"][company] = signer
            if name in self.errors or "on" not in answers or bool(signer.name) == (company in parties):
                continue
            if company in parties and SIGNERS in answers.get("not_known", ()):
                continue
            was, remedy = ("was", "Name who signed for it.") if company in parties else ("was not", "Leave this blank.")
            self.add_error(name, f"On {long_date(roster.on)} the {company} {was} a party here. {remedy}")
        return answers


def _signer(answers: dict[str, Any], code: str) -> Signer:
    name = answers.pop(f"signer_{code}", "")
    title = answers.pop(f"title_{code}", "")
    return Signer(name, "" if title == UNKNOWN_TITLE else title)


def _papers_returned(file: Casefile) -> list[Document]:
    """An amended filing keeps them, unless the clerk takes them out."""
    papers = file.contents.papers.values() if file.return_to_answer else ()
    return list(dict.fromkeys(document for documents in papers for document in documents))


def _when_a_party(company: Railroad, file: Casefile) -> str:
    """Nothing, for a company that has been one all along."""
    roster = file.roster
    limits = []
    if company.pk not in file.railroad_ids:
        taken_over = [each for each in roster.ever_operating(file.railroad_ids) if each.successor_id == company.pk]
        limits.append(f"on or after {long_date(min(each.succeeded_on or roster.on for each in taken_over))}")
    if roster.operator(company.pk) != company:
        limits.append(f"before {long_date(company.succeeded_on)}")
    return " and ".join(limits)


def _paper_label(slot: Slot, file: Casefile) -> str:
    predecessors = file.roster.operators_with_predecessors(file.railroad_ids)
    earlier = predecessors[slot.railroad] if slot.railroad else []
    return slot.name + "".join(f", or before {long_date(each.succeeded_on)} of the {each}" for each in earlier)
