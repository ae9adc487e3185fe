"""What the parts of the demonstration share: its people, a clock that can be set back, and the steps of a job."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo
from typing import Any
from unittest.mock import patch

from django.utils import timezone

from certificates.demo.ageing import as_years_ago
from certificates.records import drafting, evaluating, reviewing, starting, submitting
from certificates.records.models import Record, State
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.registers.edits import save_row
from lims.customers.models import Customer, Instrument, Order, OrderItem
from lims.jobs.api import run_pending
from lims.standards.models import Standard, StandardCertificate

YEARS = 3
STEPS = [State.DRAFT, State.EVALUATED, State.SUBMITTED, State.CHECKED, State.ISSUED]


@contextmanager
def days_ago(days: float) -> Iterator[None]:
    """Set Django's clock back, so that the real functions write a past."""

    class Earlier(datetime):
        @classmethod
        def now(cls, tz: tzinfo | None = None) -> Any:
            return datetime.now(tz) - timedelta(days=days)

    with patch("django.utils.timezone.datetime", Earlier):
        yield


def day(days_from_now: int) -> date:
    return timezone.localdate() + timedelta(days=days_from_now)


@dataclass(frozen=True)
class Demo:
    technician: User
    reviewer: User
    signatory: User
    manager: User
    # The organisations of the users `customer` and `customer2`.
    cold_chain: Customer
    pharma: Customer

    def register(self, row: Any, *, by: User | None = None) -> Any:
        save_row(user=by or self.technician, row=row, version=None)
        return row

    def standard(self, *, certificate: Mapping[str, Any], expires_in: int = 200, **fields: Any) -> Standard:
        """A standard with one certificate a year, reaching back over the whole demonstration."""
        standard = self.register(Standard(manufacturer="示例计量仪器厂", **fields), by=self.manager)
        for years in range(YEARS, -1, -1):
            until = day(expires_in - 365 * years)
            since = until - timedelta(days=364)
            number = f"SL{since.year}-{standard.number}"
            dated = {"number": number, "issuer": "示例省计量科学研究院", "valid_from": since, "valid_until": until}
            self.register(
                StandardCertificate(standard=standard, **dated, **as_years_ago(certificate, years)), by=self.manager
            )
        return standard

    def receive(self, *instruments: Instrument, due_in: int = 7, **wishes: Any) -> Order:
        order = self.register(Order(customer=instruments[0].customer, received_on=day(0), due_on=day(due_in), **wishes))
        for instrument in instruments:
            self.register(OrderItem(order=order, instrument=instrument, condition="外观正常"))
        return order

    def start(self, instrument: Instrument) -> Record:
        return starting.start_record(by=self.technician, instrument=instrument)

    def enter(self, record: Record, cells: Mapping[str, str], reason: str = "") -> Record:
        record.refresh_from_db()
        texts = record.sheet.texts()
        changes = {path: drafting.Typed(value, texts.get(path, "")) for path, value in cells.items()}
        saved = drafting.type_cells(by=self.technician, record=record, changes=changes, reason=reason)
        if saved.refused:
            raise ValueError(f"The demonstration typed into cells that do not exist: {', '.join(saved.refused)}")
        return saved.record

    def advance(self, record: Record, to: State) -> Record:
        """Take a complete record step by step to that state."""
        record.refresh_from_db()
        for state in STEPS[STEPS.index(State(record.state)) + 1 : STEPS.index(to) + 1]:
            self._step(record, state)
            run_pending()
            record = Record.objects.get(pk=record.pk)
            if record.state != state:
                failure = reviewing.failed_job(record)
                raise ValueError(f"Record {record} did not become {state}: {failure.error if failure else ''}")
        return record

    def _step(self, record: Record, to: State) -> None:
        snapshot = record.submission.sha256 if record.submission else ""
        if to == State.EVALUATED:
            evaluating.request_evaluation(by=self.technician, record=record)
        elif to == State.SUBMITTED:
            submitting.submit_record(by=self.technician, record=record, version=record.version)
        elif to == State.CHECKED:
            reviewing.check_record(by=self.reviewer, record=record, snapshot=snapshot)
        else:
            confirmation = Confirmation(self.signatory.pk)
            reviewing.approve_record(by=self.signatory, record=record, snapshot=snapshot, confirmation=confirmation)

    def hand_back(self, record: Record) -> None:
        """Return the instrument to its owner today."""
        item = OrderItem.objects.get(records=record)
        item.returned_on = day(0)
        save_row(user=self.technician, row=item, version=item.version)
