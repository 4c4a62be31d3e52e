"""Views for the web app manifest, the service worker and the offline page. The rest is in `static/device/`."""

from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from office.access import PUBLIC, open_to
from office.current import the_office
from office.models import User
from office.tickets import issue_ticket

PAPER = "#fbf9f4"
ACCENT = "#1f3a5f"


@open_to(PUBLIC)
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    icons = [
        {"src": static(f"icon-{size}.png"), "sizes": f"{size}x{size}", "type": "image/png", "purpose": "any maskable"}
        for size in (192, 512)
    ]
    description = {
        "name": the_office().name,
        "short_name": "Interlockings",
        "start_url": reverse("desk"),
        "scope": "/",
        "display": "standalone",
        "background_color": PAPER,
        "theme_color": ACCENT,
        "icons": icons,
    }
    return JsonResponse(description, content_type="application/manifest+json")


@open_to(PUBLIC)
@require_safe
@never_cache
def service_worker(request: HttpRequest) -> HttpResponse:
    """It reaches only the addresses below its own, so it cannot be served with the other static files."""
    script = Path(settings.STATICFILES_DIRS[0]) / "device" / "service-worker.js"
    return HttpResponse(script.read_bytes(), content_type="text/javascript; charset=utf-8")


@open_to(PUBLIC)
@require_safe
def device_page(request: HttpRequest) -> HttpResponse:
    """An empty page, which the device fills from what it holds."""
    return render(request, "upkeep/device.html")


@open_to(PUBLIC)
@require_safe
@never_cache
def sign_in_state(request: HttpRequest) -> HttpResponse:
    """Who is signed in now, with fresh tokens for a form that has waited."""
    user = request.user if isinstance(request.user, User) else None
    return JsonResponse(
        {"user": user and str(user.pk), "csrf": get_token(request), "ticket": user and issue_ticket(user, {})}
    )
