"""The WSGI application."""

import gc
import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

from commission.launch.pooling import exit_if_behind_a_pooler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "commission.settings")

application = get_wsgi_application()
exit_if_behind_a_pooler()

# Load the pages before gunicorn forks, so that its workers share them and answer at once.
import_module("commission.urls")
# What is loaded by now lasts. Unfrozen, the collector would go over it in the middle of someone's page.
gc.freeze()
gc.set_threshold(3_000)
