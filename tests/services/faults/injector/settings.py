"""The product's settings with the injector, and with shorter waits."""

from lims.settings import *  # noqa: F403
from lims.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.services.faults.injector"]
LANGUAGE_CODE = "en"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
JOB_LEASE_SECONDS = 2
JOB_TICK_SECONDS = 0.5
JOB_RETRY_SECONDS = (0.1,)
