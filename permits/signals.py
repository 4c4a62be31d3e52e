"""What casework tells the apps above it. Each is sent inside the act, so what a receiver writes is part of that act."""

from django.dispatch import Signal

visit_logged = Signal()  # actor, visit, report
visit_redated = Signal()  # visit
repairs_reported = Signal()  # actor, case, on, repairs
permit_issued = Signal()  # permit
relief_granted = Signal()  # actor, relief
