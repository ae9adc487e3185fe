"""The tables as they stand after some migrations, which may be fewer than this version has."""

from collections.abc import Collection

from django.db import connection
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState
from django.db.models import Model

from lims.backups.archive import BackupError, listing

Key = tuple[str, str]


def applied_migrations() -> list[Key]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def models_after(migrations: Collection[Key]) -> dict[str, type[Model]]:
    """By table name. These are the migrations' own models, so no manager hides a row and no signal fires."""
    executor = MigrationExecutor(connection)
    state = ProjectState(real_apps=executor.loader.unmigrated_apps)
    for migration in _in_order(executor, migrations):
        migration.mutate_state(state, preserve=False)
    models = state.apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if model._meta.managed and not model._meta.proxy}


def create_tables(migrations: Collection[Key]) -> None:
    """Unlike the migrate command, this adds no content types or permissions. The backup has its own."""
    executor = MigrationExecutor(connection)
    executor.migrate([], plan=[(migration, False) for migration in _in_order(executor, migrations)])


def _in_order(executor: MigrationExecutor, keys: Collection[Key]) -> list[Migration]:
    wanted = set(keys)
    known = [step for step, _ in executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)]
    chosen = [
        step
        for step in known
        if (step.app_label, step.name) in wanted or (step.replaces and wanted >= {*step.replaces})
    ]
    covered = {key for step in chosen for key in [(step.app_label, step.name), *step.replaces]}
    if unknown := sorted(".".join(key) for key in wanted - covered):
        raise BackupError(f"This version lacks the migrations {listing(unknown)}. Use the version that wrote the data.")
    return chosen
