"""URL patterns of `commission.register`."""

from django.urls import path

from commission.register import checking, crossing, lists, pages

urlpatterns = [
    path("railroads/", lists.RailroadList.as_view(), name="railroads"),
    path("railroads/<slug:code>/", pages.railroad_page, name="railroad"),
    path("crossings/", lists.CrossingList.as_view(), name="crossings"),
    path("crossings/<int:pk>/", crossing.crossing_page, name="crossing"),
    path("orders/", lists.OrderList.as_view(), name="orders"),
    path("orders/<int:pk>/", pages.order_page, name="order"),
    path("plants/", lists.PlantList.as_view(), name="plants"),
    path("plants/<int:tower>/", pages.plant_page, name="plant"),
    path("permits/", lists.PermitList.as_view(), name="permits"),
    path("permits/<int:number>/", pages.permit_page, name="permit"),
    path("check/", checking.ask, name="check"),
    path("check/<int:number>/", checking.answer, name="check-permit"),
]
