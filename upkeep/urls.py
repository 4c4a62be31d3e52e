from django.urls import path

from upkeep.views import calendar_feed, defects, device, lists, planning, rounds, visits

urlpatterns = [
    path("cases/<int:number>/inspection/log/", visits.LogInspection.as_view(), name="log-inspection"),
    path("plants/<int:tower>/visit/", visits.LogRoutineVisit.as_view(), name="log-visit"),
    path("plants/<int:tower>/defect/", defects.RecordDefect.as_view(), name="record-defect"),
    path("accidents/<int:pk>/defect/", defects.RecordAfterAccident.as_view(), name="accident-defect"),
    path("defects/", lists.DefectList.as_view(), name="defects"),
    path("defects/<int:pk>/", defects.defect_page, name="defect"),
    path("defects/<int:pk>/change/", defects.ChangeDefect.as_view(), name="change-defect"),
    path("defects/<int:pk>/repair/", defects.ReportRepair.as_view(), name="report-repair"),
    path("defects/<int:pk>/verify/", defects.VerifyRepair.as_view(), name="verify-repair"),
    path("defects/<int:pk>/reopen/", defects.Reopen.as_view(), name="reopen-defect"),
    path("defects/<int:pk>/relief/", defects.CloseByRelief.as_view(), name="relieve-defect"),
    path("rounds/", rounds.rounds_page, name="rounds"),
    path("rounds/plan/", planning.PlanRound.as_view(), name="plan-round"),
    path("rounds/<int:pk>/", rounds.round_page, name="round"),
    path("rounds/<int:pk>/change/", rounds.ChangeRound.as_view(), name="change-round"),
    path("rounds/<int:pk>/pack.pdf", rounds.pack_pdf, name="round-pack"),
    path("rounds/<int:pk>/packing-list.json", rounds.packing_list, name="round-packing-list"),
    path("account/calendar/", calendar_feed.Subscription.as_view(), name="calendar-subscription"),
    path("calendars/<slug:secret>.ics", calendar_feed.feed, name="calendar-feed"),
    path("device/", device.device_page, name="device"),
    path("device/sign-in.json", device.sign_in_state, name="device-sign-in"),
    path("manifest.webmanifest", device.manifest, name="manifest"),
    path("service-worker.js", device.service_worker, name="service-worker"),
]
