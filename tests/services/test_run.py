"""What `./run` decides to install, with stand-ins for Python and the package manager."""

import shutil
import subprocess

import pytest

from tests.services.installation import ROOT

PYTHON = """case "$*" in
*"pip install"*) echo "$*" >>"$HOME/installed"; echo chatter ;;
*check_pdf_requirements*) [ -e "$HOME/fonts" ] ;;
*) shift; echo "$PWD"; printf '<%s>' "$@"; cat ;;
esac"""


class Machine:
    def __init__(self, home):
        self.home, self.checkout = home, home / "a checkout"
        self.script(self.checkout / ".venv/bin/python", PYTHON)
        (self.checkout / ".venv/.made-for").write_text(str(self.checkout))
        for name in ("run", "requirements.txt", "pyproject.toml"):
            shutil.copy(ROOT / name, self.checkout)
        self.script(home / "bin/apt-get", 'echo "$*" >>"$HOME/installed"; : >"$HOME/fonts"; echo chatter')
        self.script(home / "bin/id", "echo 0")
        for name in ("cat", "cksum", "dirname", "env", "uname"):
            (home / "bin" / name).symlink_to(shutil.which(name))

    def script(self, path, text):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)

    def run(self, *arguments):
        (self.home / "installed").write_text("")
        env = {"HOME": str(self.home), "PATH": str(self.home / "bin")}
        command = [self.checkout / "run", *arguments]
        done = subprocess.run(command, cwd=self.home, env=env, input="input", capture_output=True, text=True)
        return done, (self.home / "installed").read_text()


@pytest.fixture
def machine(tmp_path):
    return Machine(tmp_path)


def test_set_up_happens_once_for_a_lock_file_and_leaves_the_command_its_folder_input_and_output(machine):
    first, installed = machine.run("evaluate", "two words.json")
    assert first.stdout == f"{machine.home}\n<evaluate><two words.json>input"
    assert "requirements.txt" in installed
    assert "fonts-noto-cjk" in installed

    second, installed = machine.run("evaluate", "two words.json")
    assert (second.stdout, second.stderr, installed) == (first.stdout, "", "")

    (machine.checkout / "requirements.txt").write_text("changed")
    _, installed = machine.run("check")
    assert "requirements.txt" in installed
    assert "fonts-noto-cjk" not in installed


def test_without_root_or_sudo_it_prints_the_command_to_run(machine):
    machine.script(machine.home / "bin/id", "echo 1000")
    for _ in range(2):
        refused, _ = machine.run("serve")
        assert (refused.returncode, refused.stdout) == (1, "")
        assert "sudo apt-get install libpango-1.0-0" in refused.stderr
