"""Snapshots that 0.1.0 stored get the typed fields of today's."""

import json
import zipfile
from functools import cache
from pathlib import Path

import pytest

from certificates.procedures.measurands import Measurand
from certificates.procedures.snapshot_formats import read_snapshot

RELEASED = Path(__file__).parents[2] / "released"


@cache
def stored_snapshots():
    contents = []
    for backup in sorted(RELEASED.rglob("0.1.0*.zip")):
        with zipfile.ZipFile(backup) as archive:
            [name] = [name for name in archive.namelist() if Path(name).stem == "records_submission"]
            rows = [json.loads(line) for line in archive.read(name).splitlines()]
            columns = json.loads(archive.read("manifest.json"))["tables"]["records_submission"]["columns"]
        contents += [row[columns.index("content")] for row in rows]
    return contents


def test_no_figure_title_or_limit_is_lost():
    for content in stored_snapshots():
        stored, snapshot = json.loads(content), read_snapshot(content)
        assert stored["format"] == 1
        for old, new in zip(stored["results"], snapshot.outcomes, strict=True):
            kept = new.model_dump(mode="json")
            for name in ("key", "y", "u_c", "U", "k", "reported", "capability", "document", "budget", "conditions"):
                assert kept[name] == old[name]
            assert new.series == type(new.series).from_json(old["series"])
            assert (new.as_found, new.mpe or 0) == (old["as_found"], pytest.approx(old["mpe"] or 0, rel=1e-11))
            if old["conformity"]:
                assert (f"{new.limits.mpev:f}", new.stated_verdict) == (
                    old["conformity"]["mpev"],
                    old["conformity"]["verdict"],
                )


def test_what_is_read_from_keys_and_labels_is_what_the_procedures_now_say_themselves():
    seen = set()
    for content in stored_snapshots():
        snapshot = read_snapshot(content)
        again = snapshot.evaluated_again()
        assert snapshot.verdict == again.verdict
        for read, stated in zip(snapshot.outcomes, again.outcomes, strict=True):
            fields = Measurand.model_fields
            assert {name: getattr(read, name) for name in fields} == {name: getattr(stated, name) for name in fields}
            seen |= {read.phase, read.polarity, read.meaning, "full scale" if read.full_scale else ""}
    assert seen >= {"before", "after", "direct", "reversed", "error", "other", "full scale"}


def test_a_snapshot_of_today_reads_back_as_it_was_written():
    snapshot = read_snapshot(stored_snapshots()[0]).evaluated_again()
    content = snapshot.model_dump_json()
    assert json.loads(content)["format"] == 2
    assert read_snapshot(content) == snapshot


def test_a_format_of_the_future_is_refused():
    with pytest.raises(ValueError, match="format"):
        read_snapshot(stored_snapshots()[0].replace('"format":1,"software"', '"format":3,"software"'))
