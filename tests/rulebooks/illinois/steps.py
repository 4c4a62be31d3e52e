from fractions import Fraction

from django.core.files.storage import default_storage

from oversight.acts.protection_orders import Device
from permits.acts import decisions
from permits.acts.issuing import issue_permit
from permits.acts.paper import Signer
from tests.support.files import pdf_text
from tests.support.matter import feb, jan
from tests.support.oversight import road

DEVICE = Device("mechanical", "Derails and home signals on every approach.")
READY = ["is-complete", "trains-stop"]
TWO = ["First", "Third"]


def printed(document):
    return pdf_text(default_storage.open(document.storage_name).read())


def shares(first, second):
    return {road("IGN"): Fraction(first), road("MKT"): Fraction(second)}


def on_paper(matter, kind, on, declared):
    signers = {matter.officer.railroads.get(): Signer("Its officer", "officer")}
    return matter.paper(kind, on, signers=signers, declared=declared)


def approved(matter):
    on_paper(matter, "application", jan(20), ["shows-grades"])
    decisions.report_on_plan(matter.cast.inspector, matter.case, jan(21), recommends=True, report="Sound.")
    decisions.approve_plan(matter.clerk, matter.case, jan(22), commissioners=TWO)
    return matter


def permitted(matter):
    on_paper(approved(matter), "petition", feb(1), READY).inspect()
    return issue_permit(matter.clerk, matter.case, feb(18), commissioners=TWO)
