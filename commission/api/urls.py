"""URL patterns of `commission.api`."""

from django.urls import path

from commission.api import catalogue, exporting

urlpatterns = [
    path("api/v1/", catalogue.Root.as_view(), name="api"),
    path("api/v1/schema/", catalogue.Schema.as_view(), name="api-schema"),
    *(path(f"api/v1/{name}/", view.as_view(), name=f"api-{name}") for name, view in catalogue.REGISTERS.items()),
    path("export/crossings.geojson", exporting.crossings_geojson, name="crossings-geojson"),
    path("export/<slug:name>.<slug:ending>", exporting.export, name="export"),
]
