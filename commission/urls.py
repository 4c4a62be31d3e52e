from django.urls import include, path

from commission import desks, home

urlpatterns = [
    path("", home.home, name="home"),
    path("desk/", desks.desk, name="desk"),
    path("", include("office.urls")),
    path("", include("crossings.urls")),
    path("", include("permits.urls")),
    path("", include("oversight.urls")),
    path("", include("commission.people.urls")),
    path("", include("commission.register.urls")),
]

handler400 = "office.errors.bad_request"
handler403 = "office.errors.forbidden"
handler404 = "office.errors.not_found"
handler500 = "office.errors.server_error"
