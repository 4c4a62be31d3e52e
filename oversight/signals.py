"""Django signals for the apps above this one. Each is sent inside the act, and so in its transaction."""

from django.dispatch import Signal

reports_filed = Signal()  # actor, reports
accident_retimed = Signal()  # actor, report. A receiver may refuse the report's new day or time.
