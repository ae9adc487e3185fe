import uuid

from playwright.sync_api import expect

from tests.browser import sheets
from tests.fixtures.records import MERCURY
from tests.fixtures.runs import export_rows
from tests.fixtures.saving import text, zipped

PATIENCE_MS = 240_000


def test_twenty_loggers_go_from_their_files_to_issued_certificates(demo_server, open_page):
    serials = [f"{uuid.uuid4().hex[:6]}-{number:02}" for number in range(20)]
    demo_server.shell(
        "from lims.accounts.models import User; from lims.customers.models import Instrument, InstrumentModel;"
        "customer, model = User.objects.get(username='customer2').customer, InstrumentModel.objects.get(model='TL-2')\n"
        f"for serial in {serials}: Instrument.objects.create(customer=customer, model=model, serial=serial)"
    )
    page = open_page(demo_server, "technician")
    page.goto("/runs/new/")
    page.get_by_label("按仪器编号添加").fill("\n".join(serials))
    page.get_by_role("button", name="建立批次").click()
    page.get_by_role("link", name="录入共用读数").wait_for()
    run = page.url

    page.get_by_role("link", name="录入共用读数").click()
    today = sheets.cell(page, "calibrated_on").input_value()
    sheets.fill(page, {"temperature": "21.5", "humidity": "48", "settling_minutes": "25"})
    rows = [(p["times"][n][11:], p["standard"][n]) for p in MERCURY["points"] for n in range(4)]
    sheets.paste(page, "runs.r1.points.p1.times.0", rows)
    sheets.saved(page)

    page.goto(f"{run}checks/")
    page.get_by_role("button", name="其余记为正常").click()
    page.locator("[name$=timer_time]").first.fill("08:00:00")
    page.locator("[name$=logger_time]").first.fill("08:40:00")
    page.get_by_role("button", name="保存").click()

    files = {
        f"{number}.csv": text(export_rows(serial, ahead=0 if number else 2400, error=0.9 * (number == 7)))
        .replace("2026-03-09", today)
        .encode("gbk")
        for number, serial in enumerate(serials)
    }
    page.locator(".drop input").set_input_files({"name": "all.zip", "mimeType": "", "buffer": zipped(files)})
    expect(page.locator("#standing")).to_contain_text("可提交 20", timeout=PATIENCE_MS)
    page.get_by_role("button", name="提交全部就绪记录").click()
    expect(page.locator("#standing")).to_contain_text("已提交 20", timeout=PATIENCE_MS)

    signatory = open_page(demo_server, "signatory")
    signatory.goto(run)
    signatory.get_by_role("link", name="核验本批次").click()
    doubtful = signatory.locator("tbody tr:has([name=chosen])").first
    expect(doubtful).to_contain_text(serials[7])
    expect(doubtful.get_by_role("checkbox")).not_to_be_checked()
    expect(signatory.locator("[name=chosen]:checked")).to_have_count(19)
    doubtful.get_by_role("checkbox").check()
    signatory.get_by_role("button", name="批准所选").click()
    signatory.get_by_label("您的密码").fill(demo_server.password)
    signatory.keyboard.press("Enter")
    expect(signatory.locator("main")).to_contain_text("已签发 20 / 20", timeout=PATIENCE_MS)
