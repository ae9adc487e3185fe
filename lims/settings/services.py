"""Where things are kept: the data folder, the database, files and the job broker."""

import os
import secrets
from pathlib import Path

DATA_DIR = Path(os.environ.get("LIMS_DATA_DIR", "data")).resolve()
SECRET_KEY = secrets.token_urlsafe(50)
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "lims.sqlite3"}}
MEDIA_ROOT = DATA_DIR / "files"
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
