"""Views for uploading, previewing and confirming an import."""

from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from commission.importing import jobs
from commission.importing.kinds import KINDS
from commission.importing.kinds.kind import shown
from commission.importing.table import LARGEST_FILE, check_size
from commission.models import Import
from commission.tasks import work_on_imports
from interlocking.files import MEGABYTE, UnreadableError
from office.access import open_to
from office.act_view import ActView, Done, NoAnswers
from office.docket import Facts
from office.doorbell import enqueue_on_commit
from office.locks import REGISTER, try_lock
from office.models import Role


class PastedCells(forms.CharField):
    def run_validators(self, value: str) -> None:
        """Django would refuse a NUL without saying where. The table's reader names its row."""


class ImportForm(forms.Form):
    sometimes_needed = ("file", "pasted")

    kind = forms.ChoiceField(
        label="What is in the table?",
        choices=lambda: [(name, kind.title) for name, kind in KINDS.items() if kind.is_offered()],
        widget=forms.RadioSelect,
    )
    file = forms.FileField(
        help_text=f"CSV, TSV, XLSX, XLS or ODS, of up to {LARGEST_FILE // MEGABYTE} MB.",
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput({"data-largest": LARGEST_FILE, "data-largest-total": 2 * LARGEST_FILE}),
    )
    pasted = PastedCells(
        label="Or paste the cells",
        help_text="Copy them from a spreadsheet, with their headings.",
        required=False,
        strip=False,
        widget=forms.Textarea({"rows": 6, "wrap": "off"}),
    )

    def clean(self) -> dict[str, Any]:
        file = self.cleaned_data.get("file")
        pasted = self.cleaned_data.get("pasted", "")
        if bool(file) == bool(pasted.strip()):
            raise forms.ValidationError("Choose a file or paste the cells, and not both.")
        content = file.read(LARGEST_FILE + 1) if file else pasted.encode(errors="replace")
        try:
            check_size(content)
        except UnreadableError as error:
            raise forms.ValidationError(str(error)) from None
        return {
            "kind": self.cleaned_data.get("kind"),
            "name": file.name if file else "pasted cells",
            "content": content,
        }


def _set_going(job: Import) -> None:
    """A short one is worked at once, unless that would mean waiting for the register."""
    if job.size <= jobs.SHORT_FILE and try_lock(REGISTER):
        jobs.work_on_waiting(only=job)
    else:
        enqueue_on_commit(work_on_imports)


class Begin(ActView):
    roles = (Role.CLERK,)
    locks_register_for_clerks = False
    template_name = "imports/begin.html"
    form_class = ImportForm
    title = "Import a table"
    intro = "You will see every row as it was understood. Nothing is entered until you confirm."
    button = "Preview it"

    def back(self) -> str:
        return reverse("desk")

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"kind": self.request.GET.get("kind", "plants")}}

    def context(self) -> dict[str, Any]:
        kinds = [KINDS[name](self.actor, "", {}) for name, _ in ImportForm.base_fields["kind"].choices]  # type: ignore[attr-defined]
        return {
            "kinds": [(kind.title, kind.columns()) for kind in kinds],
            "recent": Import.objects.defer("content")[:10],
        }

    class Answers(TypedDict):
        kind: str
        name: str
        content: bytes

    def perform(self, **answers: Unpack[Answers]) -> Done:
        job = jobs.begin_import(self.actor, **answers)
        _set_going(job)
        return Done(job.get_absolute_url(), "The table is received.")


class Preview(ActView):
    roles = (Role.CLERK,)
    locks_register_for_clerks = False
    template_name = "imports/preview.html"

    @cached_property
    def job(self) -> Import:
        return get_object_or_404(Import.objects.defer("content"), pk=self.kwargs["pk"])

    def back(self) -> str:
        return reverse("import")

    def facts(self) -> Facts:
        return {"State": self.job.get_state_display(), "Preview": self.job.digest[:8]}

    def context(self) -> dict[str, Any]:
        job = self.job
        page = Paginator(job.pages.all(), 1).get_page(self.request.GET.get("page"))
        rows = page[0].rows if len(page) else []
        columns = [
            each for each in KINDS[job.kind](self.actor, "", {}).columns() if any(each.key in row for row in rows)
        ]
        labels = {column.key: column.label for column in columns}
        for row in rows:
            row["cells"] = [shown(row.get(column.key)) for column in columns]
            row["errors"] = [f"{labels.get(key, key)}: {words}" if key else words for key, words in row["errors"]]
            row["chosen"] = self.chosen().get(str(row["row"]), job.chosen.get(str(row["row"])))
        return {"job": job, "page": page, "rows": rows, "columns": columns, "asks": any(row["choices"] for row in rows)}

    def chosen(self) -> dict[str, int]:
        sent = self.sent.dict().items()
        return {key[4:]: int(str(pk)) for key, pk in sent if key.startswith("row-") and str(pk).isdecimal()}

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        chosen = self.chosen()
        changed = any(self.job.chosen.get(row) != pk for row, pk in chosen.items())
        confirm = "confirm" in self.sent and not changed
        jobs.go_on(self.actor, self.job, confirm=confirm, chosen=chosen)
        _set_going(self.job)
        return Done(self.job.get_absolute_url(), "You have confirmed it." if confirm else "This is a new preview.")


@open_to(Role.CLERK)
@require_safe
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "imports/progress.html", {"job": get_object_or_404(Import.objects.defer("content"), pk=pk)})
