"""The product's settings, with the probe's jobs."""

from lims.settings import *  # noqa: F403
from lims.settings import INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.services.probe"]
