"""What the application is made of: apps, templates and languages."""

import os
from pathlib import Path

from django.utils.translation import gettext_lazy

PACKAGE_DIR = Path(__file__).resolve().parent.parent

INSTALLED_APPS = [
    "lims.core",
    "lims.accounts",
    "lims.signin",
    "lims.customers",
    "lims.standards",
    "lims.specifications",
    "lims.imports",
    "lims.jobs",
    "lims.notices",
    "lims.backups",
    "budgets.workbench",
    "budgets.cmc",
    "certificates.records",
    "certificates.runs",
    "certificates.methods",
    "certificates.issuing",
    "certificates.integrity",
    "certificates.tracking",
    "certificates.standard_checks",
    "certificates.dashboard",
    "certificates.portal",
    "certificates.demo",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]

ROOT_URLCONF = "lims.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside the package; a checkout has them at the top.
        "DIRS": [PACKAGE_DIR / "templates", PACKAGE_DIR.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "lims.core.templatetags.pages",
                "lims.accounts.templatetags.laboratory",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
FORM_RENDERER = "lims.core.pages.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "pages/core/table.html"
FILTERS_EMPTY_CHOICE_LABEL = gettext_lazy("All")

LANGUAGE_CODE = "zh-hans"
LANGUAGES = [("zh-hans", "简体中文"), ("en", "English")]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = os.environ.get("LIMS_TIME_ZONE", "Asia/Shanghai")
USE_TZ = True
FORMAT_MODULE_PATH = "lims.core.formats"
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"

# `lims` imports neither `budgets` nor `certificates`; it reaches them by these names.
PROCEDURE_CHOICES = "certificates.records.catalogue.procedure_choices"
RECORD_MODEL = "records.Record"
