import re

import pytest
from playwright.sync_api import expect

from tests.browser import sheets
from tests.browser.conftest import sign_in
from tests.browser.sheets import cell, fill, saved
from tests.fixtures.records import MERCURY

P1, P3 = "runs.r1.points.p1", "runs.r1.points.p3"


@pytest.fixture
def serial(demo_server):
    return sheets.new_instrument(demo_server, "TL-2")


def type_the_case(page):
    points = MERCURY["points"]
    fill(page, {"temperature": "21.5", "humidity": "48", "settling_minutes": "25"})
    page.get_by_role("button", name="其余记为正常").click()
    expect(cell(page, "checks.alarm.verdict")).to_have_value("normal")
    fill(page, {f"runs.r1.points.p{n}.times.0": point["times"][0][11:] for n, point in enumerate(points, start=1)})
    # The standard by keyboard, as a Chinese input method gives it; the logger from a spreadsheet.
    cell(page, f"{P1}.standard.0").click()
    full_width = str.maketrans("0123456789.-", "０１２３４５６７８９。－")
    sheets.type_on(page, [text.translate(full_width) for point in points for text in point["standard"]])
    expect(cell(page, f"{P1}.readings.c1.0")).to_be_focused()
    columns = [[text for point in points for text in point["channels"][name]["readings"]] for name in ("CH1", "CH2")]
    sheets.paste(page, f"{P1}.readings.c1.0", zip(*columns, strict=True))
    saved(page)


def test_a_loggers_readings_become_a_certificate_in_the_customers_hands(demo_server, open_page, console, serial):
    technician = open_page(demo_server, "technician")
    url = sheets.start_record(technician, serial)
    type_the_case(technician)
    expect(technician.locator(f'[data-output="{P3}.readings.c1.y"]')).to_have_text("0.135")
    fill(technician, {f"{P3}.readings.c1.1": "20.3"})  # a slip, which the reviewer will notice
    sheets.evaluate_and_submit(technician)

    reviewer = open_page(demo_server, "reviewer")
    reviewer.get_by_role("row").filter(has_text=serial).get_by_role("link").click()
    reviewer.get_by_role("link", name="0.20 ℃").click()
    expect(reviewer.locator("#budget-dialog")).to_contain_text("测量重复性")
    reviewer.keyboard.press("Escape")
    reviewer.get_by_role("button", name="退回", exact=True).click()
    reviewer.get_by_label("需要改正的内容").fill("20 ℃ 点 CH1 第 2 次读数与导出文件不符")
    reviewer.get_by_role("button", name="退回记录").click()
    expect(reviewer.locator("h1")).to_contain_text("已退回")

    console.allow("400")
    technician.goto(url)
    expect(technician.get_by_text("与导出文件不符")).to_be_visible()
    cell(technician, f"{P3}.readings.c1.1").fill("20.2")
    technician.keyboard.press("Enter")
    expect(technician.get_by_label("更正原因")).to_be_focused()
    sheets.type_on(technician, ["誊写错误"])
    saved(technician)
    sheets.evaluate_and_submit(technician)

    sheets.approve(open_page(demo_server, "signatory"), url)

    customer = open_page(demo_server, "customer")
    text = sheets.pdf_text(sheets.download_certificate(customer, serial)).replace("−", "-")
    rows = re.findall(r"^\s*(-?\d+)\s+(-?\d\.\d+)\s+(\d\.\d+)\s", text, re.MULTILINE)
    assert rows == [
        (str(point["nominal"]), *point["channels"][name]["expect"]["reported"].values())
        for name in ("CH1", "CH2")
        for point in MERCURY["points"]
    ]


def test_nothing_typed_is_lost(demo_server, open_page, console, serial):
    console.allow("40[13]|ERR_INTERNET_DISCONNECTED")
    first, second, third = (f"{P3}.readings.c1.{index}" for index in range(3))
    page = open_page(demo_server, "technician")
    url = sheets.start_record(page, serial)

    # A bad cell is marked, and is stored like any other.
    fill(page, {first: "2o.1"})
    expect(cell(page, first)).to_have_attribute("aria-invalid", "true")

    # Somebody else has typed in the same cell, and in another.
    other = open_page(demo_server, "technician")
    other.goto(url)
    cell(page, second).fill("20.4")
    fill(other, {second: "20.2", third: "20.3"})
    page.keyboard.press("Enter")
    expect(page.locator("#trouble")).to_contain_text(re.compile(r"20\.4\s*20\.2"))
    expect(cell(page, third)).to_have_value("20.3")
    page.get_by_role("button", name="保留我的").click()
    saved(page)

    # The network fails.
    page.context.set_offline(True)
    cell(page, "humidity").fill("48")
    page.keyboard.press("Enter")
    expect(page.locator("#save-status")).to_have_attribute("data-status", "offline")
    page.context.set_offline(False)
    saved(page)

    # The sign-in expires, and the page is closed before the technician signs in again.
    page.context.clear_cookies(name="sessionid")
    cell(page, "temperature").fill("21.50")
    page.keyboard.press("Enter")
    expect(page.locator("#entry-signed-out")).to_be_visible()
    page.on("dialog", lambda dialog: dialog.accept())
    sign_in(page, "technician", demo_server.password)
    page.goto(url)
    saved(page)

    other.reload()
    texts = [cell(other, path).input_value() for path in (first, second, third, "humidity", "temperature")]
    assert texts == ["2o.1", "20.4", "20.3", "48", "21.50"]


def test_a_live_display_is_read_standard_logger_logger_standard(demo_server, open_page):
    page = open_page(demo_server, "technician")
    sheets.start_record(page, sheets.new_instrument(demo_server, "TV-1P"))
    fill(page, {"runs.r1.display": "live"})
    expect(cell(page, "send_interval")).to_be_visible()
    cell(page, f"{P1}.standard.0").click()
    sheets.type_on(page, "12345678")
    assert [cell(page, f"{P1}.standard.{index}").input_value() for index in range(4)] == list("1458")
    assert [cell(page, f"{P1}.readings.c1.{index}").input_value() for index in range(4)] == list("2367")
