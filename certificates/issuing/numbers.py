"""Certificate numbers, with no duplicate and no gap.

A number is printed in the PDFs, so it is reserved before they are made and the database is free while they are. A
record keeps its reservation through crashes and retries, and gives it back if it is returned.
"""

import re

from django.utils import timezone

from certificates.issuing.models import Certificate, Reservation
from certificates.records.models import Record
from lims.accounts.models import Laboratory
from lims.core.models import Counter

COUNTER = "certificate:"


def reserve_number(record: Record) -> Reservation:
    """The record's number. The caller's transaction holds the record's lock."""
    laboratory = _queue()
    if held := Reservation.objects.filter(record=record).first():
        return held
    if spare := Reservation.objects.filter(record=None).order_by("pk").first():
        spare.record = record
        spare.save()
        return spare
    today = timezone.localdate()
    series = laboratory.certificate_series(today)
    while True:
        count = Counter.take(COUNTER + series)
        number = laboratory.certificate_number(today, count)
        # Two patterns can spell one number: A{number} at 11 and A1{number} at 1.
        if not any(model.objects.filter(number=number).exists() for model in (Reservation, Certificate)):
            return Reservation.objects.create(record=record, number=number, series=series, count=count)


def release_number(record: Record) -> None:
    """Give back the record's number, if it has one: to its counter if it was the last, or else to the next in line."""
    if not Reservation.objects.filter(record=record).exists():
        return
    _queue()
    Reservation.objects.filter(record=record).update(record=None)
    for spare in Reservation.objects.filter(record=None).order_by("-count"):
        if Counter.objects.filter(series=COUNTER + spare.series, last=spare.count).update(last=spare.count - 1):
            spare.delete()


def missing_numbers() -> list[str]:
    """Numbers that were given out and are neither on a certificate nor reserved. There should be none."""
    missing = []
    for counter in Counter.objects.filter(series__startswith=COUNTER):
        series = counter.series.removeprefix(COUNTER)
        before, after = series.split("#")
        spelling = re.compile(f"{re.escape(before)}([0-9]+){re.escape(after)}")
        taken = {
            int(match[1])
            for model in (Reservation, Certificate)
            for number in model.objects.filter(number__startswith=before).values_list("number", flat=True)
            if (match := spelling.fullmatch(number))
        }
        missing += [f"{before}{count}{after}" for count in range(1, counter.last + 1) if count not in taken]
    return missing


def _queue() -> Laboratory:
    """Have those who take or give back numbers do so one at a time, in all series together."""
    return Laboratory.objects.select_for_update().first() or Laboratory()
