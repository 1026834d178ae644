"""Settings. What a lab may change comes from the environment: see docs/operations.md."""

import os
from datetime import timedelta
from functools import partial
from pathlib import Path

from django.http.request import split_domain_port
from django.utils.functional import SimpleLazyObject

from labsite import environment
from labsite.home import find_home, secret_key

PACKAGE_DIR = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside this package; a checkout has them beside it.
BASE_DIR = PACKAGE_DIR if (PACKAGE_DIR / "templates").is_dir() else PACKAGE_DIR.parent
FARFIELD_HOME = find_home()

DEBUG = False
# Lazy, so that commands which sign nothing need no writable home.
SECRET_KEY = os.environ.get("FARFIELD_SECRET_KEY") or SimpleLazyObject(
    partial(secret_key, FARFIELD_HOME)
)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]

FARFIELD_URL = ""
if _url := environment.public_url():
    FARFIELD_URL = _url.geturl()
    ALLOWED_HOSTS.append(split_domain_port(_url.netloc)[0])
    CSRF_TRUSTED_ORIGINS = [FARFIELD_URL]
if FARFIELD_URL.startswith("https:"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = FARFIELD_URL.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = ["^health$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",  # but not its provider's app, whose imports would slow every command
    "axes",
    "ninja",
    "crispy_forms",
    "crispy_bootstrap5",
    "pgtrigger",
    "django_tasks_db",
    "labsite",
    "reports",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "labsite.security.security_headers",
    "allauth.account.middleware.AccountMiddleware",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "labsite.urls"
WSGI_APPLICATION = "labsite.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
CRISPY_ALLOWED_TEMPLATE_PACKS = "bootstrap5"
CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_ALLOW_ALL_ORIGINS = False

DATABASES = {"default": environment.database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

AUTH_USER_MODEL = "reports.User"
LOGIN_URL = "sign-in"
CSRF_FAILURE_VIEW = "reports.views.unsent.csrf_failure"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
# None of allauth's pages is routed: they would let strangers sign up, and they send e-mail.
ACCOUNT_USER_MODEL_EMAIL_FIELD = None
MFA_TOTP_ISSUER = "Farfield"
MFA_TOTP_TOLERANCE = 1  # periods of 30 s, for a phone whose clock is off
# By username alone: behind a proxy the whole lab has one address. W006 asks for the address.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
AXES_USERNAME_CALLABLE = "reports.workflow.accounts.guesses.locked_name"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_CALLABLE = "reports.views.signing_in.locked"
# It stores each failed form, but for these.
AXES_SENSITIVE_PARAMETERS = ["old_password", "new_password1", "new_password2", "code", "credential"]

# Room for a pasted 10 MB table once form-encoded, and for 20,000 rows as JSON.
DATA_UPLOAD_MAX_MEMORY_SIZE = 40 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
FILE_UPLOAD_MAX_MEMORY_SIZE = 12 * 1024 * 1024

BACKUP_FOLDER = environment.backup_folder(FARFIELD_HOME)
BACKUP_HOURS = environment.backup_hours()
BACKUPS_KEPT = environment.backups_kept()

SEAL_FILE = os.environ.get("FARFIELD_SEAL_FILE", "")
SEAL_PASSWORD = os.environ.get("FARFIELD_SEAL_PASSWORD", "")

USE_I18N = False
TIME_ZONE = environment.time_zone()

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "axes": {"level": "ERROR"},  # farfield.accounts says the same
        "django": {"level": "ERROR"},
        "farfield.accounts": {"level": "INFO"},
    },
}
