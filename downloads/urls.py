"""URL patterns of `downloads`."""

from django.urls import path

from downloads import views

urlpatterns = [
    path("errands/<str:token>/", views.errand_progress, name="errand-progress"),
    path("downloads/<str:token>/", views.progress_page, name="download-progress"),
    path("downloads/<str:token>/file", views.file, name="download"),
]
