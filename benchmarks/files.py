"""CPU time and peak memory of reading long logger exports."""

import math
import subprocess
import sys
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

from benchmarks.measuring import Options, Row, duration, insist

SIZES = [("csv", 50_000), ("csv", 500_000), ("xlsx", 50_000)]
HEADER = ["序号", "时间", "CH1 温度(℃)", "CH2 温度(℃)"]
# Each reading has a process of its own. A workbook's parser is a child of that, and is counted in.
MEASURE = """
import resource, sys
from certificates.traces import read_trace
def used():
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    return sum(u.ru_utime + u.ru_stime for u in both), max(u.ru_maxrss for u in both) / 1024
before = used()[0]
count = len(read_trace(open(sys.argv[1], "rb")).channels[1].values)
print(count, used()[0] - before, used()[1])
"""


def rows(count: int) -> Iterator[list[object]]:
    for n in range(count):
        value = round(20 + 40 * math.sin(n / 5000), 2)
        yield [n + 1, datetime(2026, 3, 9) + timedelta(seconds=10 * n), value, round(value - 0.4, 2)]


def write(path: Path, count: int) -> None:
    if path.suffix == ".csv":
        with path.open("w", encoding="gbk") as file:
            file.write(",".join(HEADER) + "\n")
            file.writelines(",".join(map(str, row)) + "\n" for row in rows(count))
    else:
        book = Workbook(write_only=True)
        sheet = book.create_sheet()
        sheet.append(HEADER)
        for row in rows(count):
            sheet.append(row)
        book.save(path)


def run(options: Options) -> Iterator[Row]:
    for kind, count in SIZES:
        count //= 10 if options.quick else 1
        write(path := options.folder / f"log.{kind}", count)
        # Through a shell that forks, because a process begins with its parent's peak of memory.
        command = ["sh", "-c", '"$@"; exit', "-", sys.executable, "-c", MEASURE, str(path)]
        read, seconds, peak = map(float, subprocess.check_output(command).split())
        insist(read == count, f"{read:.0f} of {count} rows were read.")
        work = f"reading a logger's {kind.upper()} of {count:,} rows, {path.stat().st_size / 2**20:.1f} MB"
        yield Row(work, f"{duration(seconds)} of CPU, {peak:.0f} MB")
