"""URL patterns of `crossings`."""

from django.urls import path

from crossings.views import companies, gates, hearings, orders
from crossings.views import keeping as views

urlpatterns = [
    path("railroads/add/", views.AddRailroad.as_view(), name="add-railroad"),
    path("railroads/<slug:code>/rename/", companies.RenameRailroad.as_view(), name="rename-railroad"),
    path("railroads/<slug:code>/takeover/", companies.RecordTakeover.as_view(), name="record-takeover"),
    path("railroads/<slug:code>/correct/", views.CorrectRailroad.as_view(), name="correct-railroad"),
    path("crossings/add/", views.AddCrossing.as_view(), name="add-crossing"),
    path("crossings/<int:pk>/correct/", views.CorrectCrossing.as_view(), name="correct-crossing"),
    path("orders/add/", views.AddOrder.as_view(), name="add-order"),
    path("orders/<int:pk>/correct/", views.CorrectOrder.as_view(), name="correct-order"),
    path("orders/<int:pk>/lines/add/", views.AddOrderLine.as_view(), name="add-order-line"),
    path("orders/lines/<int:pk>/correct/", views.CorrectOrderLine.as_view(), name="correct-order-line"),
    path("orders/drafts/add/", orders.EditDraft.as_view(), name="add-draft-order"),
    path("orders/drafts/<int:pk>/", orders.IssueDraft.as_view(), name="draft-order"),
    path("orders/drafts/<int:pk>/change/", orders.EditDraft.as_view(), name="change-draft-order"),
    path("orders/drafts/<int:pk>/discard/", orders.DiscardDraft.as_view(), name="discard-draft-order"),
    path("orders/drafts/<int:pk>/draft.pdf", orders.draft_pdf, name="draft-order-pdf"),
    path("orders/<int:pk>/order.pdf", orders.order_pdf, name="order-pdf"),
    path("orders/<int:pk>/extend/", orders.Extend.as_view(), name="extend-order"),
    path("orders/<int:pk>/amend/", orders.Amend.as_view(), name="amend-order"),
    path("orders/<int:pk>/vacate/", orders.Vacate.as_view(), name="vacate-order"),
    path("hearings/", hearings.HearingList.as_view(), name="hearings"),
    path("hearings/add/", hearings.Notice.as_view(), name="notice-hearing"),
    path("hearings/<int:pk>/", hearings.hearing_page, name="hearing"),
    path("hearings/<int:pk>/continue/", hearings.Continue.as_view(), name="continue-hearing"),
    path("hearings/<int:pk>/hold/", hearings.Hold.as_view(), name="hold-hearing"),
    path("hearings/<int:pk>/call-off/", hearings.CallOff.as_view(), name="call-off-hearing"),
    path("hearings/<int:pk>/correct/", hearings.Correct.as_view(), name="correct-hearing"),
    path("crossings/<int:pk>/gates/", gates.RecordGates.as_view(), name="add-gates"),
    path("crossings/<int:pk>/gates/<int:item>/", gates.RecordGates.as_view(), name="change-gates"),
]
