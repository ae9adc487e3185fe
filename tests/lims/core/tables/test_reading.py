import io
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given, settings

from lims.core.tables import Ambiguous, Column, TableError, decode, is_archive, limits, read, read_sheets, unpack
from tests.fixtures.saving import WAYS, damaged, saved, text, workbook, xls, xlsx, zipped

COLUMNS = [
    Column("serial", ("出厂编号", "serial number"), required=True),
    Column("name", ("名称",)),
    Column("correction", ("修正值",), kind="number", unit="℃"),
    Column("due", ("有效期", "due date"), kind="date"),
]
ROWS = [
    ["出厂编号", "名称", "修正值/℃", "有效期"],
    ["00123", '温度计, "甲"; 一等', "-0.03", "2026年3月9日"],
    ["A-7", "记录仪", "1.25", "2027/1/2"],
    ["0042"],
]
VALUES = [
    {"serial": "00123", "name": '温度计, "甲"; 一等', "correction": "-0.03", "due": "2026-03-09"},
    {"serial": "A-7", "name": "记录仪", "correction": "1.25", "due": "2027-01-02"},
    {"serial": "0042", "name": "", "correction": "", "due": ""},
]


def column(key, source, **answers):
    return [row.values[key] for row in read(source, COLUMNS, answers=answers).rows]


def question(source):
    with pytest.raises(Ambiguous) as asked:
        read(source, COLUMNS)
    return asked.value.key, dict(asked.value.options)


@pytest.mark.parametrize("way", sorted(WAYS.keys() - {"guarding tabs"}))
def test_a_table_reads_the_same_however_it_was_saved(way):
    assert [row.values for row in read(WAYS[way](ROWS), COLUMNS).rows] == VALUES


@pytest.mark.parametrize(
    "heading", ["SERIAL NUMBER", " Serial_Number* ", "出厂 编号（必填）", "出厂编号 Serial number"]
)
def test_a_heading_is_found_however_it_is_typed(heading):
    assert column("serial", f"名称,{heading}\nx,007") == ["007"]


def test_rows_keep_their_numbers_and_what_is_left_out_is_said():
    table = read(
        "台账\n\nserial,correction,colour\n,(℃),\n1,2,red\n\nserial,correction,colour\n3,4\nTotal,6\n制表：张", COLUMNS
    )
    assert [(row.number, row.values["serial"]) for row in table.rows] == [(5, "1"), (8, "3")]
    assert table.warnings == [
        "These columns are not used: colour.",
        "Row 9 is left out as a total or a remark: Total 6",
        "Row 10 is left out as a total or a remark: 制表：张",
    ]


@pytest.mark.parametrize("name", ["A\xa0B", "A B\0", "\x1b[32mA B\x1b[0m", "\u202aA B\u202c"])
def test_invisible_characters_do_not_make_another_name(name):
    assert column("name", f"serial,name\n-,-\n1,{name}") == ["A B"]


def test_a_customer_called_total_is_no_summary():
    assert column("name", "name,serial\nAcme,1\nTotal,A2") == ["Acme", "Total"]


def test_commas_in_a_pasted_block_do_not_divide_it():
    assert column("name", "serial\tname\n1\tA, B, C\n2\tD, E, F") == ["A, B, C", "D, E, F"]


@pytest.mark.parametrize("pasted", ["20\t0.03\n40\t−0.01", "20 0,03\n40  -0,01\n", "２０，０．０３\n４０，－０．０１"])
def test_a_block_without_headings_is_taken_in_order_where_that_is_allowed(pasted):
    columns = [Column("t", kind="number"), Column("c", kind="number")]
    assert [list(row.values.values()) for row in read(pasted, columns, header_optional=True).rows] == [
        ["20", "0.03"],
        ["40", "-0.01"],
    ]


@pytest.mark.parametrize("cell", ["007", '="007"', "'007", "\t007", "007\u200b"])
def test_leading_zeros_survive_the_tricks_that_protect_them(cell):
    assert column("serial", f"name,serial\nx,{cell}\ny,{cell}") == ["007", "007"]


@pytest.mark.parametrize(
    ("number_format", "value", "shown"),
    [
        ("00000", 123, "00123"),
        *((each, 0.0005, "0.05%") for each in ("0.00%", "0.00%_ ", "0.0#%", "0.00%_);(0.00%)")),
        ("0.00_%", 0.05, "0.05"),
    ],
)
def test_a_workbooks_number_reads_as_its_format_shows_it(number_format, value, shown):
    book = workbook(Data=[["serial"], [value]])
    book["Data"]["A2"].number_format = number_format
    assert column("serial", saved(book)) == column("serial", xls([["serial"], [value]], number_format)) == [shown]


def test_a_cell_that_is_no_number_or_date_stays_as_typed_for_the_form_to_refuse():
    rows = read(xlsx(Data=[["serial", "correction", "due"], ["1", "#DIV/0!", "2026-02-30"]]), COLUMNS).rows
    assert (rows[0].values["correction"], rows[0].values["due"]) == ("#DIV/0!", "2026-02-30")


@pytest.mark.parametrize("words", ["Température °C", "°F", "Größe µm ±1", "Müller"])
def test_latin_1_is_not_taken_for_chinese(words):
    assert decode(f"a,{words}\n".encode("latin-1")) == f"a,{words}\n"


@pytest.mark.parametrize("words", ["℃", "状态", "朱镕基", "時間,溫度", "𠀀号"])
def test_chinese_is_not_taken_for_anything_else(words):
    assert decode(f"a,{words}\n".encode("gb18030")) == f"a,{words}\n"


def test_an_encoding_that_could_be_either_is_asked_for():
    data = "serial,name\n1,鑫".encode("gbk")[:-2] + b"\xf6\xdf"
    assert question(data) == ("encoding", {"gb18030": "1,鲞", "cp1252": "1,öß"})
    assert column("name", data, encoding="cp1252") == ["öß"]


@pytest.mark.parametrize(
    ("cells", "numbers"),
    [
        (["1.234", "5"], ["1.234", "5"]),
        (["1,234", "0,5"], ["1.234", "0.5"]),
        (["0,123", "1.234,5"], ["0.123", "1234.5"]),
        (["1,234.5", "1 000", "1.5E-3"], ["1234.5", "1000", "0.0015"]),
    ],
)
def test_the_decimal_mark_follows_from_the_table(cells, numbers):
    assert column("correction", text([["serial", "correction"], *(["x", cell] for cell in cells)], ";")) == numbers


@pytest.mark.parametrize(
    ("cells", "point", "comma"),
    [(["1,234"], "1234", "1.234"), (["1,234", "0.5"], "1234", "1.234"), (["1.234", "0,5"], "1.234", "1234")],
)
def test_a_number_that_could_be_either_is_asked_for(cells, point, comma):
    source = text([["serial", "correction"], *(["x", cell] for cell in cells)], ";")
    assert question(source) == ("decimal", {"point": point, "comma": comma})
    assert [column("correction", source, decimal=mark)[0] for mark in ("point", "comma")] == [point, comma]


def test_day_and_month_are_asked_for_unless_another_date_settles_them():
    source = "serial,due\n1,03/04/2026\n"
    assert question(source) == (
        "date_order",
        {"dmy": "2026-04-03 (day, month, year)", "mdy": "2026-03-04 (month, day, year)"},
    )
    assert column("due", source, date_order="mdy") == ["2026-03-04"]
    assert column("due", source + "2,13/04/2026") == ["2026-04-03", "2026-04-13"]


def test_two_fitting_sheets_are_asked_about_and_a_hidden_one_is_not():
    book = workbook(Old=[["serial"], ["a"]], New=[["serial"], ["b"]], Hidden=[["serial"], ["c"]])
    book["Hidden"].sheet_state = "hidden"
    assert question(saved(book)) == ("sheet", {"Old": "Old", "New": "New"})
    assert column("serial", saved(book), sheet="New") == ["b"]


def test_two_columns_of_one_meaning_are_asked_about_and_an_upload_can_be_read_again():
    upload = io.BytesIO("serial,出厂编号\na,b".encode())
    assert question(upload) == ("column:serial", {"1": "Column 1: serial", "2": "Column 2: 出厂编号"})
    assert column("serial", upload, **{"column:serial": "2"}) == ["b"]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (b"", "empty"),
        (" \n,,\n", "empty"),
        ("name\nx", "No header row has these columns: 出厂编号"),
        ("serial,name\n", "no rows"),
        ("serial,correction\n1,0,03", "Row 2 has more cells"),
        ('serial,name\n1,"x\n2,y\n', "Row 2 opens a quotation mark"),
        ("serial,修正值(mK)\n1,30", "is in mK, but must be in ℃"),
        ("serial,correction\n,°F\n1,30", "is in °F"),
        ("serial,due\n1,13/01/2026\n2,01/13/2026", "not in the same order"),
        ("出厂编号,名称\n1,温度".encode()[:-1], "Line 2 has damaged characters"),
        ("出厂编号,名称\n1,温度".encode("gbk")[:-1], "Line 2 has damaged characters"),
        ("serial,name\n1,Bönö-Tuçrîmî".encode() + b"\xff", "Line 2 has damaged characters"),
        (b"%PDF-1.7 ...", "not a table"),
        (bytes(range(256)) * 4, "not a table"),
        (zipped({"a.csv": "serial\n1"}), "zip archive"),
        (b"PK\x03\x04 cut", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), "workbook cannot be read"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_cannot_be_read_is_refused_with_the_cause(source, words):
    with pytest.raises(TableError, match=words):
        read(source, COLUMNS)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: "1\n" * (limits.MAX_ROWS + 1), "too large"),
        (lambda: "1," * (limits.MAX_COLUMNS + 1), "too large"),
        (lambda: "a\n" + "x" * (limits.MAX_LINE_LENGTH + 1), "Line 2 is longer"),
        (lambda: xlsx(Data=[["x"] * (limits.MAX_COLUMNS + 1)]), "too large"),
    ],
)
def test_a_table_past_the_limits_is_refused(make, words):
    with pytest.raises(TableError, match=words):
        read_sheets(make())


def test_a_file_past_the_size_limit_is_not_read_to_its_end(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", limits.MB)
    file = io.BytesIO(bytes(2 * limits.MB))
    with pytest.raises(TableError, match="larger than 1 MB"):
        read_sheets(file)
    assert file.tell() == limits.MB + 1


def test_a_stray_cell_in_the_far_corner_is_refused_without_taking_the_process_down():
    book = workbook(Data=[["serial"], ["1"]])
    book["Data"]["XFD1048576"] = "x"
    with pytest.raises(TableError, match=r"far outside|too large"):
        read(saved(book), COLUMNS)


def reads_or_refuses(data):
    with suppress(TableError):
        files = [member.data for member in unpack(data)] if is_archive(data) else [data]
        for file in files:
            assert all(row.values.keys() == VALUES[0].keys() for row in read(file, COLUMNS).rows)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(
    damaged(
        [WAYS[way](ROWS) for way in ("utf-8", "gbk", "utf-16", "semicolons and decimal commas")]
        + [zipped({"表.csv": text(ROWS)}, method) for method in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)]
    )
)
def test_a_damaged_file_is_read_or_refused(data):
    reads_or_refuses(data)


@settings(derandomize=True, max_examples=15, deadline=None, database=None)
@given(damaged([WAYS[way](ROWS) for way in ("xlsx", "xls", "html")]))
def test_a_damaged_workbook_is_read_or_refused(data):
    reads_or_refuses(data)


@pytest.mark.parametrize(
    "head",
    [
        *(f"出厂编号,修正值{unit}" for unit in ("(%)", "/%", " %", "（‰）", "\n-,%")),
        "单位：mK\n出厂编号,修正值",
        "Table 2 (unit: °F)\n出厂编号,修正值",
    ],
)
def test_another_unit_is_refused_wherever_it_is_stated(head):
    with pytest.raises(TableError, match="must be in ℃"):
        read(f"{head}\nA,2\n", COLUMNS)


@pytest.mark.parametrize(
    "head", ["单位：℃\n出厂编号,修正值", "送检单位：示例厂\n出厂编号,修正值", "单位：mK\n出厂编号,修正值(°C)"]
)
def test_a_line_above_the_table_may_agree_or_speak_of_something_else(head):
    assert column("correction", f"{head}\nA,2\n") == ["2"]


@pytest.mark.parametrize(
    ("unit", "stated", "accepted"),
    [("mΩ", "MΩ", False), ("°", "″", False), ("%", "‰", False), ("%", "％", True), ("kPa", "KPA", True)],
)
def test_units_differ_by_their_signs_and_by_milli_and_mega(unit, stated, accepted):
    assert Column("U", unit=unit).accepts_unit(stated) is accepted


@pytest.mark.parametrize("heading", ["u", "u/℃", "不确定度 u"])
def test_a_standard_uncertainty_is_not_taken_for_an_expanded_one(heading):
    columns = [Column("t"), Column("U", ["不确定度"])]
    table = read(f"t,{heading}\n20,0.01\n", columns)
    assert table.rows[0].values == {"t": "20", "U": ""}
    assert heading in table.warnings[0]
    assert read(f"t,{heading.upper()}\n20,0.02\n", columns).rows[0].values["U"] == "0.02"
