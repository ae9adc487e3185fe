"""Time and peak memory of reading long logger exports: `python -m benchmarks.files`. Unix only."""

import math
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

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
print(f"{count:>9,} rows {used()[0] - before:5.1f} s of CPU {used()[1]:5.0f} MB at peak")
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


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for kind, count in [("csv", 50_000), ("csv", 500_000), ("csv", 999_000), ("xlsx", 50_000), ("xlsx", 500_000)]:
            write(path := Path(folder, f"log.{kind}"), count)
            print(f"{kind:4} {path.stat().st_size / 2**20:5.1f} MB", end="", flush=True)
            subprocess.run([sys.executable, "-c", MEASURE, path], check=True)


if __name__ == "__main__":
    main()
