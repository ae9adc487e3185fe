"""What the application is made of: apps, templates, languages and the API."""

import os
from pathlib import Path

PACKAGE_DIR = Path(__file__).resolve().parent.parent

INSTALLED_APPS = [
    "lims.core",
    "lims.accounts",
    "lims.customers",
    "lims.standards",
    "budgets.workbench",
    "certificates.records",
    "certificates.issuing",
    "certificates.portal",
    "certificates.demo",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "django_tables2",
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
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    },
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"

LANGUAGE_CODE = "zh-hans"
LANGUAGES = [("zh-hans", "简体中文"), ("en", "English")]
LOCALE_PATHS = [PACKAGE_DIR / "locale"]
TIME_ZONE = os.environ.get("LIMS_TIME_ZONE", "Asia/Shanghai")
USE_TZ = True

# `lims` imports neither `budgets` nor `certificates`; it reaches them by these names.
PROCEDURE_CHOICES = "certificates.records.catalogue.procedure_choices"
