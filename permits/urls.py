from django.urls import URLPattern, URLResolver, include, path

from permits.views import (
    conformity,
    deciding,
    drafting,
    ending,
    frame,
    inspecting,
    lists,
    plans,
    reading,
    starting,
    tables,
)

of_a_plan = [
    path("", plans.findings_page, name="plan"),
    path("proof/", plans.proof_part, name="plan-proof"),
    path("frame/", frame.frame_page, name="plan-frame"),
    path("tables/", plans.tables_page, name="plan-tables"),
    path("changes/", plans.changes_page, name="plan-changes"),
    path("test-sheet/", plans.trials_page, name="plan-test-sheet"),
    path("plan.toml", plans.toml_file, name="plan-toml"),
    path("plan.xlsx", plans.workbook_file, name="plan-workbook"),
]

in_a_case: list[URLPattern | URLResolver] = [
    path("", reading.case_page, name="case"),
    path("versions/<int:pk>/", reading.version_page, name="version"),
    path("versions/<int:pk>/plan/", include(of_a_plan)),
    path("tables/", tables.EditTables.as_view(), name="tables"),
    path("tables/remove/", tables.RemoveTables.as_view(), name="remove-tables"),
    path("particulars/", drafting.StateParticulars.as_view(), name="particulars"),
    path("papers/<slug:slot>/", drafting.AttachPapers.as_view(), name="papers"),
    path("sign/", drafting.Sign.as_view(), name="sign"),
    path("decline/", drafting.Decline.as_view(), name="decline"),
    path("file/", drafting.File.as_view(), name="file"),
    path("amend/", drafting.Amend.as_view(), name="amend"),
    path("withdraw/", drafting.Withdraw.as_view(), name="withdraw"),
    path("repairs/", drafting.ReportRepairs.as_view(), name="repairs"),
    path("report/", deciding.ReportOnPlan.as_view(), name="report-on-plan"),
    path("approve/", deciding.Approve.as_view(), name="approve"),
    path("return/", deciding.Return.as_view(), name="return"),
    path("deny/", deciding.Deny.as_view(), name="deny"),
    path("close/", deciding.Close.as_view(), name="close"),
    path("issue/", deciding.Issue.as_view(), name="issue"),
    path("dates/<int:pk>/correct/", deciding.CorrectDate.as_view(), name="correct-date"),
    path("inspection/set/", inspecting.SetInspection.as_view(), name="set-inspection"),
    path("inspection/move/", inspecting.MoveInspection.as_view(), name="move-inspection"),
    path("inspection/log/", inspecting.LogInspection.as_view(), name="log-inspection"),
]

at_a_crossing = [
    path("apply/", starting.StartApplication.as_view(), name="start-application"),
    path("petition/", starting.StartPetition.as_view(), name="start-petition"),
    path("paper-application/", starting.EnterPaperApplication.as_view(), name="paper-application"),
    path("paper-petition/", starting.EnterPaperPetition.as_view(), name="paper-petition"),
    path("conformity/", conformity.crossing_page, name="conformity-at"),
    path("equipment/", conformity.DescribeEquipment.as_view(), name="describe-equipment"),
    path("relief/", conformity.ApplyForRelief.as_view(), name="apply-for-relief"),
    path("relief/earlier/", conformity.CarryOverRelief.as_view(), name="carry-over-relief"),
    path("relief/<int:item>/decide/", conformity.DecideRelief.as_view(), name="decide-relief"),
    path("relief/<int:item>/end/", conformity.EndRelief.as_view(), name="end-relief"),
]

urlpatterns = [
    path("cases/", lists.CaseList.as_view(), name="cases"),
    path("cases/<int:number>/", include(in_a_case)),
    path("crossings/<int:pk>/", include(at_a_crossing)),
    path("plans/blank.xlsx", tables.blank_workbook, name="blank-plan"),
    path("compliance/conformity/", conformity.report_page, name="conformity"),
    path("documents/<int:pk>/", reading.document, name="document"),
    path("visits/", lists.VisitList.as_view(), name="visits"),
    path("visits/<int:pk>/", inspecting.visit_page, name="visit"),
    path("visits/<int:pk>/correct/", inspecting.CorrectRoutineVisit.as_view(), name="correct-visit"),
    path("plants/<int:tower>/visit/", inspecting.LogRoutineVisit.as_view(), name="log-visit"),
    path("plants/<int:tower>/retire/", ending.Retire.as_view(), name="retire"),
    path("plants/<int:tower>/retirement/", ending.CorrectRetirement.as_view(), name="correct-retirement"),
    path("permits/<int:number>/cancel/", ending.Cancel.as_view(), name="cancel"),
    path("permits/<int:number>/forfeit/", ending.Forfeit.as_view(), name="forfeit"),
    path("permits/<int:number>/correct/", ending.CorrectPermit.as_view(), name="correct-permit"),
    path("permits/<int:number>/edition-<int:edition>.pdf", reading.certificate, name="certificate"),
]
