"""The product's settings, kept away from any real data and made quick."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from lims.translations import compile_catalogues

for name in [name for name in os.environ if name.startswith("LIMS_")]:
    del os.environ[name]
os.environ["LIMS_DATA_DIR"] = tempfile.mkdtemp(prefix="lims-tests-")
atexit.register(shutil.rmtree, os.environ["LIMS_DATA_DIR"], ignore_errors=True)
compile_catalogues()

from lims.settings import *  # noqa: E402, F403
from lims.settings import DATABASES  # noqa: E402

LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
BROKER_URL = None
# Look for a static file when it is asked for, and not for all of them whenever a client is made.
WHITENOISE_AUTOREFRESH = True

_database = DATABASES["default"]
if _database["ENGINE"].endswith("sqlite3"):
    # A file and not memory, so that threads lock each other as they do in a laboratory.
    _database["TEST"] = {"NAME": str(Path(os.environ["LIMS_DATA_DIR"]) / "test.sqlite3")}
    _database["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    _database["TEST"] = {"NAME": f"lims_test_{os.getpid()}"}
    _database["OPTIONS"]["options"] = "-c synchronous_commit=off"
    _database["CONN_MAX_AGE"] = 0
