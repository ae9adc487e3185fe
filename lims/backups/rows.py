"""A table's rows as lines of JSON that mean the same to SQLite and to PostgreSQL.

Django's fixtures will not do: they drop microseconds, confuse NULL with JSON's null, and load by UPDATE.
"""

import base64
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from decimal import Decimal
from itertools import islice
from typing import Any
from uuid import UUID

from django.db import connection, models, transaction
from django.db.models import Field, Model
from django.utils.duration import duration_iso_string

BATCH = 500
# The types that travel as text and need turning back. JSON columns travel as their text, and go in as it.
FROM_TEXT: dict[str, Field] = {
    kind.__name__: kind()
    for kind in (
        models.BinaryField,
        models.DateField,
        models.DateTimeField,
        models.DecimalField,
        models.DurationField,
        models.TimeField,
        models.UUIDField,
    )
}


@contextmanager
def snapshot() -> Iterator[None]:
    """Everything read in here is from one moment, and nobody who writes has to wait."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic(durable=True):
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
        else:
            cursor.execute("BEGIN DEFERRED")  # atomic() would take the write lock.
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def stored_fields(model: type[Model]) -> dict[str, Field]:
    fields = model._meta.local_fields
    return {field.column: field for field in fields if field.column and not field.generated}


def read(model: type[Model]) -> Iterator[bytes]:
    table, fields = model._meta.db_table, stored_fields(model)
    columns = [field.get_col(table) for field in fields.values()]
    converters = [connection.ops.get_db_converters(column) for column in columns]
    # Those of the plain types only: a custom field's own could return anything.
    for index, field in enumerate(fields.values()):
        if kind := FROM_TEXT.get(_internal_type(field)):
            converters[index] += kind.get_db_converters(connection)
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {_quoted(*fields)} FROM {_quoted(table)}")
        while batch := cursor.fetchmany(BATCH):
            for row in map(list, batch):
                for index, column in enumerate(columns):
                    for convert in converters[index]:
                        row[index] = convert(row[index], column, connection)
                yield json.dumps(row, default=_as_text, ensure_ascii=False).encode() + b"\n"


def insert(model: type[Model], columns: list[str], lines: Iterable[bytes]) -> None:
    fields = stored_fields(model)
    kinds = [FROM_TEXT.get(_internal_type(fields[column])) for column in columns]
    values = ", ".join(["%s"] * len(columns))
    statement = f"INSERT INTO {_quoted(model._meta.db_table)} ({_quoted(*columns)}) VALUES ({values})"
    rows = ([_from_text(*pair) for pair in zip(json.loads(line), kinds, strict=True)] for line in lines)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(statement, batch)


def last_id(model: type[Model]) -> int | None:
    table, field = model._meta.db_table, model._meta.auto_field
    if field is None:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", [_quoted(table), field.column]
            )
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        handed_out = cursor.fetchone()[0] or 0
    return max(handed_out, model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)


def continue_ids_after(model: type[Model], last: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)", [_quoted(table), model._meta.pk.column, last]
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])


def _as_text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, Decimal | UUID):
        return str(value)
    raise TypeError(f"Backups have no form for {type(value).__name__}.")


def _from_text(value: Any, kind: Field | None) -> Any:
    return value if kind is None or value is None else kind.get_db_prep_value(kind.to_python(value), connection)


def _internal_type(field: Field) -> str:
    return _internal_type(field.target_field) if isinstance(field, models.ForeignKey) else field.get_internal_type()


def _quoted(*names: str) -> str:
    return ", ".join(map(connection.ops.quote_name, names))
