"""A bath's loggers from their approval to signed certificates and raw records, by one worker and by two."""

from collections.abc import Iterator
from functools import partial
from statistics import median

import psutil
from django.db import transaction

from benchmarks import laboratory
from benchmarks.measuring import Options, Row, duration, fastest, insist, sampling, seconds_for, speed_ratio
from benchmarks.processes import installed
from certificates.issuing.models import Certificate
from certificates.records.models import Record, State
from certificates.records.reviewing import approve_record
from lims.accounts.confirming import Confirmation

# Certificates for each worker before the clock starts. A worker's first one loads WeasyPrint and the fonts.
WARM_UP = 2
# How much a worker may grow between the second fifth of the run and the last.
FLAT = 1.05


def run(options: Options) -> Iterator[Row]:
    count, rounds = (10, 1) if options.quick else (50, 2)
    sizes = {}
    with installed(options) as (installation, process):

        def timed(workers: int) -> float:
            installation.serve("--workers", str(workers))
            process.call(_issue, workers * WARM_UP)
            server = psutil.Process(installation.process.pid)
            worker = next(child for child in server.children() if child.cmdline()[-1] == "default")
            with sampling(lambda: worker.memory_info().rss / 2**20, every=0.1) as sizes[workers]:
                seconds = process.call(seconds_for, _issue, count)
            installation.stop()
            return seconds

        process.call(_prepare, rounds * (2 * count + 3 * WARM_UP))
        one, two = fastest(rounds, {"one": partial(timed, 1), "two": partial(timed, 2)}).values()
        process.call(laboratory.verify)
    work = f"{count} loggers, from approval to {2 * count} signed PDFs"
    figures = f"two workers {duration(two)}", f"one {duration(one)}", speed_ratio(two, one)
    yield Row(work, *figures, "1.7 × faster", 1.7 * two <= one)
    fifth = len(sizes[1]) // 5
    early, late = median(sizes[1][fifth : 2 * fifth]), median(sizes[1][-fifth:])
    figures = f"last fifth {late:.0f} MB", f"second fifth {early:.0f} MB", f"{late / early:.2f} of it"
    yield Row("the same, the one worker's memory", *figures, f"flat: at most {FLAT}", late <= FLAT * early)


def _prepare(count: int) -> None:
    with transaction.atomic():
        for instrument in laboratory.receive_loggers(count):
            laboratory.calibrate(instrument, State.CHECKED)


def _issue(count: int) -> None:
    signatory, expected = laboratory.laboratory().signatory, Certificate.objects.count() + count
    for record in Record.objects.filter(state=State.CHECKED)[:count]:
        assert record.submission
        approve_record(
            by=signatory, record=record, snapshot=record.submission.sha256, confirmation=Confirmation(signatory.pk)
        )
    laboratory.wait_for_certificates()
    insist(Certificate.objects.count() == expected, "Not every approved record has its certificate.")
