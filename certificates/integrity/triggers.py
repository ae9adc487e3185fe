"""Database triggers that refuse changes to evidence, whatever program asks for them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from django.apps import apps
from django.db import connection, transaction

from certificates.records.models import EDITABLE, Record, State

PREFIX = "evidence_"
REFUSAL = "This row is evidence and cannot be changed"
INSERT_ONLY = (
    "records.Submission",
    "records.Submission_standards",
    "records.Correction",
    "records.Attachment",
    "records.TrailEntry",
    "issuing.Certificate",
    "issuing.Withdrawal",
    "issuing.SigningKey",
    "workbench.BudgetTemplate",
)


@dataclass(frozen=True)
class Trigger:
    table: str
    event: str
    when: str = "1 = 1"

    @property
    def name(self) -> str:
        return f"{PREFIX}{self.table}_{self.event.lower()}"

    def sql(self) -> str:
        head = f"CREATE TRIGGER {self.name} BEFORE {self.event} ON {self.table}"
        if connection.vendor == "sqlite":
            return f"{head} WHEN {self.when} BEGIN SELECT RAISE(ABORT, '{REFUSAL}: {self.table}'); END"
        scope = "STATEMENT" if self.event == "TRUNCATE" else f"ROW WHEN ({self.when})"
        return f"{head} FOR EACH {scope} EXECUTE FUNCTION {PREFIX}refuse()"


def wanted() -> list[Trigger]:
    removals = ["DELETE"] if connection.vendor == "sqlite" else ["DELETE", "TRUNCATE"]
    tables = [apps.get_model(label)._meta.db_table for label in INSERT_ONLY]
    triggers = [Trigger(table, event) for table in tables for event in ("UPDATE", *removals)]
    drafts = ", ".join(f"'{state.value}'" for state in EDITABLE)
    closed = f"OLD.state IN ('{State.ISSUED.value}', '{State.ABANDONED.value}')"
    frozen = f"{closed} OR (OLD.state NOT IN ({drafts}) AND OLD.data <> NEW.data)"
    records = Record._meta.db_table
    return [*triggers, Trigger(records, "UPDATE", frozen), *(Trigger(records, event) for event in removals)]


def installed() -> dict[str, str]:
    """Each of our triggers that is in force, with its table."""
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT name, tbl_name FROM sqlite_master WHERE type = 'trigger'")
        else:
            cursor.execute("SELECT tgname, tgrelid::regclass::text FROM pg_trigger WHERE tgenabled <> 'D'")
        return {name: table for name, table in cursor.fetchall() if name.startswith(PREFIX)}


def missing() -> list[Trigger]:
    present = installed()
    return [trigger for trigger in wanted() if trigger.name not in present]


@transaction.atomic
def install() -> None:
    tables = connection.introspection.table_names()
    absent = [trigger for trigger in missing() if trigger.table in tables]
    with connection.cursor() as cursor:
        if absent and connection.vendor == "postgresql":
            cursor.execute(
                f"CREATE OR REPLACE FUNCTION {PREFIX}refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
                f"RAISE EXCEPTION '{REFUSAL}: %', TG_TABLE_NAME USING ERRCODE = 'restrict_violation'; END $$"
            )
        for trigger in absent:
            cursor.execute(_drop(trigger.name, trigger.table))  # one that was only disabled
            cursor.execute(trigger.sql())


def drop() -> None:
    with connection.cursor() as cursor:
        for name, table in installed().items():
            cursor.execute(_drop(name, table))


def _drop(name: str, table: str) -> str:
    return f"DROP TRIGGER IF EXISTS {name}" + ("" if connection.vendor == "sqlite" else f" ON {table}")


@contextmanager
def lifted() -> Iterator[None]:
    drop()
    try:
        yield
    finally:
        install()
