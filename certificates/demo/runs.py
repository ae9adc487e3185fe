"""A small bath run that waits for review, with one logger that reads too high."""

from datetime import datetime, time, timedelta

from django.core.files.base import ContentFile

from certificates.demo.loggers import readings
from certificates.demo.workshop import Demo, day, days_ago
from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.records.models import Record, State
from certificates.runs import exports, running, sharing
from lims.customers.models import Instrument, InstrumentModel
from lims.jobs.api import run_pending

ORDER = 20
# Each logger's error in ℃, and how many seconds its clock is ahead.
LOGGERS = {"00260301": (0.1, 0), "00260302": (-0.1, 47), "00260303": (0.7, 0), "00260304": (0.2, -20)}


def build(demo: Demo) -> None:
    model, by = InstrumentModel.objects.get(model="TL-2"), demo.technician
    with days_ago(4):
        loggers = [demo.register(Instrument(customer=demo.cold_chain, model=model, serial=each)) for each in LOGGERS]
        demo.receive(*loggers)
    with days_ago(1):
        run, _ = running.start_run(by=by, instruments=loggers)
        records = list(Record.objects.filter(in_run__run=run).order_by("pk"))
        cells, sheet = readings(records[0], offsets=[0]), records[0].sheet.as_type(LoggerSheet)
        demo.enter(records[0], {path: text for path, text in cells.items() if sharing.is_shared(path, sheet)})
        for record, (serial, (error, ahead)) in zip(records, LOGGERS.items(), strict=True):
            start = datetime.combine(day(0), time(8, 30))
            shown = start + timedelta(seconds=ahead)
            demo.enter(record, {path: text for path, text in cells.items() if path.startswith("checks.")})
            if ahead:
                demo.enter(record, {"clock": "noted"})
                demo.enter(record, {"timer_time": f"{start:%H:%M:%S}", "logger_time": f"{shown:%H:%M:%S}"})
            text = _export(serial, shown, [float(point.nominal) for _, point, _ in sheet.points()], error)
            exports.upload_export(by=by, file=ContentFile(text.encode("gbk"), f"{serial}.csv"), run=run)
        run_pending()
        running.submit_together(by=by, run=run)
        run_pending()
    if held := run.loggers.exclude(record__state=State.SUBMITTED).first():
        raise ValueError(f"Record {held} of the bath run was not submitted: {held.problem}")


def _export(serial: str, start: datetime, points: list[float], error: float) -> str:
    """An hour at each point."""
    lines, bath = [f"设备编号,{serial}", "时间,CH1 温度(℃),CH2 温度(℃)"], 21.0
    for minute in range(60 * len(points)):
        bath += 0.3 * (points[minute // 60] - bath)
        lines.append(f"{start + timedelta(minutes=minute)},{bath + error:z.1f},{bath + error - 0.1:z.1f}")
    return "\r\n".join([*lines, ""])
