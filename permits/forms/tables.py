"""Forms that take a plan's tables. What was typed or uploaded stays with the form through any error."""

import json
import zlib
from contextlib import suppress
from dataclasses import replace
from typing import Any

from django import forms
from django.core import signing
from django.core.exceptions import BadRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.safestring import mark_safe

from downloads.errands import Errand
from interlocking.drawings.markings import draw_tables
from interlocking.files import MEGABYTE
from interlocking.files.text import tidy
from interlocking.plans.building import levers_named, problems_in
from interlocking.plans.columns import LEVERS, LOCKING, TABLES, TRACKS
from interlocking.plans.reading import LARGEST_FILE, read_tables
from interlocking.plans.tables import MOST_LEVERS, PlanError, Problem, Tables
from interlocking.track.design import NO_TRACK
from interlocking.track.editing import Drawing
from interlocking.wording import counted, quoted
from office.uploads import MOST_FILES, UnreadFile
from permits import large_plans
from permits.acts.tables import OfferedTables, fit_to_file, party_named
from permits.casefile import Casefile
from permits.forms.grid import box_name, fits_a_page, grid, typed_tables

KEPT = "kept tables"
MOST_NAMES = 20
MOST_PROBLEMS_SHOWN = 300


class TablesUpload(forms.Form):
    """Cleans to `tables`: what is offered, or None."""

    def add_tables(self, file: Casefile, present: Tables, *, label: str) -> None:
        self.file = file
        self.problems = list[Problem]()  # Of the tables that the form holds.
        self.file_problems = list[Problem]()  # Of a file that was refused, and so is not held.
        self.fields["tables_file"] = forms.FileField(
            label=label,
            help_text=format_html(
                'TOML, or a workbook laid out like <a href="{}">this blank</a>, up to {} MB.',
                reverse("blank-plan"),
                LARGEST_FILE // MEGABYTE,
            ),
            required=False,
            allow_empty_file=True,
        )
        self.tables = self._with_upload(self.held()) if self.is_bound else present
        self._ask_about_a_refused_file()
        strangers = [name for name in self.tables.railroads if not party_named(file, name)][:MOST_NAMES]
        self.strangers = {f"whose-{zlib.crc32(name.encode()):08x}": name for name in strangers}
        for field, name in self.strangers.items():
            question = f"Which railroad is {quoted(name)} in the tables?"
            self.fields[field] = forms.TypedChoiceField(
                label=question,
                choices=[(party.pk, party.name) for party in file.parties],
                coerce=lambda pk: file.roster.railroads[int(pk)],
                widget=forms.RadioSelect,
                error_messages={"required": "Choose one."},
            )

    def _ask_about_a_refused_file(self) -> None:
        """The form remembers it until another comes, so that nobody saves without it unawares."""
        upload = self.files.get("tables_file")
        if upload:
            self.refused_name = tidy(upload.name or "") if self.file_problems else ""
        else:
            self.refused_name = tidy(self.data.get("refused_file", ""))
        if self.refused_name:
            self.data = data = self.data.copy()  # type: ignore[attr-defined]
            data["refused_file"] = self.refused_name
            if upload:
                data.pop("without_file", None)
            self.fields["refused_file"] = forms.CharField(required=False, widget=forms.HiddenInput)
            label = f"Go on without {quoted(self.refused_name)}"
            self.fields["without_file"] = forms.BooleanField(label=label, required=False)

    def held(self) -> Tables:
        """What an earlier try left in the form."""
        try:
            return Tables.of(signing.loads(self.data.get("tables_kept", ""), salt=KEPT))
        except signing.BadSignature:
            return Tables()

    def _with_upload(self, tables: Tables) -> Tables:
        """A file of one table replaces that table alone. Any other replaces them all."""
        if not (upload := self.files.get("tables_file")):
            return tables
        if isinstance(upload, UnreadFile):
            self.file_problems = [Problem(f"A form takes {MOST_FILES} new files at a time. Choose the tables again.")]
            return tables
        try:
            read = read_tables(upload.read(LARGEST_FILE + 1))
        except PlanError as error:
            self.file_problems = [*error.problems]
            return tables
        if read.problems:  # Part of it was not understood, and must not be saved as if it were not there.
            self.file_problems = problems_in(read)
            return tables
        if len(read.rows) == 1:
            read.rows = tables.rows | read.rows
        if not read.rows.get(LEVERS.key):  # Their kinds remain to be filled in.
            named = levers_named(read.rows.get(LOCKING.key, {}).values())[: MOST_LEVERS + 1]
            read.rows |= Tables.of({LEVERS.key: [{"number": str(lever)} for lever in named]}).rows
        return read

    @property
    def kept(self) -> str:
        return signing.dumps(self.tables.data(), salt=KEPT, compress=True)

    @property
    def whose_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.strangers]

    @property
    def placed_errors(self) -> list[tuple[str, str]]:
        """For the summary of errors: the box to go to, if there is one, and the words."""
        return [("", str(problem)) for problem in (self.file_problems or self.problems)[:MOST_PROBLEMS_SHOWN]]

    @property
    def is_offered(self) -> bool:
        return bool(self.tables.length)

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        answers.pop("tables_file", None)
        whose = {name: answers.pop(field) for field, name in self.strangers.items() if field in answers}
        answers.pop("refused_file", None)
        goes_on_without_it = answers.pop("without_file", False)
        if self.file_problems:
            raise forms.ValidationError(
                "The file of tables could not be read. Nothing was saved. "
                f"The mistakes listed here are in {quoted(self.refused_name)}, and nothing on this page is from it."
            )
        if self.refused_name and not goes_on_without_it:
            words = f"{quoted(self.refused_name)} was refused, so nothing was saved. Choose the corrected file"
            self.add_error("without_file", f"{words}, or tick this box to go on without it.")
        answers["tables"] = OfferedTables(self.tables, whose) if self.is_offered else None
        try:
            if self.is_offered:
                fit_to_file(self.tables)
        except PlanError as error:
            self.problems = [*error.problems]
            more = f" The first {MOST_PROBLEMS_SHOWN} follow." if len(self.problems) > MOST_PROBLEMS_SHOWN else ""
            raise forms.ValidationError(
                f"The tables have {counted(len(self.problems), 'mistake')}, so nothing was saved.{more}"
            ) from None
        return answers


class TablesForm(TablesUpload):
    """The tables to type in, with a file to take their place."""

    sometimes_needed = ("tables_file",)
    is_offered = True

    def __init__(self, *args: Any, file: Casefile, present: Tables, errand: Errand | None = None) -> None:
        super().__init__(*args)
        self.errand = errand
        self.add_tables(file, present, label="Upload the tables")

    def held(self) -> Tables:
        return super().held() if "tables_kept" in self.data else typed_tables(self.data)

    def clean(self) -> dict[str, Any]:
        if self.data.get("design") and not self.file_problems:
            with suppress(PlanError):  # Its mistakes are named below, in the rows as they were typed.
                self._design()
        return super().clean()

    def _design(self) -> None:
        drawing = Drawing(self.tables)
        if not drawing.rows[TRACKS.key]:
            raise forms.ValidationError(NO_TRACK)
        notes = large_plans.design(drawing, self.errand)
        self.tables = replace(drawing.tables, notes=[*self.tables.notes, *notes])

    @property
    def picture(self) -> str:
        with suppress(PlanError):
            return mark_safe(draw_tables(self.tables, self.problems))
        return ""

    @property
    def grid(self) -> Any:
        return list(grid(self.tables, self.problems)) if fits_a_page(self.tables) else None

    @property
    def placed_errors(self) -> list[tuple[str, str]]:
        if self.file_problems:
            return super().placed_errors
        shown = fits_a_page(self.tables)
        return [
            (box_name(each.table, each.row, each.column) if each.column and shown else "", str(each))
            for each in self.problems[:MOST_PROBLEMS_SHOWN]
        ]


class DrawingForm(TablesUpload):
    """What the editor has drawn, which comes as the tables in JSON."""

    is_offered = True

    def __init__(self, *args: Any, file: Casefile, present: Tables) -> None:
        super().__init__(*args)
        self.add_tables(file, present, label="")
        del self.fields["tables_file"]

    def held(self) -> Tables:
        return tables_from_json(self.data.get("drawing", "{}"))

    @property
    def drawing(self) -> str:
        return json.dumps(self.tables.data())


def tables_from_json(text: str) -> Tables:
    """Only the editor sends these, so anything else is a bad request."""
    try:
        data = {
            key: [{TABLES[key].column(name).key: tidy(cell) for name, cell in row.items() if cell} for row in rows]
            for key, rows in json.loads(text).items()
            if TABLES[key]
        }
    except (ValueError, TypeError, KeyError, AttributeError, StopIteration, RecursionError) as error:
        raise BadRequest("The drawing could not be read.") from error
    return Tables.of(data)
