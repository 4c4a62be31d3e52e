"""The real settings, on a throw-away data folder."""

import atexit
import os
import shutil
import tempfile

OPERATORS_SETTINGS = [
    "DATABASE_URL",
    "CELERY_BROKER_URL",
    "EMAIL_URL",
    "EMAIL_OAUTH_TOKEN_URL",
    "SECRET_KEY",
    "ALLOWED_HOSTS",
    "SITE_URL",
    "TIME_ZONE",
    "PROOF_SECONDS",
    "STORAGE_URL",
    "BACKUP_URL",
    "BACKUP_PUBLIC_KEYS",
    "OIDC_ISSUER",
    "OIDC_CLIENT_ID",
    "OIDC_CLIENT_SECRET",
    "OIDC_NAME",
    "OIDC_REQUIRED_FOR_STAFF",
    "STRANGER_ALLOWANCE",
    "LOG_TO_STDOUT",
]
for name in OPERATORS_SETTINGS:
    os.environ.pop(name, None)
os.environ["COMMISSION_DATA"] = tempfile.mkdtemp(prefix="commission-test-")
atexit.register(shutil.rmtree, os.environ["COMMISSION_DATA"], ignore_errors=True)

from commission.settings import *  # noqa: E402, F403

# Tests in tests/running and tests/browser start a whole office, with its real broker and worker.
CELERY_BROKER_URL = "memory://"
WHITENOISE_AUTOREFRESH = True  # Or each test client would list the static files anew.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
