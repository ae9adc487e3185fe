"""A process calibrator, from its model's ranges to the numbers on its certificate."""

import uuid

from playwright.sync_api import expect

from tests.browser import sheets

RANGES = [
    ["输出", "直流电流", "", "0", "20", "mA", "0.001", "±(0.02%RD + 2 个字)"],
    ["测量", "热电偶", "K", "0", "800", "℃", "0.01", "±1.0"],
]
CONDITIONS = {"temperature": "20.5", "humidity": "55", "supply_voltage": "221", "supply_frequency": "50.0"}
INFLUENCES = {"load_current": ("20.0004", "20.0001"), "stability_current": ("20.0005", "20.0003")}


def test_a_calibrator_is_specified_entered_approved_and_printed(demo_server, open_page):
    model = f"PC-{uuid.uuid4().hex[:6]}"
    demo_server.shell(
        "from lims.customers.models import InstrumentModel;"
        f"InstrumentModel.objects.create(name='校验仪', model={model!r}, manufacturer='示例', procedure='jjf-ji-31')"
    )
    page = open_page(demo_server, "technician")
    page.goto(f"/models/?q={model}")
    page.get_by_role("row", name=model).get_by_role("link").first.click()
    page.get_by_role("link", name="编辑量程").click()
    page.get_by_label("冷端温度测量的准确度").fill("0.33")
    page.locator("[data-grid] input").first.evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
        }""",
        "\r\n".join("\t".join(row) for row in RANGES),
    )
    page.get_by_role("button", name="保存").click()
    expect(page.get_by_role("cell", name="±1.0")).to_be_visible()

    serial = sheets.new_instrument(demo_server, model)
    url = sheets.start_record(page, serial)
    page.get_by_role("button", name="其余记为正常").click()
    sheets.fill(page, CONDITIONS | {"temperatures.t1.junction": "20"})
    expect(sheets.cell(page, "temperatures.t1.points.p5.input")).to_have_attribute("placeholder", "32.4773")
    currents = ["0.0002", "5.0003", "10.0004", "15.0006", "20.0012"]
    sheets.paste(page, "electrical.t2.points.p1.standard", [[text] for text in currents])
    sheets.cell(page, "temperatures.t1.points.p1.readings.up").focus()
    sheets.type_on(
        page, ["0.21", "200.32", "400.41", "600.50", "800.57", "32.477", "600.52", "400.44", "200.35", "0.24"]
    )
    slip = sheets.cell(page, "temperatures.t1.points.p5.readings.down")
    expect(slip).to_have_attribute("data-mark", "error")
    slip.fill("800.67")
    for key, (first, second) in INFLUENCES.items():
        sheets.fill(page, {f"influences.{key}.first": first, f"influences.{key}.second": second})
    sheets.evaluate_and_submit(page)

    sheets.approve(open_page(demo_server, "signatory"), url)
    pdf = sheets.download_certificate(open_page(demo_server, "customer"), serial)
    text = " ".join(sheets.pdf_text(pdf).replace("*", "").split())
    for words in ("20.000 20.0012", "33.2754", "32.4773", "800.67", "800 0.67 — 0.39 2", "负载时为 0.0015 %"):
        assert words in text
