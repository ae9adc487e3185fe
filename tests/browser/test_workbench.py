"""The budget editor in a browser."""

import json

import pytest
from playwright.sync_api import expect

from budgets import engine
from budgets.engine.examples import load_examples
from tests.services.installation import Installation

PASSWORD = "a made-up password"
SET_UP = f"""
from lims.accounts.models import Laboratory, User
from lims.standards.models import Standard
Laboratory.objects.create(name="示例实验室", address="示例路 1 号")
User.objects.create_user("manager", password="{PASSWORD}", name="示例", roles=["manager"])
Standard.objects.create(name="电桥", kind="bridge", number="B-1", relative_mpe="0.00001")
"""
# JJF 1059.1 A.3.1, in the order in which the model names them.
GAUGE_BLOCK = [
    ("50.000623", "mm", [("expanded", {"U": "0.075 μm", "k": "3", "dof": "18"})]),
    (
        "215",
        "nm",
        [
            ("deviation", {"s": "10", "mean_of": "5", "dof": "24"}),
            ("bounds", {"half_width": "0.015 μm", "reliability": "25%"}),
        ],
    ),
    ("0", "1/℃", [("bounds", {"half_width": "1e-6", "reliability": "10%"})]),
    ("-0.1", "℃", [("standard", {"u": "0.2"}), ("bounds", {"half_width": "0.5", "distribution": "arcsine"})]),
    ("11.5e-6", "1/℃", [("bounds", {"half_width": "2e-6"})]),
    ("0", "℃", [("bounds", {"half_width": "0.05", "reliability": "50%"})]),
]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("workbench")) as installation:
        installation.prepare("migrate").serve().shell(SET_UP)
        yield installation


@pytest.fixture
def page(open_page, server):
    return open_page(server, "manager", password=PASSWORD)


def at(page, path):
    return page.locator(f'[data-key][data-path="{path}"]').locator("visible=true")


def put(page, path, value):
    field = at(page, path)
    field.select_option(value) if field.evaluate("field => !!field.options") else field.fill(value)


def add_component(page, index, kind, values):
    quantity = page.locator(".budget-input").nth(index)
    quantity.get_by_text("添加分量").click()
    quantity.locator(f"[data-value*={kind}]").click()
    component = quantity.locator(".budget-component").last
    component.locator("summary").click()
    for key, value in values.items():
        put(page, f"{component.get_attribute('data-path')}.{key}", value)


def held(page):
    return json.loads(page.locator("[data-document]").input_value())


def test_the_gauge_block_budget_is_built_from_an_empty_page(page):
    page.goto("/budgets/new/")
    for path, value in {"title": "量块", "measurand": "l", "unit": "mm"}.items():
        put(page, path, value)
    page.get_by_label("测量模型").fill("ls + d - ls*(da*theta + alpha_s*dtheta)")
    expect(page.locator(".budget-input")).to_have_count(6)
    expect(page.locator("[data-formula] math")).to_contain_text("θ")
    for index, (value, unit, components) in enumerate(GAUGE_BLOCK):
        put(page, f"inputs[{index}].value", value)
        put(page, f"inputs[{index}].unit", unit)
        for kind, values in components:
            add_component(page, index, kind, values)
    page.get_by_label("扩展不确定度的确定方法").select_option("p")
    for path, value in {"coverage.p": "0.99", "rounding.digits": "2", "meta.uncertainty_unit": "nm"}.items():
        put(page, path, value)
    expect(page.locator("[data-headline]")).to_contain_text("l = 50.000 838 mm")
    expect(page.locator("[data-headline]")).to_contain_text("U99 = 93 nm")

    page.get_by_label("用蒙特卡洛法验证结果").select_option("yes")
    page.get_by_role("button", name="运行蒙特卡洛法").click()
    expect(page.get_by_role("img", name="直方图")).to_be_visible()
    page.get_by_role("button", name="保存", exact=True).click()
    page.wait_for_url(lambda url: "/new/" not in url)
    expect(page.locator("[data-headline]")).to_contain_text("U99 = 93 nm")
    report = page.request.get(page.get_by_role("link", name="评定报告").get_attribute("href"))
    assert report.body().startswith(b"%PDF")


def test_the_forms_give_back_every_document_as_it_was(page):
    page.goto("/budgets/new/")
    odd = {"kind": "bounds", "half_width": "1", "k": 2, "distribtion": "normal", "meta": {"mine": [1]}}
    documents = [example.budget for example in load_examples()] + [
        {"model": "x", "inputs": [{"name": "x", "components": [odd]}], "monte_carlo": {}, "format": 1},
        {"monte_carlo": {"trials": "adaptive", "seed": 7}, "correlations": [{"between": ["p", "q"], "r": "readings"}]},
    ]
    script = """(root, documents) => documents.map((each) => {
        root.budgetEditor.load(each);
        return root.budgetEditor.document;
    })"""
    assert page.locator("[data-budget-editor]").evaluate(script, documents) == documents


def test_readings_are_pasted_checked_and_set_against_another_component(page):
    page.goto("/budgets/new/")
    put(page, "model", "x")
    add_component(page, 0, "readings", {"readings": "10.1\r\n10.2\r\n10,1\r\n"})
    expect(at(page, "inputs[0].components[0].readings")).to_have_accessible_description(
        "第 3 个： “10,1”不是数字。", timeout=5000
    )
    put(page, "inputs[0].components[0].readings", "10.1\t10.2\t10.1, 10.2，10.1；15.0")
    expect(page.locator(".budget-series .notice")).to_contain_text("第 6 个测得值（15.0）为离群值")
    page.get_by_role("button", name="取自标准器").click()
    page.get_by_role("button", name="0.00001").click()
    page.get_by_role("button", name="添加一组").click()
    for box in page.locator("[data-members] input").all():
        box.check()
    put(page, "inputs[0].components[0].id", "rep")
    assert held(page)["larger_of"] == [["rep", "x"]]

    page.get_by_role("button", name="阿伦标准偏差").click()
    allan, bridge = engine.evaluate(held(page)).components
    assert allan.u == pytest.approx(((4 * 0.1**2 + 4.9**2) / 10) ** 0.5, rel=1e-5)
    assert (bridge.amount, bridge.used) == (pytest.approx(10.95e-5), False)


def test_nothing_typed_is_lost_to_leaving_a_colleague_or_an_expired_sign_in(page, open_page, server, console):
    console.allow("status of (401|409)")
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto("/budgets/examples/jjf1059-a11-weight/")
    page.get_by_role("button", name="另存为副本").click()
    page.wait_for_url(lambda url: "/examples/" not in url)
    put(page, "title", "我的")
    other = open_page(server, "manager", password=PASSWORD)
    other.goto(page.url)
    put(other, "title", "同事的")
    other.keyboard.press("Control+s")
    expect(other.locator("h1")).to_have_text("同事的")

    page.reload()
    page.get_by_role("button", name="恢复修改").click()
    cookies = page.context.cookies()
    page.context.clear_cookies(name="sessionid")
    page.keyboard.press("Control+s")
    expect(page.locator("#budget-refusal")).to_be_visible()
    page.context.add_cookies(cookies)
    page.locator("#signed-out").get_by_role("button").click()
    page.keyboard.press("Control+s")
    expect(page.locator("#budget-conflict del")).to_have_text("同事的")
    page.get_by_role("button", name="以我的作为下一版").click()
    expect(page.locator("h1")).to_have_text("我的")
    expect(page.locator("[data-shown-version]")).to_have_text("3")


def test_two_pasted_columns_become_a_fitted_line(page):
    page.goto("/budgets/new/")
    put(page, "model", "a + 10*b")
    page.get_by_role("button", name="添加直线").click()
    put(page, "fits[0].intercept", "a")
    put(page, "fits[0].slope", "b")
    at(page, "fits[0].x").evaluate("""(field) => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", "0\\t1.0\\r\\n1\\t3.1\\r\\n2\\t5.0\\r\\n");
        field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }""")
    expect(page.locator("[data-headline]")).to_contain_text("y = 21.0")
    expect(page.locator(".budget-input")).to_have_count(0)
    page.get_by_role("button", name="删除", exact=True).click()
    page.get_by_role("button", name="撤销").click()
    assert held(page)["fits"][0]["y"] == ["1.0", "3.1", "5.0"]


# As an earlier release would have left it: a first version with a wrong figure, and the laboratory's edit of that.
EDITED_BEFORE_A_CORRECTION = """
import copy
from budgets.workbench.models import BudgetTemplate
from certificates.procedures.jjf1366.templates import MERCURY
from lims.accounts.models import User
wrong = copy.deepcopy(MERCURY.document)
wrong["inputs"][0]["components"][3]["half_width"] = "0.2"
BudgetTemplate.objects.create(slug="jjf-1366-mercury", version=1, document=wrong)
own = {"document": wrong | {"coverage": {"k": 3}}, "note": "k = 3", "published_by": User.objects.get()}
BudgetTemplate.objects.create(slug="jjf-1366-mercury", version=2, **own)
"""


def test_a_manager_declines_the_softwares_correction_and_later_adopts_it(page, server):
    server.shell(EDITED_BEFORE_A_CORRECTION)
    server.lims("upgrade")
    page.goto("/")
    page.locator("section", has_text="评定模板的更正").get_by_role("link").click()
    correction = page.locator("#correction")
    expect(correction.locator(".changes").first).to_contain_text("0.2→0.02")
    expect(correction.locator(".changes").last).to_contain_text("3→2")

    page.get_by_role("button", name="保留现行版本").click()
    expect(correction).to_contain_text("决定不采用")
    page.get_by_role("link", name="以更正后的模板起草").click()
    expect(at(page, "inputs[0].components[3].half_width")).to_have_value("0.02")

    page.goto("/budget-templates/jjf-1366-mercury/")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="采用更正").click()
    expect(page.locator(".timeline li").first).to_contain_text("v3")
    expect(correction).to_have_count(0)
