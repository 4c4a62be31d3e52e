"""URL patterns of `oversight`."""

from datetime import date

from django.urls import path, register_converter

from oversight.views import (
    accident_acts,
    accidents,
    accounts,
    compliance,
    costs,
    excuses,
    grades,
    instructions,
    protection,
    referrals,
    reporting,
    reports,
    traffic,
)


class MonthConverter:
    regex = r"[1-9][0-9]{3}-[0-9]{2}"

    def to_python(self, value: str) -> date:
        return date.fromisoformat(f"{value}-01")

    def to_url(self, value: date) -> str:
        return value.isoformat()[:7]


register_converter(MonthConverter, "month")

urlpatterns = [
    path("compliance/", compliance.ByOrder.as_view(), name="compliance"),
    path("compliance/railroads/", compliance.ByRailroad.as_view(), name="compliance-railroads"),
    path("compliance/crossings/", compliance.ByCrossing.as_view(), name="compliance-crossings"),
    path("compliance/referrals/", referrals.referrals, name="referrals"),
    path("compliance/referrals/<int:pk>/", referrals.referral_page, name="referral"),
    path("compliance/referrals/<int:pk>/information.pdf", referrals.information_pdf, name="information-pdf"),
    path("compliance/referrals/<int:pk>/record/", referrals.UpdateReferral.as_view(), name="update-referral"),
    path("railroads/<slug:code>/refer/", referrals.PrepareInformation.as_view(), name="prepare-information"),
    path("railroads/<slug:code>/traffic/", traffic.FileTrafficReturn.as_view(), name="traffic-return"),
    path("orders/traffic/", traffic.traffic_page, name="traffic"),
    path("crossings/<int:pk>/decree/", grades.DecreeCrossing.as_view(), name="decree"),
    path("crossings/<int:pk>/separation/", grades.RecordSeparation.as_view(), name="add-separation"),
    path("crossings/<int:pk>/separation/<int:item>/", grades.RecordSeparation.as_view(), name="change-separation"),
    path("crossings/<int:pk>/costs/", costs.costs_page, name="costs"),
    path("crossings/<int:pk>/costs/<slug:purpose>/<slug:basis>/", costs.RecordCostTerms.as_view(), name="cost-terms"),
    path("orders/cases/", protection.CaseList.as_view(), name="protection-cases"),
    path("orders/cases/<int:number>/", protection.case_page, name="protection-case"),
    path("orders/cases/<int:number>/view/", protection.RecordView.as_view(), name="record-view"),
    path("orders/cases/<int:number>/hearing/", protection.SetHearing.as_view(), name="set-protection-hearing"),
    path("orders/cases/<int:number>/order/", protection.OrderProtection.as_view(), name="order-protection"),
    path("orders/cases/<int:number>/dismiss/", protection.Dismiss.as_view(), name="dismiss"),
    path("orders/cases/<int:number>/withdraw/", protection.Withdraw.as_view(), name="withdraw-petition"),
    path("orders/cases/<int:number>/correct/", protection.Correct.as_view(), name="correct-protection-case"),
    path("crossings/<int:pk>/protection/", protection.Petition.as_view(), name="petition-for-protection"),
    path("crossings/<int:pk>/cite/", protection.Cite.as_view(), name="cite"),
    path("crossings/<int:pk>/account/", accounts.account_page, name="account"),
    path("crossings/<int:pk>/account/bill/", accounts.RenderBill.as_view(), name="render-bill"),
    path("crossings/<int:pk>/account/bill-<int:number>.pdf", accounts.bill_pdf, name="bill"),
    path("crossings/<int:pk>/account/<int:item>/strike/", accounts.Strike.as_view(), name="strike-entry"),
    path("crossings/<int:pk>/account/<slug:kind>/", accounts.Enter.as_view(), name="enter-in-account"),
    path("instructions/", instructions.EditionList.as_view(), name="editions"),
    path("instructions/<int:pk>/", instructions.edition_page, name="edition"),
    path("crossings/<int:pk>/instructions/", instructions.FileEdition.as_view(), name="file-instructions-at"),
    path("plants/<int:tower>/instructions/", instructions.FileEdition.as_view(), name="file-instructions"),
    path("reports/", reports.reports_page, name="reports"),
    path("reports/excuses/", excuses.ExcuseReports.as_view(), name="excuse-reports"),
    path("reports/<int:pk>/", reports.report_page, name="report"),
    path("reports/<int:pk>/amend/", reporting.AmendReport.as_view(), name="amend-report"),
    path("reports/documents/<int:pk>/", reports.document, name="report-document"),
    path("reports/<slug:code>/<month:month>/", reporting.FillReports.as_view(), name="fill-reports"),
    path("reports/<slug:code>/<month:month>/sign/", reporting.SignReports.as_view(), name="sign-reports"),
    path("plants/<int:tower>/paper-report/", reporting.EnterPaperReport.as_view(), name="paper-report"),
    path("accidents/", accidents.accidents_page, name="accidents"),
    path("accidents/report/", accidents.where_page, name="accident-where"),
    path("accidents/<int:pk>/", accidents.accident_page, name="accident"),
    path("accidents/<int:pk>/link/", accident_acts.Link.as_view(), name="link-accident"),
    path("accidents/<int:pk>/inspect/", accident_acts.Inspect.as_view(), name="inspect-accident"),
    path("accidents/<int:pk>/close/", accident_acts.Close.as_view(), name="close-accident"),
    path("accidents/reports/<int:pk>/", accident_acts.CompleteReport.as_view(), name="complete-accident-report"),
    path("accidents/reports/<int:pk>/apart/", accident_acts.SeparateReport.as_view(), name="separate-report"),
    path("crossings/<int:pk>/accident/", accident_acts.ReportAccident.as_view(), name="report-accident"),
    path("crossings/<int:pk>/accident/<int:accident>/", accident_acts.ReportAccident.as_view(), name="join-accident"),
]
