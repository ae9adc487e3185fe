"""Ten years of a laboratory's work in a few seconds: copies of one real calibration's rows, made in SQL.

They have the size and the links of real rows, but an empty snapshot and one trail entry each. Their hashes do not hold.
"""

from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction

from benchmarks import laboratory
from certificates.records.models import State
from certificates.tracking.models import Recall
from lims.jobs.api import Job

# Ids of the copies start here, above those of the real rows.
FIRST = 1000
# Certificates to each. The laboratory grows by gaining customers.
PER_CUSTOMER, PER_INSTRUMENT, PER_ORDER = 500, 4, 5
# Even the small archive fills a page of customers, or its list would be timed with fewer rows.
FULL_PAGE = 50
DAYS = 3650


def fill(certificates: int) -> None:
    record = laboratory.calibrate(laboratory.receive_loggers(1)[0], State.ISSUED)
    assert record.item
    assert record.submission
    customers, instruments, orders = (certificates // each for each in (PER_CUSTOMER, PER_INSTRUMENT, PER_ORDER))

    def owner(order: str) -> str:
        return f"({order}) % {customers}"

    # Certificate n is on order n / 5. Its instrument comes back on that customer's order a quarter of the time later.
    own, instrument = f"{FIRST} + n", f"n % {instruments}"
    customer, day = owner(f"n / {PER_ORDER}"), _days_ago(f"1 + ({certificates} - n) * {DAYS} / {certificates}")
    of_customer = {"customer_id": f"{FIRST} + {customer}", "instrument_id": f"{FIRST} + {instrument}"}
    with transaction.atomic():
        _copy(record.customer, max(customers, FULL_PAGE), id=own, name=_customer_name("n"))
        _copy(
            record.instrument,
            instruments,
            id=own,
            customer_id=of_customer["customer_id"],
            serial=_serial("n"),
            asset_number=_numbered("SB-", "n"),
        )
        received = _days_ago(f"3 + ({orders} - n) * {DAYS} / {orders}")
        dates = {"received_on": received, "due_on": received}
        _copy(
            record.item.order,
            orders,
            id=own,
            number=_numbered("WT-", "n"),
            customer_id=f"{FIRST} + {owner('n')}",
            **dates,
        )
        on_order = {"order_id": f"{FIRST} + n / {PER_ORDER}", "instrument_id": of_customer["instrument_id"]}
        _copy(record.item, certificates, id=own, returned_on=day, **on_order)
        both = {"id": own, "submission_id": own, "calibrated_on": day, **of_customer}
        _copy(record, certificates, number=_numbered("JL-", "n"), item_id=own, **both)
        _copy(record.submission, certificates, id=own, record_id=own, content="''")
        cited = {"serial": _serial(instrument), "customer_name": _customer_name(customer), "issued_on": day}
        numbered = {"number": _numbered("JZ-", "n"), "series": "'JZ-#'", "count": "n", "token": _numbered("t", "n")}
        _copy(record.certificate, certificates, record_id=own, **both, **cited, **numbered)
        latest = f"{certificates - instruments} + n"
        due_on = _days_ago(f"({instruments} - n) * {DAYS} / {certificates} - 364")
        _copy(Recall.objects.get(), instruments, instrument_id=own, certificate_id=f"{FIRST} + {latest}", due_on=due_on)
        _copy(record.contributors.through.objects.get(), certificates, record_id=own)
        _copy(record.submission.standards.through.objects.first(), certificates, submission_id=own)
        _copy(record.trail.last(), certificates, record_id=own)
        _copy(Job.objects.latest_for(record.subject), certificates, subject=f"'record:' || ({own})")
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()):
            cursor.execute(statement)
        if connection.vendor == "postgresql":  # as its autovacuum would have by now
            cursor.execute("VACUUM ANALYZE")


def _copy(row: Any, count: int, /, **expressions: str) -> None:
    """Copy n has the row's values, except where an SQL expression in n is given for a column."""
    quote, table = connection.ops.quote_name, row._meta.db_table
    columns = {field.column: quote(field.column) for field in row._meta.concrete_fields if not field.primary_key}
    columns |= expressions
    with connection.cursor() as cursor:
        cursor.execute(
            f"WITH RECURSIVE numbers(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n < {count - 1}) "
            f"INSERT INTO {table} ({', '.join(map(quote, columns))}) "
            f"SELECT {', '.join(columns.values())} FROM numbers, {table} WHERE {table}.id = {row.pk}"
        )


def _numbered(prefix: str, number: str) -> str:
    return f"'{prefix}' || substr(CAST(1000000 + {number} AS text), 2)"


def _serial(number: str) -> str:
    """Seven digits in no order: 0 gives S1000000, and 7 gives S1055433."""
    return f"'S' || (1000000 + ({number}) * 7919 % 9000000)"


def _customer_name(number: str) -> str:
    return f"{_numbered('示例第', number)} || '号冷链物流有限公司'"


def _days_ago(days: str) -> str:
    return f"current_date - ({days})" if connection.vendor == "postgresql" else f"date('now', -({days}) || ' days')"
