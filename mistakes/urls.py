"""URL patterns of `mistakes`."""

from django.urls import path

from mistakes import job_pages, views
from mistakes.calendar_page import TakeCalendarBack

urlpatterns = [
    path("strike-out/<slug:kind>/<int:pk>/", views.StrikeOut.as_view(), name="strike-out"),
    path("docket/<int:pk>/take-back/", views.TakeBack.as_view(), name="take-back"),
    path("crossings/<int:pk>/merge/", views.MergeCrossing.as_view(), name="merge-crossing"),
    path("railroads/<slug:code>/merge/", views.MergeRailroad.as_view(), name="merge-railroad"),
    path("revisions/<int:pk>/", job_pages.LongRevisionPage.as_view(), name="long-revision"),
    path("revisions/<int:pk>/progress/", job_pages.progress, name="long-revision-progress"),
    path("office/calendar/back/", TakeCalendarBack.as_view(), name="calendar-back"),
]
