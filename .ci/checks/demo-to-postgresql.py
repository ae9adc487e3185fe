#!/usr/bin/env python
"""The demonstration laboratory moves from SQLite to PostgreSQL with equal rows and identical files."""

import os
import tempfile

from tests.services.installation import Installation

PROBED = {"DJANGO_SETTINGS_MODULE": "tests.services.probe.settings"}
EVERY_ROW = "from tests.services.probe.specimens import print_every_row; print_every_row()"

with (
    tempfile.TemporaryDirectory() as folder,
    Installation(f"{folder}/old", DATABASE_URL="") as old,
    Installation(f"{folder}/new", DATABASE_URL=os.environ["CI_DATABASE_URL"], **PROBED) as new,
):
    old.prepare("upgrade", "--demo").env.update(PROBED)
    old.lims("migrate")
    old.lims("backup", f"{folder}/demo.zip")
    print(new.lims("restore", f"{folder}/demo.zip").stdout, end="")
    for before, after in zip(old.shell(EVERY_ROW).split("\n"), new.shell(EVERY_ROW).split("\n"), strict=True):
        assert before == after, f"\n{before}\n{after}"
    assert any(name.endswith(".pdf") for name in old.files())
    assert new.files() == old.files()
