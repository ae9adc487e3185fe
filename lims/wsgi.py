"""The web application, for `lims serve` and for `gunicorn lims.wsgi`."""

import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lims.settings")
application = get_wsgi_application()

# These take seconds to import, which the first person to save or approve in each process would otherwise wait for.
import_module(settings.ROOT_URLCONF)
import_module("lims.jobs.job_kinds").kinds()
