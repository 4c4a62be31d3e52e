"""URL patterns of `office`."""

from django.urls import path

from office import rulebook_pages, views
from office.docket_list import DocketList
from office.glossary import glossary_page
from office.outbox_page import Outbox
from office.upload_page import upload

urlpatterns = [
    path("glossary/", glossary_page, name="glossary"),
    path("healthz", views.health, name="health"),
    path("rules/", rulebook_pages.rulebook_page, name="rules"),
    path("rules/compared/", rulebook_pages.side_by_side, name="rules-compared"),
    path("rules/<slug:rulebook_id>/", rulebook_pages.rulebook_page, name="rulebook"),
    path("rules/<slug:rulebook_id>/adopt/", rulebook_pages.Adopt.as_view(), name="adopt"),
    path("inbox/", views.inbox, name="inbox"),
    path("inbox/<int:pk>/", views.open_notice, name="notice"),
    path("inbox/<int:pk>/text/", views.notice_text, name="notice-text"),
    path("inbox/read/", views.mark_all_read, name="inbox-read"),
    path("uploads/", upload, name="upload"),
    path("docket/", DocketList.as_view(), name="docket"),
    path("office/calendar/", views.MoveCalendar.as_view(), name="calendar"),
    path("office/mail/", Outbox.as_view(), name="outbox"),
    path("office/settings/", views.ChangeSettings.as_view(), name="settings"),
]
