"""URL patterns of `plant_changes`."""

from django.urls import path

from plant_changes.views import acting, protests, reading

urlpatterns = [
    path("plants/<int:tower>/change/", acting.Apply.as_view(), name="apply-to-change"),
    path("changes/", reading.ApplicationList.as_view(), name="change-applications"),
    path("changes/guide/", reading.guide_page, name="change-guide"),
    path("changes/<int:number>/", reading.application_page, name="change-application"),
    path("changes/<int:number>/amend/", acting.Amend.as_view(), name="amend-change"),
    path("changes/<int:number>/sign/", acting.Sign.as_view(), name="sign-change"),
    path("changes/<int:number>/withdraw/", acting.Withdraw.as_view(), name="withdraw-change"),
    path("changes/<int:number>/notice/", acting.GiveNotice.as_view(), name="notice-change"),
    path("changes/<int:number>/decide/", acting.Decide.as_view(), name="decide-change"),
    path("changes/<int:number>/date/", acting.MoveDate.as_view(), name="move-change"),
    path("changes/<int:number>/carry-out/", acting.CarryOut.as_view(), name="carry-out-change"),
    path("changes/<int:number>/protest/", protests.protest_page, name="protest"),
    path("changes/<int:number>/paper-protest/", protests.EnterProtest.as_view(), name="paper-protest"),
    path("changes/<int:number>/protests/<int:pk>/", protests.Review.as_view(), name="review-protest"),
]
