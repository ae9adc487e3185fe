"""Registers from spreadsheets: the dry run, duplicates, all or nothing, and any way of saving the file."""

import io
from datetime import date

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation
from hypothesis import HealthCheck, given, settings

from lims.core import tables
from lims.core.errors import Refused, StaleEdit
from lims.customers.models import Customer, Instrument, InstrumentModel
from lims.imports import importing
from lims.imports.models import Upload
from lims.imports.registers import REGISTERS
from lims.standards.models import Standard, StandardCertificate
from tests.fixtures import saving
from tests.fixtures.pages import errors_of, form_of, text_of

OWNER = "示例冷链物流有限公司"
DAYS = {"valid_from": date(2027, 1, 14), "valid_until": date(2028, 1, 13)}
POINTS = [{"nominal": "-20", "correction": "0.03"}, {"nominal": "0", "correction": "-0.01", "U": "0.05"}]
# Each register's file, and the values of the one entry that it adds.
FILES = {
    "customers": (
        "客户名称,地址,联系人,联系电话\n示例疫苗公司,示例市 3 号,钱联系,01000000000",
        {"name": "示例疫苗公司", "address": "示例市 3 号", "contact": "钱联系", "phone": "01000000000"},
    ),
    "models": (
        "仪器名称,型号规格,生产厂家,校准规范,下限,上限,分辨率,通道\n温度记录仪,R-8,示例厂,JJF 1366,-40,85.5,0.01,8",
        {"model": "R-8", "procedure": "jjf-1366", "range_low": "-40", "range_high": "85.5", "channels": 8},
    ),
    "instruments": (
        f"委托单位,型号,出厂编号,资产编号,校准周期\n{OWNER},tl-2,000731,0042,6",
        {"serial": "000731", "asset_number": "0042", "interval_months": 6},
    ),
    "standards": (
        "设备编号,名称,类别,下限,上限,Scale division\n007,标准水银温度计,Mercury thermometer,-30,20,0.05",
        {"number": "007", "kind": "mercury", "range_low": "-30", "unit": "℃", "division": "0.05"},
    ),
    "certificates": (
        "设备编号,证书编号,发证机构,校准日期,有效期至,U,k,温度/℃,修正值/℃,U of the point\n"
        "T-01,0118,示例省计量院,2027-01-14,2028/1/13,0.04,2,0,-0.01,0.05\n,,,,,,,-20,0.03,",
        {"number": "0118", **DAYS, "U": "0.04", "k": "2", "points": POINTS},
    ),
}


@pytest.fixture
def upload(manager, instrument, thermometer):
    def upload(register, content, **options):
        content = content.encode() if isinstance(content, str) else content
        return importing.keep_upload(user=manager, register=register, name="台账.csv", content=content, **options)

    return upload


def plan_of(kept):
    return importing.dry_run(user=kept.owner, upload=kept)


def carry_out(kept, plan=None):
    return importing.import_upload(user=kept.owner, upload=kept, digest=(plan or plan_of(kept)).digest)


def outcomes(kept):
    return [(line.number, line.outcome) for line in plan_of(kept).lines]


def send(browser, register, text):
    return browser.post(f"/import/{register}/", {"file": SimpleUploadedFile("a.csv", text.encode())}, follow=True)


@pytest.mark.parametrize("register", FILES)
def test_a_file_gives_the_same_entry_however_it_is_saved(upload, register):
    text, expected = FILES[register]
    for way, save in saving.WAYS.items():
        kept = upload(register, save([line.split(",") for line in text.splitlines()]))
        (line,) = plan_of(kept).lines
        assert (way, line.notes, {name: getattr(line.entry, name) for name in expected}) == (way, [], expected)
    carry_out(kept)
    assert REGISTERS[register].model.objects.filter(**expected).get().history.get().history_user == kept.owner
    assert [outcome for _, outcome in outcomes(upload(register, text))] == ["known"]


@pytest.mark.parametrize("language", ["en", "zh-hans"])
@pytest.mark.parametrize("register", FILES)
def test_every_column_of_a_blank_template_is_read_back_in_either_language(visit, manager, register, language):
    blank = visit(manager).get(f"/import/{register}/template.xlsx", headers={"Accept-Language": language})
    book = openpyxl.load_workbook(io.BytesIO(blank.getvalue()))
    assert book.active.column_dimensions["A"].number_format == "@"
    with translation.override("en"):
        columns = REGISTERS[register](manager).columns()
    book.active.append([str(place) for place in range(len(columns))])
    (row,) = tables.read(saving.saved(book), columns).rows
    assert row.values == {column.key: str(place) for place, column in enumerate(columns)}


def test_an_exported_list_is_recognised_when_imported(visit, manager, upload):
    for register in ("customers", "instruments"):
        for extension in ("csv", "xlsx"):
            exported = visit(manager).get(f"/{register}/?export={extension}").getvalue()
            assert outcomes(upload(register, exported)) == [(2, "known")]


def test_the_dry_run_lists_errors_by_row_and_nothing_is_imported(upload):
    rows = ["TL-2,1,6", "XX,2,6", "TL-2,,1.5", "TL-2,1.23457E+11,6", "TL-2,1,7", "TL-2,9,999", "TL-2,#N/A,6"]
    kept = upload("instruments", "\n".join(["Customer,Model,S/N,Interval", *(f"{OWNER},{row}" for row in rows)]))
    assert {line.number: [note[:24] for note in line.notes] for line in plan_of(kept).lines} == {
        2: [],
        3: ["Model: It is not registe"],
        4: ["S/N: This cannot be blan", "Interval: “1.5” is not a"],
        5: ["S/N: “1.23457E+11” has b"],
        6: ["Row 2 has the same entry"],
        7: ["Interval: Ensure this va"],
        8: ["S/N: “#N/A” is a spreads"],
    }
    with pytest.raises(Refused):
        carry_out(kept)
    assert Instrument.objects.count() == 1


def test_duplicates_are_recognised_and_near_ones_pointed_out(upload):
    rows = [f"{OWNER},TL-2,{serial}" for serial in ("００１２３４５６", "123456", "ab 1", "AB1")]
    kept = upload("instruments", "\n".join(["客户,型号,出厂编号", *rows]))
    assert outcomes(kept) == [(2, "known"), (3, "new"), (4, "new"), (5, "repeated")]
    assert "leading zeros" in plan_of(kept).lines[1].notes[0]


def test_namesakes_are_never_guessed_between(upload):
    branch = Customer.objects.create(name=OWNER, address="分部")
    lines = plan_of(upload("instruments", f"客户,型号,出厂编号,地址\n{OWNER},TL-2,1,\n{OWNER},TL-2,2,分部")).lines
    assert (lines[0].outcome, lines[1].entry.customer) == ("error", branch)


def test_an_entry_changes_only_when_asked_and_never_through_a_blank(upload, customer):
    text = f"名称,地址,联系人,电话\n{OWNER},示例市冷库路8号,,010-1"
    assert outcomes(upload("customers", text)) == [(2, "error")]
    assert carry_out(upload("customers", text, update=True)).lines[0].notes == ["电话: — → 010-1"]
    customer.refresh_from_db()
    assert (customer.address, customer.contact, customer.phone) == ("示例市冷库路 8 号", "陈客户", "010-1")


def test_an_edit_after_the_dry_run_stops_the_import(upload, customer):
    kept = upload("customers", f"名称,地址,电话\n甲,乙,1\n{OWNER},{customer.address},2", update=True)
    shown = plan_of(kept)
    customer.save()
    with pytest.raises(StaleEdit):
        carry_out(kept, shown)
    assert Customer.objects.count() == 1


def test_a_row_refused_while_saving_takes_the_others_back(upload, monkeypatch):
    kept = upload("customers", "名称,地址\n甲,一号\n乙,二号")
    shown = plan_of(kept)
    monkeypatch.setattr(importing, "dry_run", lambda **_: shown)
    Customer.objects.create(name="乙", address="二号")
    with pytest.raises(StaleEdit):
        carry_out(kept, shown)
    assert (Customer.objects.filter(name="甲").count(), Upload.objects.count()) == (0, 1)


@pytest.mark.parametrize(
    ("old", "new", "row", "words"),
    [
        ("-20,0.03", "-20,30", 3, "must lie between"),
        ("-20,0.03", "0.0,0.03", 3, "also in row 2"),
        (",,,,,,,-20", ",,,,,0.06,,-20", 3, "differs from an earlier row"),
        ("0.04,2,", "0.04,,", 2, "needs its coverage factor"),
        (",U,", ",U/mK,", 2, "the standard's unit"),
        (",U,", ",U(%),", 2, "the standard's unit"),
        ("point\n", "point\n,,,,,mK\n", 3, "the standard's unit"),
        ("2028/1/13", "2026/1/13", 2, "before the first day"),
    ],
)
def test_a_correction_table_is_checked_by_the_files_rows(upload, old, new, row, words):
    (line,) = plan_of(upload("certificates", FILES["certificates"][0].replace(old, new))).lines
    assert (line.number, line.outcome) == (row, "error")
    assert words in line.notes[0]


@pytest.mark.parametrize(
    ("columns", "cells", "outcome"),
    [
        ("relative MPE (%)", "bridge,0.005", "error"),
        ("relative MPE", "bridge,0.00005", "new"),
        ("下限(mV),上限(mV),单位", "source,0,100,V", "error"),
        ("下限(mV),上限(mV),单位", "source,0,100,mV", "new"),
    ],
)
def test_a_standards_figures_are_not_taken_from_a_column_in_another_unit(upload, columns, cells, outcome):
    assert outcomes(upload("standards", f"设备编号,名称,类别,{columns}\nB-9,示例,{cells}")) == [(2, outcome)]


def test_a_table_replaces_the_registered_one_and_shows_each_change(upload):
    text = "设备编号,证书编号,温度,修正值\nT-01,JL2026-T-01,-20,0.03\n,,0,0.02\n,,20,0.02\n,,40,0.00"
    notes = carry_out(upload("certificates", text, update=True)).lines[0].notes
    assert notes == ["Table of points: 0 | -0.01 → 0 | 0.02", "Table of points: 60 | -0.04 → —"]
    assert [each["correction"] for each in StandardCertificate.objects.get().points] == ["0.03", "0.02", "0.02", "0.00"]


def test_an_import_cannot_change_the_kind_of_a_certified_standard(upload):
    (line,) = plan_of(upload("standards", "设备编号,名称,类别\nT-01,标准水银温度计,bath", update=True)).lines
    assert (line.outcome, Standard.objects.get().kind) == ("error", "mercury")
    assert "kind is fixed" in line.notes[0]


def test_a_person_answers_a_question_reads_the_dry_run_and_confirms(visit, manager, thermometer):
    browser = visit(manager)
    text = FILES["certificates"][0].replace("2027-01-14,2028/1/13", "03/04/2027,02/04/2028")
    asked = send(browser, "certificates", text)
    url = asked.request["PATH_INFO"]
    checked = browser.post(url, {"date_order": "dmy"}, follow=True)
    assert "To be added T-01 · 0118" in text_of(checked)
    assert thermometer.certificates.count() == 1
    assert "1 added, 0 changed" in text_of(browser.post(url, form_of(checked), follow=True))
    assert thermometer.certificates.get(number="0118").valid_from == date(2027, 4, 3)
    assert browser.post(url, form_of(checked)).status_code == 404


def test_files_past_the_limits_are_refused(visit, technician):
    assert errors_of(send(visit(technician), "customers", "x" * (5 * 2**20 + 1))) == {
        "file": ["The file is larger than 5 MB."]
    }
    assert "up to 5,000 rows" in text_of(send(visit(technician), "customers", "名称,地址\n" + "甲,乙\n" * 5001))


@pytest.mark.parametrize("register", FILES)
def test_a_damaged_file_gets_a_plan_or_a_message(upload, register):
    @settings(max_examples=25, suppress_health_check=list(HealthCheck))
    @given(saving.damaged([FILES[register][0].encode()]))
    def check(content):
        try:
            lines = plan_of(upload(register, content)).lines
        except tables.TableError as error:
            lines, message = [], error.message
            assert message
        assert all(line.notes for line in lines if line.outcome == "error")

    check()
    assert InstrumentModel.objects.count() == 1
