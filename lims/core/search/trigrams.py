"""Indexes that find any three or more characters inside a large table's text.

A model names its columns in `trigram_fields`. The indexes are built after each migration, are in no backup, and only
ever narrow what a search then checks for itself. Where the database lacks them, searching is slower and no different.
"""

import functools
import logging
import sqlite3
from collections.abc import Collection
from contextlib import closing
from typing import Any

from django.apps import apps
from django.db import DatabaseError, connection, transaction
from django.db.models import Model, QuerySet
from django.db.models.expressions import RawSQL

logger = logging.getLogger(__name__)

PREFIX = "trigrams_"
SHORTEST_WORD = 3


def fields_of(model: type[Model]) -> tuple[str, ...]:
    return getattr(model, "trigram_fields", ())


def candidates(model: type[Model], fields: Collection[str], words: Collection[str], most: int) -> QuerySet | None:
    """Rows that include all with one of the words in one of the fields. None if there may be more than `most`."""
    rows = model._base_manager.all()
    # PostgreSQL consults its index unasked.
    if not (connection.vendor == "sqlite" and _sqlite_has_trigrams() and set(fields) <= set(fields_of(model))):
        return rows
    index, phrases = PREFIX + model._meta.db_table, ('"{}"'.format(word.replace('"', '""')) for word in words)
    query = f"{{{' '.join(fields)}}}: ({' OR '.join(phrases)})"
    found = f"SELECT rowid FROM {index} WHERE {index} MATCH %s LIMIT %s"
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT count(*) FROM ({found})", [query, most + 1])
        count = cursor.fetchone()[0]
    return None if count > most else rows.filter(pk__in=RawSQL(found, [query, -1])) if count else rows.none()


def before_migrating(plan: list[Any], **_: Any) -> None:
    """A migration may rebuild a table, and SQLite then forgets its triggers."""
    if plan and connection.vendor == "sqlite" and _sqlite_has_trigrams():
        with transaction.atomic(), connection.cursor() as cursor:
            for table in _tables():
                for event in ("insert", "update", "delete"):
                    cursor.execute(f"DROP TRIGGER IF EXISTS {PREFIX}{table}_{event}")
                cursor.execute(f"DROP TABLE IF EXISTS {PREFIX}{table}")


def after_migrating(**_: Any) -> None:
    present = connection.introspection.table_names()
    wanted = {table: columns for table, columns in _tables().items() if table in present}
    if connection.vendor == "postgresql":
        statements = [each for table in wanted for each in _for_postgresql(table, wanted[table])] if _pg_trgm() else []
    else:
        missing = [table for table in wanted if PREFIX + table not in present and _sqlite_has_trigrams()]
        statements = [each for table in missing for each in _for_sqlite(table, wanted[table])]
    with transaction.atomic(), connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def _tables() -> dict[str, tuple[str, ...]]:
    return {model._meta.db_table: fields_of(model) for model in apps.get_models() if fields_of(model)}


def _for_postgresql(table: str, columns: Collection[str]) -> list[str]:
    """On the expression that Django's `icontains` compares."""
    return [
        f"CREATE INDEX IF NOT EXISTS {PREFIX}{table}_{name} ON {table} USING gin (UPPER({name}::text) gin_trgm_ops)"
        for name in columns
    ]


def _for_sqlite(table: str, columns: Collection[str]) -> list[str]:
    index, names = PREFIX + table, ", ".join(columns)
    old, new = (", ".join(f"{row}.{name}" for name in columns) for row in ("old", "new"))
    add = f"INSERT INTO {index}(rowid, {names}) VALUES (new.id, {new});"
    remove = f"INSERT INTO {index}({index}, rowid, {names}) VALUES ('delete', old.id, {old});"
    options = f"content={table}, content_rowid=id, tokenize=trigram, columnsize=0"
    return [
        f"CREATE VIRTUAL TABLE {index} USING fts5({names}, {options})",
        f"INSERT INTO {index}({index}) VALUES ('rebuild')",
        f"CREATE TRIGGER {index}_insert AFTER INSERT ON {table} BEGIN {add} END",
        f"CREATE TRIGGER {index}_delete AFTER DELETE ON {table} BEGIN {remove} END",
        f"CREATE TRIGGER {index}_update AFTER UPDATE ON {table} WHEN ({old}) IS NOT ({new}) BEGIN {remove} {add} END",
    ]


def _pg_trgm() -> bool:
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
    except DatabaseError as error:
        logger.warning("Searches will read whole tables, because pg_trgm could not be installed: %s", error)
        return False
    return True


@functools.cache
def _sqlite_has_trigrams() -> bool:
    """They came with SQLite 3.34, and a build may leave FTS5 out."""
    with closing(sqlite3.connect(":memory:")) as database:
        try:
            database.execute("CREATE VIRTUAL TABLE trial USING fts5(text, tokenize=trigram)")
        except sqlite3.OperationalError:
            return False
    return True
