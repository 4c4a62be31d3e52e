"""The form field for files. What a person has uploaded stays with the form through any error."""

import io
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from typing import IO, Any

from django import forms
from django.core import signing
from django.core.files.uploadedfile import UploadedFile
from django.core.files.uploadhandler import FileUploadHandler
from django.urls import reverse

from interlocking.wording import counted
from office.documents import LARGEST_FILE, MEGABYTE, captioned, check_size, plain_name, store
from office.file_kinds import PAPERS, PICTURES, FileKind, names_of
from office.models import Document, User
from office.models.documents import LONGEST_CAPTION
from office.refusals import Refusal

LARGEST_REQUEST = 500 * MEGABYTE
MOST_FILES = 100  # In one request. The settings let Django count far more, so that the form can come back and say so.


class UnreadFile(UploadedFile):
    """Stands for a file past the limit of one request. Only its name is known."""


class LimitedUploadHandler(FileUploadHandler):
    """Keeps no more of a file than passes the limit, but reads on, so that the rest of the form arrives."""

    count = 0

    def new_file(self, *args: Any, **options: Any) -> None:
        super().new_file(*args, **options)
        self.chunks: list[bytes] = []
        self.count += 1

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        if start <= LARGEST_FILE and self.count <= MOST_FILES:
            self.chunks.append(raw_data)

    def file_complete(self, file_size: int) -> UploadedFile:
        """Set aside on disk. If that is full it stays in memory, so that the form can still come back and say so."""
        if self.count > MOST_FILES:
            return UnreadFile(io.BytesIO(), self.file_name, self.content_type, file_size)
        file: IO[bytes]
        try:
            file = tempfile.TemporaryFile()  # noqa: SIM115 - Django closes it with the request.
            file.writelines(self.chunks)
            file.seek(0)
        except OSError:
            file = io.BytesIO(b"".join(self.chunks))
        return UploadedFile(file, self.file_name, self.content_type, file_size)


def store_upload(
    actor: User, upload: UploadedFile, allowed: tuple[FileKind, ...] = PAPERS, *, caption: str = ""
) -> Document:
    if isinstance(upload, UnreadFile):
        raise Refusal(f"“{plain_name(upload.name or '')}” is past the limit of {MOST_FILES} files at a time.")
    check_size(upload.name or "", upload.size or 0)
    return store(actor, upload.name or "", upload.read(), allowed=allowed, caption=caption)


def file_limits(allowed: tuple[FileKind, ...] = PAPERS) -> str:
    return f"{names_of(allowed)}, up to {LARGEST_FILE // MEGABYTE} MB each. You may choose several."


def kept_token(actor: User, document: Document) -> str:
    return _signer(actor).sign(str(document.pk))


def _signer(actor: User) -> signing.Signer:
    """A kept file is named by a token signed for one person, so no one can claim another's document."""
    return signing.Signer(salt=f"kept upload {actor.pk}")


class DocumentsInput(forms.Widget):
    template_name = "forms/documents.html"
    needs_multipart_form = True

    held: list[dict[str, Any]]
    on_file: list[dict[str, Any]]
    left_out: Sequence[str] = ()  # Why a lenient field went on without some.
    captions: Mapping[str, str] = {}  # As sent: by a kept file's token, or by a new one's name.

    def value_from_datadict(self, data: Any, files: Any, name: str) -> tuple[list[str], list[UploadedFile]]:
        prefix = f"{name}-caption-"
        self.captions = {key.removeprefix(prefix): data[key] for key in data if key.startswith(prefix)}
        return data.getlist(f"{name}-kept"), files.getlist(name) if files else []

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        shown = {"held": self.held, "on_file": self.on_file, "takes_captions": self.attrs.get("data-captions")}
        return {**super().get_context(name, None, attrs), **shown, "left_out": self.left_out}

    def use_required_attribute(self, initial: Any) -> bool:
        return False


class DocumentsField(forms.Field):
    """Cleans to a list of stored documents: those that are ticked, then the new ones.

    Those `present` start ticked. Those `on_file` are offered unticked, each with where it is filed. If it is `lenient`,
    a refused file is no error: it is left out, and `refusals` says why.
    """

    widget = DocumentsInput

    def __init__(
        self,
        actor: User,
        *,
        present: Iterable[Document] = (),
        on_file: Mapping[Document, str] | None = None,
        allowed: tuple[FileKind, ...] = PAPERS,
        hint: str = "",
        takes_captions: bool = False,
        lenient: bool = False,
        **options: Any,
    ) -> None:
        self.actor = actor
        self.present = list(present)
        self.allowed = allowed
        self.on_file = on_file or {}
        self.takes_captions = takes_captions or allowed == PICTURES
        self.lenient = lenient
        self.refusals: list[str] = []
        options.setdefault("help_text", f"{hint} {file_limits(allowed)}".strip())
        super().__init__(**options)
        self.signer = _signer(actor)
        self._show(self.present)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        accepted = (each for kind in self.allowed for each in (kind.media_type, *kind.endings))
        return {
            "accept": ",".join(accepted),
            "data-upload": f"{reverse('upload')}?kinds={','.join(kind.name for kind in self.allowed)}",
            "data-largest": LARGEST_FILE,
            "data-largest-total": LARGEST_REQUEST,
            "data-captions": self.takes_captions,
            "data-lenient": self.lenient,
        }

    def clean(self, value: tuple[list[str], list[UploadedFile]]) -> list[Document]:
        tokens, uploads = value
        documents = [self._captioned(each, kept_token(self.actor, each)) for each in self._kept(tokens)]
        reasons = []
        media_types = [kind.media_type for kind in self.allowed]
        for document in [each for each in documents if each.media_type not in media_types]:
            documents.remove(document)  # It was stored with a held form, before this field was known.
            reasons.append(f"“{document.name}” is not a {names_of(self.allowed)}.")
        unread = [upload for upload in uploads if isinstance(upload, UnreadFile)]
        if unread:
            reasons.append(
                f"A form takes {MOST_FILES} new files at a time. Those are kept. Choose the last "
                f"{counted(len(unread), 'file')} again, starting with “{plain_name(unread[0].name or '')}”."
            )
        for upload in uploads[: len(uploads) - len(unread)]:
            try:
                caption = self._caption(upload.name or "") or ""
                documents.append(store_upload(self.actor, upload, self.allowed, caption=caption))
            except Refusal as refusal:
                reasons += refusal.messages
        unique: Mapping[str, Document] = {document.sha256: document for document in reversed(documents)}
        documents = sorted(unique.values(), key=lambda document: document.pk)
        self._show(documents)
        self.refusals = reasons
        if reasons and not self.lenient:
            raise forms.ValidationError(reasons)
        self.widget.left_out = reasons
        self.validate(documents)
        return documents

    def _caption(self, key: str) -> str | None:
        """The box that it was typed in takes no more than is kept."""
        sent = self.widget.captions.get(key) if self.takes_captions else None
        return None if sent is None else " ".join(sent.replace("\0", "").split())[:LONGEST_CAPTION]

    def _captioned(self, document: Document, token: str) -> Document:
        caption = self._caption(token)
        return document if caption is None else captioned(document, caption, self.actor)

    def _kept(self, tokens: list[str]) -> list[Document]:
        try:
            return list(Document.objects.filter(pk__in=[self.signer.unsign(token) for token in tokens]))
        except signing.BadSignature:
            raise forms.ValidationError("Those files were uploaded by someone else. Choose them again.") from None

    def _show(self, chosen: list[Document]) -> None:
        held = list({document.sha256: document for document in (*self.present, *chosen)}.values())
        self.widget.held = [
            {"document": document, "token": kept_token(self.actor, document), "kept": document in chosen}
            for document in held
        ]
        self.widget.on_file = [
            {"document": document, "token": kept_token(self.actor, document), "where": where}
            for document, where in self.on_file.items()
            if all(document.sha256 != each.sha256 for each in held)
        ]
