"""What oversight tells the apps above it. Each is sent inside the act, so what a receiver writes is part of it."""

from django.dispatch import Signal

reports_filed = Signal()  # actor, reports
