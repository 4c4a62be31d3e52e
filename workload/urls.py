"""URL patterns of `workload`."""

from django.urls import path

from workload import lists, views

urlpatterns = [
    path("cases/", lists.CaseList.as_view(), name="cases"),
    path("cases/workload/", views.workload_page, name="workload"),
    path("cases/targets/", views.SetTargets.as_view(), name="targets"),
    path("cases/<int:number>/assign/", views.Assign.as_view(), name="assign-case"),
]
