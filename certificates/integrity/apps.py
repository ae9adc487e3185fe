"""Takes the triggers away for a migration, which may have to rebuild their tables, and puts them back after it.

Meanwhile `migration_guard` watches the evidence.
"""

from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class IntegrityConfig(AppConfig):
    name = "certificates.integrity"
    label = "integrity"

    def ready(self) -> None:
        pre_migrate.connect(_before, sender=self)
        post_migrate.connect(_after, sender=self)


def _before(plan: list[Any], **kwargs: Any) -> None:
    from certificates.integrity import migration_guard, triggers

    if plan:
        migration_guard.guard(plan)
        triggers.drop()


def _after(**kwargs: Any) -> None:
    from certificates.integrity import triggers

    triggers.install()
