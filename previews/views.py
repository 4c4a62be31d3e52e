"""The viewer, and the pictures in it. A reader gets pixels that the office drew, or the file as a download."""

from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.files.storage import storages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.templatetags.static import static
from django.utils.cache import get_conditional_response
from django.views import View

from crossings.roster import Roster
from office.access import PUBLIC, reader_of
from office.calendar import today
from office.documents import serve
from office.models import Document
from previews.models import Page, picture_name
from previews.viewer import Viewer, ask_for_pages
from previews.visibility import holder_of, place_of


class OnPaper(View):
    roles = (PUBLIC,)  # The scans of old permits are public.

    def get(self, request: HttpRequest, pk: int, **kwargs: Any) -> HttpResponseBase:
        user = reader_of(request)
        document = Document.objects.filter(pk=pk).first()
        self.holder = holder_of(document, user, Roster(today())) if document else None
        if document and self.holder:
            return self.answer(document, **kwargs)
        if user is None:
            return redirect_to_login(request.get_full_path())
        raise Http404

    def answer(self, document: Document, **kwargs: Any) -> HttpResponseBase:
        raise NotImplementedError


class PaperPage(OnPaper):
    def answer(self, document: Document, **kwargs: Any) -> HttpResponse:
        place, place_url = place_of(self.holder)
        viewer = Viewer(document, int(self.request.GET.get("page") or 1))
        return render(self.request, "previews/paper.html", {"viewer": viewer, "place": place, "place_url": place_url})


class PaperFile(OnPaper):
    def answer(self, document: Document, **kwargs: Any) -> HttpResponseBase:
        return serve(document)


class PagePicture(OnPaper):
    is_thumbnail = False

    def answer(self, document: Document, **kwargs: Any) -> HttpResponseBase:
        name = picture_name(document.sha256, kwargs["number"], is_thumbnail=self.is_thumbnail)
        response: HttpResponseBase | None = get_conditional_response(self.request, etag=f'"{name}"')
        try:
            response = response or FileResponse(storages["derived"].open(name), content_type="image/jpeg")
        except FileNotFoundError:
            self._draw_again(document, kwargs["number"])
            return redirect(static("paper.svg"))
        response["ETag"] = f'"{name}"'
        response["Cache-Control"] = "private, no-cache"  # The reader's right is checked each time.
        return response

    def _draw_again(self, document: Document, number: int) -> None:
        """The folder of derived files may be emptied at any time."""
        drawn = Page.objects.filter(preview=document.sha256, number=number, state=Page.State.DRAWN)
        if drawn.update(state=Page.State.UNDRAWN):
            ask_for_pages(document, number)
