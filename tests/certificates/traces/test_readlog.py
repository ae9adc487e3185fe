import json

import pytest
from django.core.management import call_command

from tests.certificates.traces.samples import EXPORT


def test_readlog_prints_the_channels_as_json(capsys):
    call_command("readlog", EXPORT, "--json")
    printed = json.loads(capsys.readouterr().out)
    assert [(c["name"], c["unit"], len(c["readings"]), c["readings"][0]) for c in printed["channels"]] == [
        ("CH1", "℃", 300, ["2026-03-09T08:31:23", "21.2"]),
        ("CH2", "℃", 300, ["2026-03-09T08:31:23", "20.8"]),
    ]
    assert printed["warnings"] == []


def test_readlog_summarises_for_a_person(capsys):
    call_command("readlog", EXPORT)
    assert capsys.readouterr().out.startswith("Serial number: TL-260309\nRecord interval: 60 s\nCH1: 300 readings")


def test_a_question_names_the_options_that_answer_it(tmp_path, capsys):
    file = tmp_path / "log.xls"
    file.write_text("Time,a,b\n03/04/2026 08:00:00:250,5.5,6.5\n")
    for answers, hint in [([], "--answer channel=3"), (["--answer", "channel=3"], "--date-order dmy for 2026-04-03")]:
        with pytest.raises(SystemExit, match="1"):
            call_command("readlog", file, "--json", *answers)
        assert hint in json.loads(capsys.readouterr().out)["errors"][0]

    call_command("readlog", file, "--json", "--answer", "channel=3", "--date-order", "mdy")
    assert json.loads(capsys.readouterr().out)["channels"][0]["readings"] == [["2026-03-04T08:00:00.250", "6.5"]]


def test_a_missing_file_is_an_error_not_a_traceback(tmp_path, capsys):
    with pytest.raises(SystemExit, match="1"):
        call_command("readlog", tmp_path / "none.csv")
    assert "none.csv: No such file" in capsys.readouterr().err
