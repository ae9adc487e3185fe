"""Certificate numbers, with no duplicate and no gap.

A number is printed in the PDFs, so it is reserved before they are made and the database is free while they are. A
record keeps its reservation through crashes and retries, and gives it back if it is returned.

A *series* is a number with # in the place of its count, such as JZ2026-#. Each series has its own counter. A *spare*
is a reservation that was given back while a later number was already taken; the next certificate gets it.
"""

import re

from django.utils import timezone

from certificates.issuing.models import Certificate, Reservation
from certificates.records.models import Record
from lims.accounts.models import Laboratory
from lims.core.models import Counter

COUNTER = "certificate:"


def reserve_number(record: Record) -> Reservation:
    """The record's reservation: the one that it holds already, or else a spare, or else the series' next number.

    The caller's transaction holds the record's lock.

        with transaction.atomic():
            number = reserve_number(states.lock(record.pk)).number
    """
    laboratory = _wait_for_turn()
    held = Reservation.objects.filter(record=record).first()
    if held is not None:
        return held
    spare = Reservation.objects.filter(record=None).order_by("pk").first()
    if spare is not None:
        spare.record = record
        spare.save()
        return spare
    return _reserve_next(record, laboratory)


def _reserve_next(record: Record, laboratory: Laboratory) -> Reservation:
    today = timezone.localdate()
    series = laboratory.certificate_series(today)
    while True:
        count = Counter.take(COUNTER + series)
        number = laboratory.certificate_number(today, count)
        # Two patterns can spell one number: A{number} at 11 and A1{number} at 1.
        if not _is_taken(number):
            return Reservation.objects.create(record=record, number=number, series=series, count=count)


def _is_taken(number: str) -> bool:
    return Reservation.objects.filter(number=number).exists() or Certificate.objects.filter(number=number).exists()


def release_number(record: Record) -> None:
    """Give back the record's number, if it has one: to its counter if it was the last, or else as a spare.

    The caller's transaction holds the record's lock.
    """
    if not Reservation.objects.filter(record=record).exists():
        return
    _wait_for_turn()
    Reservation.objects.filter(record=record).update(record=None)
    # The highest first, because winding a counter back can make the spare below it the last.
    for spare in Reservation.objects.filter(record=None).order_by("-count"):
        counter_at_spare = Counter.objects.filter(series=COUNTER + spare.series, last=spare.count)
        was_last = counter_at_spare.update(last=spare.count - 1)
        if was_last:
            spare.delete()


def missing_numbers() -> list[str]:
    """Numbers that were given out and are neither on a certificate nor reserved. There should be none."""
    missing = []
    for counter in Counter.objects.filter(series__startswith=COUNTER):
        series = counter.series.removeprefix(COUNTER)
        prefix, suffix = series.split("#")
        taken = _counts_taken(prefix, suffix)
        for count in range(1, counter.last + 1):
            if count not in taken:
                missing.append(f"{prefix}{count}{suffix}")
    return missing


def _counts_taken(prefix: str, suffix: str) -> set[int]:
    """Read from the numbers' spelling, since one that `_reserve_next` passed over is stored under another series."""
    spelling = re.compile(f"{re.escape(prefix)}([0-9]+){re.escape(suffix)}")
    counts = set()
    for model in (Reservation, Certificate):
        for number in model.objects.filter(number__startswith=prefix).values_list("number", flat=True):
            match = spelling.fullmatch(number)
            if match:
                counts.add(int(match[1]))
    return counts


def _wait_for_turn() -> Laboratory:
    """Lock the laboratory's row, so that numbers are taken and given back one at a time, in all series together."""
    return Laboratory.objects.select_for_update().first() or Laboratory()
