"""No test here may touch the database, because the command must work without one."""

import io
import json
import re

import pytest
from django.core.management import call_command

from budgets.engine import limits
from budgets.engine.examples import load_example

MERCURY = load_example("jjf1366-c-mercury").budget | {"title": "温度校准"}
TEXT = json.dumps(MERCURY, ensure_ascii=False, indent=1)


@pytest.fixture
def run(tmp_path, capsys):
    def run(*contents, options=("--json",)):
        paths = [tmp_path / f"{index}.json" for index in range(len(contents))]
        for path, data in zip(paths, contents, strict=True):
            if data is not None:
                path.write_bytes(data)
        status = 0
        try:
            call_command("evaluate", *paths, *options)
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return status, [json.loads(line) for line in out.splitlines()] if "--json" in options else out, err

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gbk"])
def test_a_file_reads_the_same_however_it_was_saved(run, encoding):
    status, [answer], _ = run(TEXT.replace("\n", "\r\n").encode(encoding))
    assert (status, answer["title"]) == (0, "温度校准")
    assert answer["reported"]["statement"] == "dt = 0.14 ℃, U = 0.08 ℃, k = 2"


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (None, "cannot be opened"),
        (b"", "line 1, column 1"),
        (b'{"model": "1",\n oops}', "line 2, column 2"),
        (b'{"model": "1", "model": "2"}', "“model” is used twice"),
        (b'{"model": "x", "inputs": [{"name": "x", "value": NaN}]}', "“NaN” is not a number"),
        (b"[1]", "object"),
        pytest.param(b"[" * 100_000, "object", id="deep"),
        pytest.param(bytes(range(1, 32)) * 9, "cannot be read", id="binary"),
        pytest.param(b" " * (limits.FILE_BYTES + 1), "larger than 10 MB", id="large"),
    ],
)
def test_a_bad_file_gets_its_error_and_does_not_stop_the_others(run, data, words):
    status, [before, bad, after], _ = run(TEXT.encode(), data, TEXT.encode())
    assert (status, before["y"], after["y"]) == (1, pytest.approx(0.136), pytest.approx(0.136))
    assert bad["file"].endswith("1.json")
    assert words in bad["errors"][0]["message"]


def test_the_table_and_errors_are_in_the_language_asked_for(run):
    status, out, err = run(TEXT.encode(), b'{"model": "1/0"}', options=("--language", "zh-hans"))
    assert status == 1
    assert all(words in out for words in ("温度校准", "矩形", "未采用", "dt = 0.14 ℃, U = 0.08 ℃, k = 2"))
    assert err.endswith("1.json: model: 除数为零。\n")


def test_the_table_shows_monte_carlo_and_no_control_characters(run):
    document = MERCURY | {"title": "a\x1b[2Jb", "monte_carlo": {"trials": 200_000}}
    _, out, _ = run(json.dumps(document).encode(), options=("--language", "en"))
    assert out.startswith("a [2Jb\n")
    assert re.search(r"y = 0\.136 ℃, u = 0\.03[78] ℃", out)  # u_c is 0.0375
    assert "does not validate" in out


def test_a_worked_example_can_be_piped_in(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(json.dumps({"budget": MERCURY}).encode())))
    call_command("evaluate", "-", "--json")
    assert json.loads(capsys.readouterr().out)["reported"]["U"] == "0.08"
