"""Exports for the tests of traces. All are made up."""

from datetime import datetime, timedelta
from pathlib import Path

CASES = Path(__file__).parents[2] / "cases"
EXPORT = next(CASES.rglob("jjf1366-mercury-export.csv"))


def log(values, *, heading="Temp (°C)", step=60, preamble=""):
    """A reading every `step` seconds from 08:00 on 2026-03-09. None stands for a row that is not there."""
    start = datetime(2026, 3, 9, 8)
    rows = [f"{start + timedelta(seconds=i * step)},{value}\n" for i, value in enumerate(values) if value is not None]
    return f"{preamble}Time,{heading}\n{''.join(rows)}"


def readings(trace):
    return {
        channel.name: [(str(time), value) for time, value in zip(channel.times.tolist(), channel.values, strict=True)]
        for channel in trace.channels
    }
