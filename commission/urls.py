"""The root URL configuration."""

from django.urls import include, path

from commission import desks, health, search
from commission.annual import views as annual
from commission.case_file import views as case_file
from commission.front.page import home
from commission.importing import views as importing
from office.resolver import ByFirstWord

routes = ByFirstWord(
    path("", home, name="home"),
    path("search/", search.search_page, name="search"),
    path("annual-report/", annual.annual_page, name="annual-report"),
    path("annual-report.pdf", annual.annual_pdf, name="annual-pdf"),
    path("annual-report.xlsx", annual.annual_workbook, name="annual-workbook"),
    path("cases/<int:number>/case-file.pdf", case_file.case_file_pdf, name="case-file"),
    path("health/", health.report, name="health-report"),
    path("health/<slug:name>/", health.report, name="health-of"),
    path("desk/", desks.desk, name="desk"),
    path("desk/<slug:slug>/", desks.tray_page, name="tray"),
    path("import/", importing.Begin.as_view(), name="import"),
    path("import/<int:pk>/", importing.Preview.as_view(), name="preview"),
    path("import/<int:pk>/progress/", importing.progress, name="import-progress"),
    path("", include("office.urls")),
    path("", include("downloads.urls")),
    path("", include("crossings.urls")),
    path("", include("permits.urls")),
    path("", include("oversight.urls")),
    path("", include("correspondence.urls")),
    path("", include("workload.urls")),
    path("", include("upkeep.urls")),
    path("", include("plant_changes.urls")),
    path("", include("previews.urls")),
    path("", include("mistakes.urls")),
    path("", include("commission.people.urls")),
    path("", include("commission.register.urls")),
    path("", include("commission.api.urls")),
)
urlpatterns = [routes]

handler400 = "office.errors.bad_request"
handler403 = "office.errors.forbidden"
handler404 = "mistakes.struck_pages.not_found"
handler500 = "office.errors.server_error"
