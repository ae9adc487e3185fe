"""`./run bench [NAME…]`: measures against the peers, and prints the table of docs/speed.md."""

import argparse
import os
import pkgutil
import platform
import sys
import tempfile
import time
import traceback
from pathlib import Path

import django
import psutil

from benchmarks.measuring import HEAD, Options, Row

BENCHMARKS = {
    "sweep": "benchmarks.sweep:run",
    "montecarlo": "benchmarks.monte_carlo:run",
    "certificate": "benchmarks.printing:short_certificate",
    "long": "benchmarks.printing:long_certificate",
    "bath": "benchmarks.bath:run",
    "archive": "benchmarks.archive:run",
    "people": "benchmarks.people:run",
    "files": "benchmarks.files:run",
}
DATABASES = {"sqlite": "SQLite", "postgresql": "PostgreSQL"}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./run bench", description="Exits with 1 unless every target holds.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="small sizes and few rounds, to try a change")
    parser.add_argument("--database", choices=DATABASES, help="the only one for archive and people (default: both)")
    for service, default in (
        ("postgresql", "postgresql://postgres@127.0.0.1:5432/postgres"),
        ("redis", "redis://127.0.0.1:6379/0"),
    ):
        parser.add_argument(f"--{service}", default=default, metavar="URL", help="default: %(default)s")
    asked = parser.parse_args()
    if unknown := [name for name in asked.names if name not in BENCHMARKS]:
        parser.error(f"There is no benchmark called {unknown[0]}. Choose from {', '.join(BENCHMARKS)}.")
    return asked


def isolate(folder: Path) -> None:
    """Forget whatever laboratory the environment names."""
    for name in [name for name in os.environ if name.startswith("LIMS_") or name in ("DATABASE_URL", "REDIS_URL")]:
        del os.environ[name]
    os.environ.update(LIMS_DATA_DIR=str(folder / "unused"), DJANGO_SETTINGS_MODULE="lims.settings")
    django.setup()


def machine() -> str:
    cpu, info = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    for line in info.read_text().splitlines() if info.exists() else ():
        cpu = line.partition(":")[2].strip() if line.startswith("model name") else cpu
    system = f"{platform.system()}, Python {platform.python_version()}"
    busy = f"Other work kept them {psutil.cpu_percent(1):.0f} % busy at the start."
    return f"{cpu}, {os.cpu_count()} cores, {system}. {busy}"


def main() -> int:
    asked, failed, start = parse(), False, time.monotonic()
    with tempfile.TemporaryDirectory(prefix="lims-bench-") as folder:
        isolate(Path(folder))
        options = Options(
            quick=asked.quick,
            folder=Path(folder),
            databases=[DATABASES[asked.database]] if asked.database else list(DATABASES.values()),
            services={"DATABASE_URL": asked.postgresql, "REDIS_URL": asked.redis},
        )
        print(f"{machine()}{' Quick sizes.' * asked.quick}\n\n{HEAD}", flush=True)
        for name in asked.names or BENCHMARKS:
            try:
                for row in pkgutil.resolve_name(BENCHMARKS[name])(options):
                    print(row, flush=True)
                    failed |= row.holds is False
            except Exception as error:
                traceback.print_exc()
                print(Row(name, f"not measured: {type(error).__name__}", holds=False), flush=True)
                failed = True
    print(f"\nThat took {time.monotonic() - start:.0f} s.", file=sys.stderr)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
