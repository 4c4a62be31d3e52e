from django.urls import path

from crossings import views

urlpatterns = [
    path("railroads/add/", views.AddRailroad.as_view(), name="add-railroad"),
    path("railroads/<slug:code>/correct/", views.CorrectRailroad.as_view(), name="correct-railroad"),
    path("crossings/add/", views.AddCrossing.as_view(), name="add-crossing"),
    path("crossings/<int:pk>/correct/", views.CorrectCrossing.as_view(), name="correct-crossing"),
    path("orders/add/", views.AddOrder.as_view(), name="add-order"),
    path("orders/<int:pk>/correct/", views.CorrectOrder.as_view(), name="correct-order"),
    path("orders/<int:pk>/lines/add/", views.AddOrderLine.as_view(), name="add-order-line"),
    path("orders/lines/<int:pk>/correct/", views.CorrectOrderLine.as_view(), name="correct-order-line"),
]
