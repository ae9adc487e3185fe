"""`python -m tests.released.make CHECKOUT`: keep what the release in that checkout stores, answers and prints.

Everything is made by the checkout's own code, in its own .venv. A backup that exists is never made again.
To keep the files small, most PDFs are blank, with their real attachments and signatures. No private key goes in.
"""

import argparse
import ast
import gzip
import json
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from . import kept

BUILT_IN = ("jjf-1366", "jjf-ji-31")


def build_demo():
    """The demonstration. Only the first certificate by each kind of procedure has its pages laid out."""
    from unittest.mock import patch

    from django.core.management import call_command

    from certificates.issuing import issuing
    from lims.accounts.models import User

    from .laboratory import blank_pages

    laid_out, in_full = set(), issuing.document_pdf

    def document_pdf(kind, snapshot, particulars, files):
        family = (kind, snapshot.procedure_slug if snapshot.procedure_slug in BUILT_IN else "method")
        if family in laid_out:
            with blank_pages():
                return in_full(kind, snapshot, particulars, files)
        laid_out.add(family)
        return in_full(kind, snapshot, particulars, files)

    with patch.object(issuing, "document_pdf", document_pdf):
        call_command("seed_demo")
    User.objects.update(password="!")


BUILDERS = {"demo": ("make", "build_demo"), "at-work": ("at_work", "build")}


@contextmanager
def laboratory_of(checkout):
    from tests.services.installation import Installation

    command = (checkout / ".venv" / "bin" / "python", "-m", "lims")
    settings = {"PYTHONPATH": str(checkout), "DATABASE_URL": "", "REDIS_URL": "", "LIMS_SECRET_KEY": "made-up"}
    with tempfile.TemporaryDirectory() as folder, Installation(folder, command, **settings) as laboratory:
        yield laboratory


def make_backup(checkout, release, backup):
    with laboratory_of(checkout) as laboratory:
        laboratory.lims("migrate")
        kept.run_in(laboratory, *BUILDERS[backup])
        for key in (laboratory.data / "keys").iterdir():
            key.unlink()
        print(laboratory.lims("backup", kept.backup_path(release, backup)).stdout, end="")


def keep_answers(checkout, release, backup):
    with laboratory_of(checkout) as laboratory:
        laboratory.lims("restore", kept.backup_path(release, backup))
        steps = kept.visit(laboratory, release, backup)
    for step in steps.values():
        if "crash" in step:
            raise SystemExit(step["crash"])
    write(release, f"{backup}.json.gz", {name: steps[name] for name in kept.COMPARED[backup]})


def keep_interface(checkout, release):
    with laboratory_of(checkout) as laboratory:
        interface = kept.describe(laboratory, message_templates(checkout))
    write(release, "openapi.json.gz", interface.pop("openapi"))
    write(release, "messages.json", interface.pop("messages"))
    write(release, "interface.json", interface)


def message_templates(checkout):
    """The template of every `Message(...)` in the source, since any of them may have been stored."""
    templates = set()
    for package in ("lims", "budgets", "certificates"):
        for path in (checkout / package).rglob("*.py"):
            for node in ast.walk(ast.parse(path.read_bytes())):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Message":
                    templates.update(_literals(node.args[0]))
    return templates


def _literals(node):
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) else []


def write(release, name, data):
    content = json.dumps(data, ensure_ascii=False, indent=1, sort_keys=True).encode() + b"\n"
    path = kept.FOLDER / release / name
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(gzip.compress(content, mtime=0) if name.endswith(".gz") else content)


def git(checkout, *arguments):
    return subprocess.check_output(["git", "-C", checkout, *arguments], text=True).strip()


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.released.make", description=__doc__)
    parser.add_argument("checkout", type=Path, help="of the released commit, after `./run test --version` in it")
    checkout = parser.parse_args().checkout.resolve()
    if git(checkout, "status", "--porcelain", "--untracked-files=no"):
        parser.error("the checkout has changes that are not committed")
    with laboratory_of(checkout) as laboratory:
        release = laboratory.shell("import lims; print(lims.__version__)")
    made_by = {"commit": git(checkout, "rev-parse", "HEAD"), "source": kept.source_digest(checkout)}
    if release in kept.RELEASES and kept.read(release, "release.json") != made_by:
        parser.error(f"{release} was released from another commit")

    keep_interface(checkout, release)
    for backup in kept.BACKUPS:
        if not kept.backup_path(release, backup).exists():
            make_backup(checkout, release, backup)
        keep_answers(checkout, release, backup)
    write(release, "release.json", made_by)


if __name__ == "__main__":
    main()
