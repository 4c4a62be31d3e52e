"""Django signals for the apps above this one. Each is sent inside the act, and so in its transaction."""

from django.dispatch import Signal

visit_logged = Signal()  # actor, visit, report
visit_redated = Signal()  # visit
repairs_reported = Signal()  # actor, case, on, repairs
permit_considered = Signal()  # file, on. A page sends it too. Each receiver returns its reasons against a permit.
permit_issued = Signal()  # permit
plant_retired = Signal()  # plant, on. Not sent for one that is merged.
relief_granted = Signal()  # actor, relief
