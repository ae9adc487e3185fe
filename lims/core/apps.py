"""Loads every app's `hooks` module, in which it adds to the navigation and to other apps' pages."""

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules


class CoreConfig(AppConfig):
    name = "lims.core"
    label = "core"

    def ready(self) -> None:
        from lims.core import upgrades
        from lims.core.pdf import requirements  # noqa: F401
        from lims.core.search import trigrams

        pre_migrate.connect(trigrams.before_migrating, sender=self)
        post_migrate.connect(trigrams.after_migrating, sender=self)
        post_migrate.connect(upgrades.after_migrating, sender=self)
        autodiscover_modules("hooks")
