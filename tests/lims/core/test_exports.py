"""A list exports what its filters show, as text."""

import io

import openpyxl
import pytest
from django.utils.safestring import mark_safe

from lims.core.pages import exports
from lims.customers.models import Customer, Instrument


def sheet_of(response):
    return openpyxl.load_workbook(io.BytesIO(response.getvalue())).active


def test_all_pages_are_exported_as_filtered_and_sorted(visit, reviewer, instrument, monkeypatch):
    monkeypatch.setattr(exports, "BATCH", 7)
    shared = {"customer": instrument.customer, "model": instrument.model}
    Instrument.objects.bulk_create(Instrument(serial=f"{n:04}", asset_number="批次", **shared) for n in range(60))
    query = {"q": "批次", "sort": "serial", "page": 2, "export": "xlsx"}
    header, *rows = sheet_of(visit(reviewer).get("/instruments/", query)).values
    assert header == ("Serial number", "Instrument name", "Model", "Asset number", "Customer")
    assert rows == [(f"{n:04}", "温度数据采集仪", "TL-2", "批次", "示例冷链物流有限公司") for n in range(60)]


def test_users_text_stays_text_and_hidden_fields_stay_out(visit, reviewer):
    Customer.objects.create(name="=1+1", address="<b>甲&乙</b>", phone="+86 10", email="unshown@example.com")
    cells = sheet_of(visit(reviewer).get("/customers/?export=xlsx"))[2]
    assert [cell.value for cell in cells] == ["=1+1", "<b>甲&乙</b>", None, "+86 10", "0"]
    assert "f" not in {cell.data_type for cell in cells}
    text = visit(reviewer).get("/customers/?export=csv").getvalue().decode()
    assert text == "\ufeffName,Address,Contact,Phone,Instruments\r\n'=1+1,<b>甲&乙</b>,,'+86 10,0\r\n"


def test_an_export_has_the_pages_roles_filters_and_a_limit(visit, reviewer, customer_user, order, monkeypatch):
    assert visit(customer_user).get("/orders/?export=csv").status_code == 403
    assert sheet_of(visit(reviewer).get("/orders/?export=xlsx&since=nonsense")).max_row == 1
    assert visit(reviewer).get("/orders/?export=pdf").status_code == 400
    monkeypatch.setattr(exports, "MAX_ROWS", 0)
    assert "Narrow the list" in visit(reviewer).get("/orders/?export=csv").text


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        ("1×10<sup>−5</sup>", "1×10^−5"),
        ('<a href="/x/" title="unseen">A &amp; B</a><br>C', "A & B C"),
        ('Failed <form><input type="hidden" value="token"><button>Retry</button></form>', "Failed"),
    ],
)
def test_markup_becomes_what_a_reader_sees(markup, text):
    assert exports.plain_text(mark_safe(markup)) == text
