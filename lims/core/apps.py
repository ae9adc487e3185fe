"""Loads every app's `hooks` module, in which it adds to the navigation and to other apps' pages."""

from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "lims.core"

    def ready(self) -> None:
        from lims.core import checks  # noqa: F401

        autodiscover_modules("hooks")
