"""Views for waiting on a long file: a progress page for people, and redirects for programs. And on an errand."""

import threading
import time

from django.db import connection
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from downloads import errands, prepared_files
from downloads.limits import TooManyRequests
from downloads.models import PreparedFile
from downloads.offering import Link, pay_for_a_long_file, send
from downloads.prepared_files import State
from downloads.tasks import make_files
from office.access import PUBLIC, RAILROAD, open_to
from office.doorbell import enqueue_on_commit
from office.errors import error_page

SECONDS_HELD = 50.0  # Less than the minute for which proxies usually wait.
SECONDS_BETWEEN_LOOKS = 0.25
MOST_WAITS = 8  # Python's urllib follows ten redirects.
# A program that waits holds one of the web server's threads, so strangers get only these, in each process.
_places_for_strangers = threading.BoundedSemaphore(2)


@open_to(PUBLIC)
@never_cache
def progress_page(request: HttpRequest, token: str) -> HttpResponse:
    link = Link.read(request, token)
    prepared = prepared_files.find(link.key)
    if prepared is None:
        return _gone(request)
    if request.method != "POST":
        return _progress(request, link, prepared, token)
    if prepared.state == State.FAILED:
        pay_for_a_long_file(request)
        prepared_files.start_again(prepared)
        enqueue_on_commit(make_files)
    return redirect("download-progress", token)


@open_to(PUBLIC)
@require_safe
@never_cache
def file(request: HttpRequest, token: str) -> HttpResponseBase:
    link = Link.read(request, token)
    prepared = prepared_files.find(link.key)
    if prepared and prepared.state == State.WAITING:
        _take_a_place_and_wait(request, link.key)
        prepared = prepared_files.find(link.key)
    if prepared is None:
        return _gone(request)
    if prepared.state == State.READY:
        return send(prepared, link)
    if prepared.state == State.FAILED:
        return _progress(request, link, prepared, token, status=500)
    waited = request.GET.get("waited", "")
    waits = int(waited[:3]) + 1 if waited.isdecimal() else 1
    if waits < MOST_WAITS:
        return redirect(f"{request.path}?waited={waits}")
    response = _progress(request, link, prepared, token, status=503)
    response["Retry-After"] = "60"
    return response


@open_to(*RAILROAD)
@require_safe
@never_cache
def errand_progress(request: HttpRequest, token: str) -> HttpResponse:
    context = {"state": errands.state_of(token), "address": request.path}
    return render(request, "downloads/errand_progress.html", context)


def _take_a_place_and_wait(request: HttpRequest, key: str) -> None:
    if request.user.is_authenticated:
        _wait(key)
        return
    if not _places_for_strangers.acquire(blocking=False):
        raise TooManyRequests("The file is being made, and too many others are waiting here.", seconds=20)
    try:
        _wait(key)
    finally:
        _places_for_strangers.release()


def _wait(key: str) -> None:
    deadline = time.monotonic() + SECONDS_HELD
    while time.monotonic() < deadline and prepared_files.waiting().filter(key=key).exists():
        if not connection.in_atomic_block:
            connection.close()  # Back to the pool meanwhile.
        time.sleep(SECONDS_BETWEEN_LOOKS)


def _progress(request: HttpRequest, link: Link, prepared: PreparedFile, token: str, status: int = 200) -> HttpResponse:
    context = {"filename": link.filename, "prepared": prepared, "token": token}
    return render(request, "downloads/progress.html", context, status=status)


def _gone(request: HttpRequest) -> HttpResponse:
    return error_page(request, 410, "That file is no longer kept", "Go back to where you found it, and ask again.")
