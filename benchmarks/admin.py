"""Django's admin list of crossings, with the register page's columns and filters."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import path

from crossings.models import Crossing
from office.calendar import today
from permits.standing import Standing, with_standing


class OpenSite(admin.AdminSite):
    def has_permission(self, request: HttpRequest) -> bool:
        return True


class StandingFilter(admin.SimpleListFilter):
    title = parameter_name = "standing"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return Standing.choices

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        return queryset.filter(standing=self.value()) if self.value() else queryset


class CrossingAdmin(admin.ModelAdmin):
    list_display = ["location", "roads", "standing", "list_number", "tower"]
    list_filter = ["railroads", StandingFilter]
    search_fields = ["location"]
    list_per_page = 50

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return True

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return with_standing(Crossing.objects.prefetch_related("railroads"), today())

    def roads(self, crossing: Crossing) -> str:
        return " × ".join(railroad.abbreviation for railroad in crossing.railroads.all())

    def standing(self, crossing: Any) -> str:
        return Standing(crossing.standing).label

    def tower(self, crossing: Any) -> Any:
        return crossing.tower


site = OpenSite()
site.register(Crossing, CrossingAdmin)
urlpatterns = [path("admin/", site.urls)]
