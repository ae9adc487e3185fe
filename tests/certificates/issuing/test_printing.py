"""What the certificate and the raw record say, read back from their PDFs."""

import re
from datetime import UTC, datetime

import pytest

from certificates.demo.pictures import logo
from certificates.issuing.printing.documents import document_html
from certificates.issuing.printing.printer import Printer
from certificates.procedures.bench import Customer
from certificates.procedures.outcomes import Capability
from certificates.procedures.snapshot import Correction
from certificates.procedures.tables import Box, Table
from lims.core.messages import Message
from tests.certificates.issuing.reading import PARTICULARS, ordering, pages, printed, snapshot_of, words
from tests.certificates.procedures.jjf1366.benches import bench_of, mercury, platinum
from tests.fixtures.records import SPRT, mercury_cells


def for_customer(case, name, address="示例市"):
    sheet, bench = case
    return sheet, bench.model_copy(update={"customer": Customer(name=name, address=address)})


@pytest.mark.parametrize(("name", "address"), [("长" * 60, "远" * 25), ("长" * 200, "远" * 300)], ids=["60", "200"])
def test_the_cover_is_one_page_however_long_the_names_and_every_page_is_numbered(name, address):
    pdf = printed("certificate", snapshot_of(for_customer(mercury(), name, address)), sample=True, replaces="ZS-1")
    found = pages(pdf)
    assert name in words(pdf)
    assert len(found) == 3
    for number, page in enumerate(found, start=1):
        assert "ZS2026-00042" in page
        assert f"第{number}页共3页" in page.replace(" ", "")
    assert "以下空白" in found[-1]
    assert "SAMPLE" in words(pdf)


def test_typed_text_stays_text_and_superscripts_print():
    name = '<img src="x">{{7}}&amp;1×10⁻⁵H₂O\x07'
    assert '<imgsrc="x">{{7}}&amp;1×10−5H2O[U+0007]' in words(
        printed("certificate", snapshot_of(for_customer(platinum(), name)))
    )


def test_an_sprt_record_can_be_checked_by_hand_and_shows_its_corrections():
    def correction(path, old, new):
        label, at = Message("Ambient temperature"), datetime(2026, 3, 9, 2, 30, tzinfo=UTC)
        return Correction(path=path, label=label, old=old, new=new, by="周同事", at=at, reason="抄错\U0010fffd")

    corrections = (correction("runs.r1.points.p1.readings.c1.0", "52.05", "25.05"), correction("gone", "77.7", ""))
    snapshot = snapshot_of(platinum(), corrections=corrections)
    pdf = printed("record", snapshot)
    for point in SPRT["points"]:
        assert all(figure in words(pdf) for figure in (*point["ohms"], point["W_tn"], point["dW_dt"], "25.48213"))
    assert all(text in words(pdf) for text in ("周同事2026-03-0910:30", "抄错[U+10FFFD]", "77.7（已删除）"))
    assert all("李校准" in page and "王核验" in page for page in pages(pdf))
    assert "25.05<br><del>52.05</del><sup>[1]</sup>" in document_html("record", snapshot, PARTICULARS)
    assert "52.05" not in document_html("certificate", snapshot, PARTICULARS)


def test_no_channel_is_left_out_and_no_point_is_split():
    cells = {
        path.replace(".c1.", f".c{n}."): text
        for path, text in mercury_cells().items()
        for n in range(3, 8)
        if ".c1." in path
    }
    found = pages(printed("record", snapshot_of(mercury(cells, bench_of(channels=7)))))
    assert set(re.findall(r"CH\d", "".join(found))) == {f"CH{n}" for n in range(1, 8)}
    for page in found:
        assert len(re.findall(r"\d\d:1[5-8]:00", page)) == 4 * page.count("Expanded uncertainty U/")
    assert "".join(found).count("Expanded uncertainty U/") == 10


def test_figures_are_moved_so_that_their_points_line_up():
    table = Table([[Box("x")]], [[[Box(text, figure=True)]] for text in ("-1.25", "1.25", "1.2")])
    printer = Printer(snapshot_of(mercury()), with_corrections=False)
    cells = re.findall(r'<td(?: class="(.*?)")?>(.*?)<', printer.table(table))
    indents = dict(re.findall(r"\.(\w+)\{text-indent:(.*?)em}", printer.stylesheet()))
    # A minus sign is 0.564 em wide, and a digit 0.5 em.
    assert [(name and indents[name], text) for name, text in cells] == [
        ("", "−1.25"),
        ("0.564", "1.25"),
        ("0.064", "1.2"),
    ]


def test_departures_print_with_their_reasons():
    case = mercury({"temperature": "27", "departures.ambient": "在客户现场校准"})
    assert "在客户现场校准" in document_html("certificate", snapshot_of(case), PARTICULARS)


@pytest.mark.parametrize(("asked", "months", "printed_months"), [(False, 6, []), (True, 6, ["6"]), (True, 24, ["12"])])
def test_an_interval_is_suggested_only_if_asked_and_at_most_the_longest(asked, months, printed_months):
    case = ordering(mercury(bench=bench_of(interval_months=months)), suggest_interval=asked)
    assert (
        re.findall(r"不超过 (\d+) 个月", document_html("certificate", snapshot_of(case), PARTICULARS)) == printed_months
    )


def test_a_preview_is_a_draft_in_chinese_without_a_number(submitted, reviewer, client):
    client.force_login(reviewer)
    text = words(
        client.get(f"/records/{submitted.pk}/preview/certificate.pdf", headers={"Accept-Language": "en"}).content
    )
    assert all(part in text for part in ("DRAFT", "委托单位Client", "示例冷链物流有限公司"))
    assert "扫码验证" not in text


def test_a_record_without_results_has_no_preview(draft, technician, client):
    client.force_login(technician)
    assert b"Evaluate the record first" in client.get(f"/records/{draft.pk}/preview/record.pdf").content


def test_the_accreditation_mark_needs_a_result_in_scope_and_the_others_are_marked(monkeypatch):
    monkeypatch.setattr("certificates.issuing.printing.images.default_storage.open", lambda name: logo())
    profile = PARTICULARS.laboratory.model_copy(
        update={"accreditation_mark": "mark.png", "accreditation_number": "L0000"}
    )
    particulars, snapshot = PARTICULARS.model_copy(update={"laboratory": profile}), snapshot_of(platinum())
    assert "L0000" not in document_html("certificate", snapshot, particulars)
    scopes = (Capability(cmc=0.005), Capability(), Capability())
    results = [
        each.model_copy(update={"capability": scope}) for each, scope in zip(snapshot.results, scopes, strict=True)
    ]
    snapshot = snapshot.model_copy(update={"outcomes": tuple(results)})
    html = document_html("certificate", snapshot, particulars)
    assert all(text in html for text in ("L0000", "Outside the accredited scope"))
    printer = Printer(snapshot, with_corrections=False)
    html = printer.table(Table([], [[[Box(budget=each.key)]] for each in results[:2]]))
    assert re.findall(r">(0[^<]*)</td>", html) == ["0.011", "0.011*"]
    assert printer.unstarred() == ["CH1, Remote display (live) at 120 ℃"]
