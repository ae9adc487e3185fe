"""Where things are kept: the data folder, the database, files, the job broker and the log.

Loading these settings writes nothing.
"""

import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import lazy

from lims import datadir
from lims.storage.choosing import storages_for

DATA_DIR = Path(os.environ.get("LIMS_DATA_DIR") or datadir.default_folder("data")).expanduser().resolve()
# Secrets that the laboratory generates or uploads: readable by their owner only, and part of every backup.
KEYS_DIR = DATA_DIR / "keys"
SECRET_KEY = os.environ.get("LIMS_SECRET_KEY") or lazy(datadir.stored_secret, str)(KEYS_DIR / "secret-key")

# The public address, with no closing slash. Where it is not set, `lims serve` puts in the address that it listens on.
BASE_URL = (os.environ.get("LIMS_BASE_URL") or "http://127.0.0.1:8000").rstrip("/")
if urlsplit(BASE_URL).scheme not in ("http", "https") or not urlsplit(BASE_URL).hostname or urlsplit(BASE_URL).path:
    raise ImproperlyConfigured(f"LIMS_BASE_URL must look like https://lims.example.com, not {BASE_URL}.")


def _database(url: str) -> dict[str, Any]:
    if not url:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_DIR / "lims.sqlite3",
            "OPTIONS": {
                "factory": datadir.SQLiteConnection,
                # Readers never wait. Writers queue when they begin, since SQLite cannot wait later on.
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
            },
        }
    if urlsplit(url).scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured("DATABASE_URL must look like postgresql://user:password@host/name, or be unset.")
    database = dict[str, Any](dj_database_url.parse(url, conn_max_age=300, conn_health_checks=True))
    # A server that vanishes without closing its connections is noticed in a minute, and not in two hours.
    patience = {"connect_timeout": 5, "keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
    database["OPTIONS"] = patience | database.get("OPTIONS", {})
    return database


DATABASES = {"default": _database(os.environ.get("DATABASE_URL", ""))}

REDIS_URL = os.environ.get("REDIS_URL", "")
REDIS_KEY_PREFIX = os.environ.get("LIMS_REDIS_PREFIX", "zhunsheng:")
EMBEDDED_BROKER_FILE = DATA_DIR / "broker.sqlite3"
BROKER_URL: str | None = REDIS_URL or f"sqla+sqlite:///{EMBEDDED_BROKER_FILE}"
# A running job whose worker has been silent for this long is given to another.
JOB_LEASE_SECONDS = float(os.environ.get("LIMS_JOB_LEASE_SECONDS", "30"))
JOB_TICK_SECONDS = 3.0
# Before the second, the third and any later attempt.
JOB_RETRY_SECONDS = (2.0, 10.0, 60.0)
PULSE_FILE = os.environ.get("LIMS_PULSE_FILE", "")

BACKUP_DIR = Path(os.environ.get("LIMS_BACKUP_DIR") or DATA_DIR / "backups").expanduser().resolve()
BACKUPS_KEPT = int(os.environ.get("LIMS_BACKUPS_KEPT", "7"))

# Stored files have no address of their own: views check permission and then read them through the storage API.
MEDIA_ROOT = DATA_DIR / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700
STORAGES = storages_for(os.environ)

# Static files are served from inside their packages, so there is nothing to collect.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
        **{
            package: {"level": os.environ.get("LIMS_LOG_LEVEL", "INFO").upper()}
            for package in ("lims", "budgets", "certificates")
        },
    },
}
