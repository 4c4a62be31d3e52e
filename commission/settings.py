"""Settings. What an operator may change comes from the environment; docs/operating.md lists it."""

from datetime import timedelta
from typing import Any
from urllib.parse import urlencode, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import tzlocal
from django.utils.functional import lazy

from commission.environment import Environment, check_mail_oauth
from commission.folders import ASSETS, DataFolder, default_folder
from commission.logs import add_request_id, one_line_for_a_refusal
from commission.storage_settings import in_bucket, in_folder

env = Environment()

DATA = DataFolder(env.path("COMMISSION_DATA", default_folder()))
RECORD_FOLDER = ASSETS / "fixtures"
GLOSSARY = ASSETS / "docs" / "glossary.md"
PRINT_TEMPLATES = ASSETS / "templates" / "print"

# Lazy, so that a command that signs nothing makes no data folder.
SECRET_KEY = env.text("SECRET_KEY") or lazy(lambda: DATA.secret_key, str)()
DEBUG = False

# The address that goes into mail and into permits' QR codes.
SITE_URL = env.web_address("SITE_URL", DATA.last_address or "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [
    *env.words("ALLOWED_HOSTS"),
    urlsplit(SITE_URL).hostname,
    "127.0.0.1",
    "localhost",
]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

# An https address means a TLS proxy in front, whose X-Forwarded headers are then trusted.
BEHIND_PROXY = SITE_URL.startswith("https:")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = BEHIND_PROXY
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if BEHIND_PROXY else None
SECURE_REDIRECT_EXEMPT = ["^healthz$", "^health(/|$)"]
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if BEHIND_PROXY else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = BEHIND_PROXY
CSRF_COOKIE_HTTPONLY = True
# Browsers share cookies between ports, so a demo would otherwise sign people out of the office beside it.
SESSION_COOKIE_NAME = f"sessionid{urlsplit(SITE_URL).port or ''}"
CSRF_FAILURE_VIEW = "office.errors.expired_form"

INSTALLED_APPS = [
    "commission",
    "mistakes",
    "previews",
    "upkeep",
    "plant_changes",
    "workload",
    "correspondence",
    "oversight",
    "permits",
    "crossings",
    "downloads",
    "office",
    "axes",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_otp.plugins.otp_totp",
    "django_tables2",
    "drf_spectacular",
    "pgtrigger",
    "rest_framework",
]

MIDDLEWARE = [
    "commission.logs.identify_each_request",
    "office.stack.with_stack_room",
    "office.middleware.no_body_for_head",
    "django.middleware.security.SecurityMiddleware",
    "office.static_files.ServeStaticFiles",
    "office.middleware.content_security_policy",
    "office.middleware.refuse_huge_requests",
    "office.middleware.refuse_odd_queries",
    "office.middleware.read_the_office_once",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "commission.people.single_sign_on.RequireSingleSignOn",
    "commission.people.codes.RequireCode",
    "downloads.limits.AnswerTooManyRequests",
    "office.busy.AnswerWhenBusy",
    "office.access.DenyByDefault",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "commission.urls"
WSGI_APPLICATION = "commission.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "office.masthead.masthead",
            ],
            "builtins": [
                "office.templatetags.addresses",
                "office.templatetags.jinja",
                "office.templatetags.record",
                "office.templatetags.terms",
                "commission.templatetags.standing",
            ],
        },
    },
    {
        "BACKEND": "django.template.backends.jinja2.Jinja2",
        "DIRS": [ASSETS / "templates" / "jinja2"],
        "OPTIONS": {"environment": "commission.jinja2.environment"},
    },
]
FORM_RENDERER = "office.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "lists/table.html"

database: dict[str, Any]
if env.text("DATABASE_URL"):
    database = env.db_url("DATABASE_URL")
else:
    database = {
        "ENGINE": "commission.embedded",
        "HOST": str(DATA.socket),
        "NAME": "postgres",
        "USER": "postgres",
    }
database["PORT"] = database.get("PORT") or 5432
database["CONN_HEALTH_CHECKS"] = True
# Enough for each of the worker's lanes at once, and for its own thread.
database.setdefault("OPTIONS", {})["pool"] = {"min_size": 1, "max_size": 10, "timeout": 10, "max_idle": 60}
DATABASE_TUNING = {
    "jit": "off",  # To compile a query, or to start helpers for it, would take longer than to answer it.
    "max_parallel_workers_per_gather": 0,
    "work_mem": "16MB",  # Or the whole register's totals would spill to disk.
    "random_page_cost": 1.1,  # The register fits in memory, where an index costs no more to read than a table.
    "plan_cache_mode": "force_generic_plan",  # A prepared query keeps one plan for all its values.
}
database["OPTIONS"].setdefault("options", " ".join(f"-c {name}={value}" for name, value in DATABASE_TUNING.items()))
database["OPTIONS"].setdefault("prepare_threshold", 0)  # `fetch_prepared` prepares a query at its first use.
DATABASES = {"default": database}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "office.User"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "desk"
LOGOUT_REDIRECT_URL = "home"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
PASSWORD_RESET_TIMEOUT = 7 * 24 * 60 * 60  # How long a sign-in link lasts.

AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "office.sessions.Backend",
    "django.contrib.auth.backends.ModelBackend",  # Sessions that began under release 0.1.0 name it.
]
SESSION_ENGINE = "office.sessions"
OIDC_ISSUER = env.web_address("OIDC_ISSUER")
OIDC_CLIENT_ID = env.text("OIDC_CLIENT_ID")
OIDC_CLIENT_SECRET = env.text("OIDC_CLIENT_SECRET")
OIDC_NAME = env.text("OIDC_NAME") or "your organisation’s account"
OIDC_REQUIRED_FOR_STAFF = bool(OIDC_ISSUER) and env.flag("OIDC_REQUIRED_FOR_STAFF", False)
if OIDC_ISSUER and not (OIDC_CLIENT_ID and OIDC_CLIENT_SECRET):
    raise SystemExit("OIDC_ISSUER needs OIDC_CLIENT_ID and OIDC_CLIENT_SECRET too.")

STRANGER_ALLOWANCE = env.whole_number("STRANGER_ALLOWANCE", 300)  # See downloads/limits.py.

AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # So that a stranger cannot lock the clerk out.
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_VERBOSE = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "commission.people.throttling.address_tried"
AXES_CLIENT_IP_CALLABLE = "office.callers.client_ip"
AXES_HANDLER = "commission.people.throttling.Handler"
AXES_LOCKOUT_CALLABLE = "commission.people.throttling.locked_out"

USE_I18N = False
USE_TZ = True
TIME_ZONE = env.text("TIME_ZONE") or tzlocal.get_localzone_name() or "UTC"
try:
    ZoneInfo(TIME_ZONE)
except (ZoneInfoNotFoundError, ValueError, OSError):
    raise SystemExit(f"TIME_ZONE is {TIME_ZONE}, which is no time zone. Write it like America/Chicago.") from None
FORMAT_MODULE_PATH = "office.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # There is no build step to collect them.

STORAGE_URL = env.text("STORAGE_URL")
BACKUP_URL = env.text("BACKUP_URL")
BACKUP_PUBLIC_KEYS = env.words("BACKUP_PUBLIC_KEYS")
if "://" in BACKUP_URL:
    backups = in_bucket("BACKUP_URL", BACKUP_URL, "nightly")
else:
    backups = in_folder(env.path("BACKUP_URL", DATA.backups) / "nightly")
STORAGES = {
    "default": in_bucket("STORAGE_URL", STORAGE_URL, "documents") if STORAGE_URL else in_folder(DATA.documents),
    "derived": in_bucket("STORAGE_URL", STORAGE_URL, "derived") if STORAGE_URL else in_folder(DATA.derived),
    "backups": backups,
    "staticfiles": {"BACKEND": "office.storage.StaticFiles"},
}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # A month of reports is one form, and so are a plan's tables.
DATA_UPLOAD_MAX_MEMORY_SIZE = 21 * 1024 * 1024  # Pasted cells may be as large as an imported file.
DATA_UPLOAD_MAX_NUMBER_FILES = 10_000  # The handler reads only the first hundred.
FILE_UPLOAD_HANDLERS = ["office.uploads.LimitedUploadHandler"]

EMAIL_OAUTH_TOKEN_URL = env.web_address("EMAIL_OAUTH_TOKEN_URL")
EMAIL_OAUTH_CLIENT_ID = env.text("EMAIL_OAUTH_CLIENT_ID")
EMAIL_OAUTH_CLIENT_SECRET = env.text("EMAIL_OAUTH_CLIENT_SECRET")
EMAIL_OAUTH_SCOPE = env.text("EMAIL_OAUTH_SCOPE", "https://outlook.office365.com/.default")
mail = env.email_url("EMAIL_URL") if env.text("EMAIL_URL") else {}
if EMAIL_OAUTH_TOKEN_URL:
    check_mail_oauth(mail, EMAIL_OAUTH_TOKEN_URL, EMAIL_OAUTH_CLIENT_ID, EMAIL_OAUTH_CLIENT_SECRET)
    mail["EMAIL_BACKEND"] = "office.smtp_oauth.EmailBackend"
if mail:
    vars().update(mail)
else:
    EMAIL_BACKEND = "office.mail.FolderBackend"
    EMAIL_FILE_PATH = DATA.mail
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = env.sender("EMAIL_FROM", "commission@localhost")

broker_parameters = {
    "host": database["HOST"],
    "port": database["PORT"],
    "dbname": database["NAME"],
    "user": database["USER"],
    "password": database.get("PASSWORD"),
    **{name: value for name, value in database["OPTIONS"].items() if name not in ("pool", "prepare_threshold")},
}
CELERY_BROKER_URL = env.broker_url("CELERY_BROKER_URL") or "sqla+postgresql+psycopg:///?" + urlencode(
    {name: value for name, value in broker_parameters.items() if value}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
if CELERY_BROKER_URL.startswith("redis"):  # A broker that is down or deaf must not hold up a page.
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2, "socket_timeout": 2}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_BEAT_SCHEDULER = "commission.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "mail what is still unsent": {"task": "office.tasks.mail_notices", "schedule": 10},
    # Does its work once for each office day, and asks often so that a moved calendar is soon noticed.
    "remind people": {"task": "oversight.tasks.remind", "schedule": 15},
    "prove what is still unproved": {"task": "permits.tasks.prove_lockings", "schedule": 30},
    "work on imports that wait": {"task": "commission.tasks.work_on_imports", "schedule": 15},
    "work on long revisions that wait": {"task": "mistakes.tasks.work_on_revisions", "schedule": 15},
    "render new papers": {"task": "previews.tasks.render_previews", "schedule": 10},
    "make the files that wait": {"task": "downloads.tasks.make_files", "schedule": 15},
    "design the lockings that wait": {"task": "downloads.tasks.design_lockings", "schedule": 15},
    "prove the drawings that wait": {"task": "downloads.tasks.prove_drawings", "schedule": 15},
    "work out what an act left stale": {"task": "office.tasks.refresh_stale_tables", "schedule": 15},
    "show that the worker is alive": {"task": "commission.tasks.note_heartbeat", "schedule": 15},
    "back up, if tonight's is not made": {"task": "commission.tasks.back_up_when_due", "schedule": 10 * 60},
    "carry out decisions whose day has come": {"task": "plant_changes.tasks.carry_out_decisions", "schedule": 15},
    "clear away spent rows": {"task": "office.tasks.tidy", "schedule": 60 * 60},
}

PROOF_SECONDS = env.number("PROOF_SECONDS", 30)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Interlocking register",
    "VERSION": "1",
    "ENABLE_DJANGO_DEPLOY_CHECK": False,  # It would need the database. A test validates the description.
    "SERVE_INCLUDE_SCHEMA": False,
    "AUTHENTICATION_WHITELIST": ["commission.api.access.BearerToken"],
    "POSTPROCESSING_HOOKS": [],  # The default one names each set of choices, and many here share a field's name.
}

LOG_TO_STDOUT = env.flag("LOG_TO_STDOUT", False)
CELERY_WORKER_HIJACK_ROOT_LOGGER = not LOG_TO_STDOUT
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"dated": {"format": "{asctime} {levelname} {name} [{request_id}] {message}", "style": "{"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "stream": "ext://sys.stdout" if LOG_TO_STDOUT else "ext://sys.stderr",
            "formatter": "dated",
            "filters": ["request id"],
        }
    },
    "filters": {
        "refusals": {"()": "django.utils.log.CallbackFilter", "callback": one_line_for_a_refusal},
        "request id": {"()": "django.utils.log.CallbackFilter", "callback": add_request_id},
    },
    "loggers": {
        "django.request": {"filters": ["refusals"]},
        "commission.access": {"level": "INFO" if LOG_TO_STDOUT else "WARNING"},
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
}
