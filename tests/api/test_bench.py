"""The bench script of docs/api.md, run against a server."""

import json
import os
import re
import subprocess
import sys
import time
from hashlib import sha256
from pathlib import Path

from certificates.records.models import Record
from lims.jobs.api import run_pending
from tests.fixtures.api import token_of
from tests.fixtures.issuing import issue
from tests.fixtures.records import approve, check, mercury_cells

SCRIPT = re.search(r"```python\n(.*?)```", (Path(__file__).parents[2] / "docs/api.md").read_text("utf-8"), re.S)[1]


def test_the_script_posts_readings_and_later_fetches_the_pdf(
    live_server, tmp_path, technician, reviewer, signatory, order, thermometer, bath
):
    environment = os.environ | {"LIMS_URL": live_server.url, "LIMS_TOKEN": token_of(technician), "no_proxy": "*"}

    def bench(*arguments):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
        with subprocess.Popen(
            [sys.executable, "-c", SCRIPT, *arguments], cwd=tmp_path, env=environment, **pipes
        ) as run:
            while run.poll() is None:
                run_pending()
                time.sleep(0.1)
            return run.returncode, run.stdout.read().splitlines()[-1:]

    (tmp_path / "readings.json").write_text(json.dumps(mercury_cells()))
    posted = bench("post", "00123456", "readings.json")
    record = Record.objects.get()
    assert posted == (0, [str(record.pk)])
    assert bench("fetch", str(record.pk), "c.pdf") == (1, ["No certificate yet: the record is submitted."])
    certificate = issue(approve(check(record, reviewer), signatory))
    assert bench("fetch", str(record.pk), "c.pdf") == (0, [])
    assert sha256((tmp_path / "c.pdf").read_bytes()).hexdigest() == certificate.pdf_sha256
