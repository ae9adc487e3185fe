"""A made-up laboratory that calibrates temperature loggers, through the functions that the pages call."""

import io
import time
from functools import cache

from django.core.management import call_command

from benchmarks.measuring import insist
from certificates.demo import loggers
from certificates.demo.laboratory import found_laboratory
from certificates.demo.workshop import Demo
from certificates.records.models import Record, State
from lims.customers.models import Instrument, InstrumentModel
from lims.jobs.api import Job

PATIENCE_SECONDS = 900


@cache
def laboratory() -> Demo:
    """The demonstration's people, seal and signatures, with a mercury thermometer and a bath."""
    demo = found_laboratory()
    limits = {"range_low": "-30", "range_high": "100", "unit": "℃"}
    points = [{"nominal": nominal, "correction": correction} for nominal, correction in loggers.CORRECTIONS.items()]
    mercury = {"kind": "mercury", "name": "标准水银温度计", "number": "RG-01", "model": "WBG-1", "division": "0.1"}
    demo.standard(**mercury, **limits, accuracy="U = 0.04 ℃ (k = 2)", certificate={"U": "0.04", "points": points})
    bath = {"kind": "bath", "name": "恒温槽", "number": "RG-04", "model": "HWC-200", "accuracy": "均匀性 0.01 ℃"}
    demo.standard(**bath, **limits, certificate={"uniformity": "0.01", "fluctuation": "0.02"})
    return demo


def receive_loggers(count: int, channels: int = 2) -> list[Instrument]:
    """On one order. Each is calibrated at five points."""
    demo = laboratory()
    made = {"name": "温度数据采集仪", "model": f"TL-{channels}", "manufacturer": "示例电子有限公司"}
    scale = {"range_low": "-20", "range_high": "60", "unit": "℃", "resolution": "0.1", "mpe": "±0.5"}
    model = demo.register(InstrumentModel(procedure="jjf-1366", channels=channels, **made, **scale))
    instruments = [
        demo.register(Instrument(customer=demo.cold_chain, model=model, serial=f"B{model.pk}-{number:04}"))
        for number in range(count)
    ]
    demo.receive(*instruments)
    return instruments


def calibrate(instrument: Instrument, to: State) -> Record:
    demo = laboratory()
    record = demo.start(instrument)
    return demo.advance(demo.enter(record, loggers.readings(record, offsets=[0.1])), to)


def wait_for_certificates() -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while Record.objects.filter(state=State.ISSUING).exists():
        insist(not Job.objects.filter(state=Job.State.FAILED).exists(), "A job failed.")
        insist(time.monotonic() < deadline, "The workers did not finish.")
        time.sleep(0.1)


def verify() -> None:
    """Raise unless every trail, hash, signature and number is in order."""
    call_command("verify", stdout=io.StringIO())
