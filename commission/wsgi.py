import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "commission.settings")

application = get_wsgi_application()

# Load the pages before gunicorn forks, so that its workers share them and answer at once.
import_module("commission.urls")
