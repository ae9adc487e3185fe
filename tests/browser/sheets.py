"""What a technician, a reviewer and a customer do in the browser, whatever the procedure."""

import subprocess
import uuid

from playwright.sync_api import expect

from tests.services.installation import DEMO_PASSWORD


def cell(page, path):
    return page.locator(f'[data-cell="{path}"]')


def saved(page):
    expect(page.locator("#save-status")).to_have_attribute("data-status", "saved")


def fill(page, cells):
    for path, text in cells.items():
        box = cell(page, path)
        if box.evaluate("box => box.tagName") == "SELECT":
            box.select_option(text)
        else:
            box.fill(text)
            box.blur()
    saved(page)


def type_on(page, texts):
    """Type at the focused cell, with Enter after each text."""
    for text in texts:
        page.keyboard.insert_text(text)
        page.keyboard.press("Enter")


def paste(page, path, rows):
    text = "".join("\t".join(row) + "\r\n" for row in rows)
    script = """(box, text) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text/plain", text);
        box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
    }"""
    cell(page, path).evaluate(script, text)


def new_instrument(server, model):
    """Register another instrument of a demo model for the user `customer`, and give its serial number."""
    serial = uuid.uuid4().hex[:10]
    server.shell(
        "from lims.accounts.models import User; from lims.customers.models import Instrument, InstrumentModel;"
        "Instrument.objects.create(customer=User.objects.get(username='customer').customer,"
        f"model=InstrumentModel.objects.get(model={model!r}), serial={serial!r})"
    )
    return serial


def start_record(page, serial):
    page.goto("/records/new/")
    page.get_by_role("combobox").fill(serial)
    page.get_by_role("option", name=serial).click()
    page.get_by_role("button", name="开始记录").click()
    saved(page)
    return page.url


def evaluate_and_submit(page):
    page.get_by_role("button", name="评定不确定度").click()
    page.get_by_role("button", name="提交核验").click()
    expect(page.locator("h1")).to_contain_text("待核验")


def approve(page, url, password=DEMO_PASSWORD):
    """As the demo's signatory, who checks and approves in one step."""
    page.goto(url)
    page.get_by_role("button", name="核验并批准").click()
    page.get_by_label("您的密码").fill(password)
    page.get_by_role("button", name="签发证书").click()
    expect(page.locator("h1")).to_contain_text("已签发")


def download_certificate(page, serial):
    """As a customer, through the portal. Gives the file's path."""
    page.goto("/")
    with page.expect_download() as download:
        page.get_by_role("listitem").filter(has_text=serial).get_by_role("link", name="下载 PDF").click()
    return download.value.path()


def pdf_text(path):
    return subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True, text=True).stdout
