"""Where the files of each release are, and how to have a laboratory give the same things again."""

import gzip
import hashlib
import json
import zipfile
from pathlib import Path

FOLDER = Path(__file__).parent
RELEASES = sorted(path.parent.name for path in FOLDER.glob("*/release.json"))
BACKUPS = ("demo", "at-work")
# The steps of `visit.py` whose answers are kept. Of the others, the tests say what is right.
COMPARED = {
    "demo": ("opened", "reviewed", "drafts", "amended", "follow_ups"),
    "at-work": ("opened", "jobs", "reviewed", "drafts", "recalibrated", "follow_ups"),
}


def backup_path(release, backup):
    return FOLDER / (f"{release}.zip" if backup == "demo" else f"{release}-{backup}.zip")


def read(release, name):
    content = (FOLDER / release / name).read_bytes()
    return json.loads(gzip.decompress(content) if name.endswith(".gz") else content)


def source_digest(checkout):
    """Tells a release's own code from any later code that still carries its version."""
    digest = hashlib.sha256()
    for package in ("lims", "budgets", "certificates"):
        for path in sorted((checkout / package).rglob("*.py")):
            digest.update(path.read_text("utf-8").encode())
    return digest.hexdigest()


def run_in(laboratory, module, function, *arguments):
    """Call a function of this folder in the laboratory's process, whose own `tests` may be an older release's."""
    find_folder = f"import sys; sys.path.append({str(FOLDER.parent)!r})"
    listed = ", ".join(repr(str(argument)) for argument in arguments)
    laboratory.shell(f"{find_folder}; from released.{module} import {function}; {function}({listed})")


def visit(laboratory, release, backup):
    """What each step of `visit.py` gives in a laboratory that was restored from this backup."""
    with zipfile.ZipFile(backup_path(release, backup)) as archive:
        made_at = json.loads(archive.read("manifest.json"))["made_at"]
    target = laboratory.folder / "visit.json"
    run_in(laboratory, "visit", "visit", backup, made_at, target)
    return json.loads(target.read_text("utf-8"))


def describe(laboratory, templates):
    """What each part of `interface.py` gives."""
    asked, target = laboratory.folder / "templates.json", laboratory.folder / "interface.json"
    asked.write_text(json.dumps(sorted(templates)), "utf-8")
    run_in(laboratory, "interface", "describe", asked, target)
    return json.loads(target.read_text("utf-8"))
