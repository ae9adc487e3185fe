import zipfile

import pytest

from lims.core.tables import TableError, is_archive, limits, unpack
from tests.fixtures.saving import xlsx, zipped


def test_members_lose_their_folders_and_system_litter_is_left_out():
    names = ["run/", "run/a.csv", "../../b.csv", "C:\\c\r\n.csv", "__MACOSX/run/x.csv", "run/.DS_Store", "~$d.xlsx"]
    members = list(unpack(zipped(dict.fromkeys(names, "x"))))
    assert [(member.name, member.data) for member in members] == [("a.csv", b"x"), ("b.csv", b"x"), ("c.csv", b"x")]


@pytest.mark.parametrize("encoding", ["gbk", "utf-8"])
def test_unmarked_chinese_names_are_read(encoding):
    name = "记录仪.csv".encode(encoding)
    data = zipped({"n" * len(name): "x"}).replace(b"n" * len(name), name)
    assert next(unpack(data)).name == "记录仪.csv"


def test_a_damaged_member_holds_up_no_other():
    data = zipped({"a": "first", "b": "second"}, zipfile.ZIP_STORED).replace(b"first", b"wrong")
    assert [(member.data, member.problem) for member in unpack(data)] == [
        (b"", "The file is damaged or incomplete."),
        (b"second", None),
    ]


def test_a_member_larger_than_it_claims_is_not_unpacked():
    data = zipped({"a": bytes(1_000_000)}).replace((1_000_000).to_bytes(4, "little"), (10).to_bytes(4, "little"))
    assert next(unpack(data)).problem == "The file is damaged or incomplete."


def test_compression_without_a_bound_is_not_unpacked():
    assert "unusual compression" in next(unpack(zipped({"a": "x"}, zipfile.ZIP_BZIP2))).problem


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({}, "no files"),
        ({str(n): "" for n in range(limits.MAX_MEMBERS + 1)}, "more than 1000 files"),
        ({"a": bytes(limits.MB), "b": "x"}, "unpacks to more than 1 MB"),
    ],
)
def test_an_archive_past_the_limits_is_refused_before_anything_is_unpacked(files, words, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MB)
    with pytest.raises(TableError, match=words):
        unpack(zipped(files))


def test_a_workbook_is_not_an_archive():
    assert [is_archive(data) for data in (zipped({"a": "x"}), xlsx(Data=[["a"]]), b"a,b")] == [True, False, False]
