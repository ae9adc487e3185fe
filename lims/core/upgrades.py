"""For what an app does once the database fits this version of the software, such as passing on corrected templates."""

from typing import Any

from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.dispatch import Signal

# Sent at the end of every `upgrade`, `restore` and `migrate`, even one with no migration to apply. So a receiver finds
# out for itself whether it has anything to do. Connect it in the app's `hooks.py`.
upgraded = Signal()


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def after_migrating(**arguments: Any) -> None:
    # Django's `flush` sends its signal too, without a plan. And `migrate APP` may leave other apps' tables behind.
    if "plan" in arguments and not has_pending_migrations():
        upgraded.send(None)
