"""The office's settings, serving only the admin list, to anyone."""

from commission.settings import *  # noqa: F403
from commission.settings import INSTALLED_APPS, MIDDLEWARE, TEMPLATES

INSTALLED_APPS = [*INSTALLED_APPS, "django.contrib.admin.apps.SimpleAdminConfig"]
MIDDLEWARE = [name for name in MIDDLEWARE if name.startswith("django.")]
TEMPLATES[0]["OPTIONS"]["context_processors"].remove("office.masthead.masthead")  # type: ignore[index]
ROOT_URLCONF = "benchmarks.admin"
