import csv
import io
from datetime import UTC, date, datetime
from decimal import Decimal

import openpyxl
import pytest

from lims.core.tables import Column, read, write_csv, write_xlsx

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", "\t=1", "\r=1", " =1", "\x00=1", "\x1b\n=1", "＝1", "\ufeff=1"]


def csv_rows(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_csv_has_the_mark_that_chinese_excel_needs():
    assert write_csv(["名称"], [["温度计"]]) == b"\xef\xbb\xbf" + "名称\r\n温度计\r\n".encode()


def test_no_text_starts_a_formula_in_csv():
    rows = csv_rows(write_csv(["=A1"], [[text] for text in FORMULAS]))
    assert [row[0][0] for row in rows] == ["'"] * (len(FORMULAS) + 1)


def test_csv_leaves_numbers_alone_and_guards_text_that_excel_would_change():
    row = [Decimal("-0.10"), "-0.05", -3, Decimal("1E-7"), None, "007", "123456789012345678", "1E5", "3-12"]
    assert csv_rows(write_csv([], [row]))[1] == [
        *["-0.10", "-0.05", "-3", "0.0000001", ""],
        *["007\t", "123456789012345678\t", "1E5\t", "3-12\t"],
    ]


def test_no_text_is_a_formula_or_an_error_in_xlsx():
    data = write_xlsx(["=A1"], [[text] for text in [*FORMULAS, "#N/A", "a\ud800\uffff"]], title="a/b:[c]" * 9)
    assert {cell.data_type for cell in openpyxl.load_workbook(io.BytesIO(data)).active["A"]} == {"s"}


def test_xlsx_has_real_numbers_and_dates_and_its_template_keeps_zeros():
    row = [Decimal("-0.10"), date(2026, 3, 9), datetime(2026, 3, 9, 8, 30, tzinfo=UTC)]
    sheet = openpyxl.load_workbook(io.BytesIO(write_xlsx("abc", [row]))).active
    assert [cell.value for cell in sheet[2]] == [-0.1, datetime(2026, 3, 9), datetime(2026, 3, 9, 8, 30)]
    assert (sheet["A2"].number_format, sheet.column_dimensions["A"].number_format) == ("0.00", "@")


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_an_export_imports_again_unchanged(write):
    texts = ["007", "=1+1", "'quoted", "+86 10", 'a,"b"\nc', "a_x0041_", "温度计", '="7"']
    table = read(write(["id", "text"], enumerate(texts)), [Column("id"), Column("text")])
    assert [row.values["text"] for row in table.rows] == texts
