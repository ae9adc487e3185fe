"""A manager defines a method for calipers from nothing, and the laboratory issues a certificate with it."""

from playwright.sync_api import expect

from tests.browser import sheets


def type_fields(scope, texts):
    for label, text in texts.items():
        scope.get_by_label(label).first.fill(text)


def add_row(page, button, texts):
    page.get_by_role("button", name=button).click()
    row = page.locator("[data-rows]", has=page.get_by_role("button", name=button)).locator("tbody tr").last
    type_fields(row, texts)
    return row


def add_component(quantity, kind, texts):
    quantity.locator("footer summary").click()
    quantity.locator(f"button[data-value*='\"{kind}\"']").click()
    for key, text in texts.items():
        quantity.locator(".budget-component").last.locator(f"[data-key={key}]").fill(text)


def save(page):
    page.get_by_role("button", name="保存草稿").click()


def define_caliper(page):
    page.goto("/methods/")
    page.get_by_role("link", name="新建方法").click()
    type_fields(
        page, {"测量仪器名称": "卡尺", "规范代号": "JJG 30—2012", "规范名称": "通用卡尺检定规程", "标识": "caliper"}
    )
    page.get_by_role("button", name="建立草稿").click()

    type_fields(page, {"环境温度下限": "15", "环境温度上限": "25", "湿度上限": "80"})
    add_row(page, "添加检查项目", {"代号": "look", "中文名称": "外观"})
    add_row(page, "添加一种标准器", {"代号": "block", "中文名称": "量块"})
    add_row(page, "添加一个量", {"代号": "dt", "中文名称": "温度差", "单位": "℃", "默认值或公式": "0.5"})
    save(page)

    table = {"代号": "length", "校准参量": "外尺寸", "校准点的单位": "mm", "预设的校准点": "41.2; 81.5"}
    expect(page.get_by_role("link", name="添加校准点表").first).to_have_attribute("aria-current", "page")
    type_fields(page, table)
    row = add_row(page, "添加一列", {"代号": "L", "中文名称": "卡尺示值", "单位": "mm", "次数": "3"})
    row.locator("select").select_option("readings")
    row.get_by_label("打印在证书上").check()
    save(page)

    page.locator("textarea[data-key=model]").fill("L - Ls")
    inputs = page.locator(".budget-input")
    expect(inputs).to_have_count(2)
    for quantity in inputs.all():
        quantity.locator("[data-key=unit]").fill("mm")
    add_component(inputs.first, "readings", {"source": "重复性", "readings": "{L}"})
    add_component(inputs.first, "resolution", {"source": "分辨力", "step": "{resolution}"})
    inputs.last.locator("[data-key=value]").fill("{dt}")
    expect(page.locator("[data-problems]")).to_contain_text("℃")
    inputs.last.locator("[data-key=value]").fill("{nominal}")
    add_component(inputs.last, "expanded", {"source": "量块", "U": "{block_U}", "k": "{block_k}"})
    add_component(inputs.last, "bounds", {"source": "温度差", "half_width": "{nominal}*11.5e-6[1/℃]*{dt}"})
    save(page)

    type_fields(page, {"仪器的分辨力或分度值": "0.01", "证书给出的扩展不确定度": "0.001"})
    type_fields(page.locator("[data-rows]"), {"校准点": "41.2", "卡尺示值": "41.21 41.22 41.21"})
    page.get_by_role("button", name="保存并试算").click()
    # 2·√(0.00333² + 0.00289² + 0.0005² + 0.00014²) = 0.00888
    expect(page.locator("#trial-results")).to_contain_text("y = 0.013 mm, U = 0.009 mm")


def test_a_caliper_method_from_nothing_to_its_certificate(demo_server, open_page, tmp_path):
    page = open_page(demo_server, "manager")
    define_caliper(page)
    preview = page.request.get(page.get_by_role("link", name="预览证书").get_attribute("href"))
    (tmp_path / "preview.pdf").write_bytes(preview.body())
    assert "41.213" in sheets.pdf_text(tmp_path / "preview.pdf")
    page.get_by_role("link", name="概览与版本").click()
    page.get_by_role("button", name="发布该草稿").click()
    expect(page.locator("h1")).to_contain_text("已发布")

    demo_server.shell(
        "from lims.customers.models import InstrumentModel as M; from lims.standards.models import Standard as S;"
        "M.objects.create(name='数显卡尺', model='KC-150', manufacturer='示例量具厂', procedure='caliper', unit='mm',"
        "range_low='0', range_high='150', resolution='0.01', mpe='±0.03');"
        "s = S.objects.create(name='5 等量块', kind='other', number='A-LK', unit='mm',"
        "range_low='10', range_high='300');"
        "s.certificates.create(number='LK1', issuer='示例院',"
        "valid_from='2020-01-01', valid_until='2099-01-01', U='0.001')"
    )
    page = open_page(demo_server, "technician")
    url = sheets.start_record(page, sheets.new_instrument(demo_server, "KC-150"))
    sheets.fill(page, {"temperature": "20.5", "humidity": "50", "checks.look.verdict": "normal"})
    sheets.cell(page, "tables.length.p1.cells.L-1").focus()
    sheets.type_on(page, ["41.21", "41.22", "41.21", "81.48", "81.48", "81.48"])
    sheets.saved(page)
    sheets.evaluate_and_submit(page)

    page = open_page(demo_server, "signatory")
    sheets.approve(page, url)
    [listed] = [
        each for each in page.request.get("/api/v1/certificates/").json()["results"] if each["procedure"] == "caliper"
    ]
    (tmp_path / "certificate.pdf").write_bytes(page.request.get(listed["pdf_url"]).body())
    text = " ".join(sheets.pdf_text(tmp_path / "certificate.pdf").split())
    for words in ("JJG 30—2012", "5 等量块", "41.2 41.213 0.013 0.009", "81.5 81.480 −0.020 0.006"):
        assert words.replace(" ", "") in text.replace(" ", "")
