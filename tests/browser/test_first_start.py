"""A real laboratory goes from its first start to its first record in the browser alone."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import sign_in

PASSWORD = "made-up-for-tests"


def fill(page, fields):
    for label, value in fields.items():
        page.get_by_label(label, exact=True).fill(value)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


@pytest.mark.on_services
def test_from_the_printed_link_to_the_first_record(empty_server, open_page, console):
    page = open_page(empty_server)
    page.clock.install()
    page.goto(empty_server.first_start_link)
    fill(page, {"名称": "示例新建实验室", "地址": "示例市"})
    press(page, "下一步")
    fill(page, {"姓名": "赵主任", "用户名": "zhao", "密码": PASSWORD, "确认密码": PASSWORD})
    expect(page.get_by_text("核验员的授权范围")).to_be_hidden()
    press(page, "下一步")

    page.get_by_label("类别").select_option("mercury")
    expect(page.get_by_label("相对最大允许误差")).to_be_hidden()
    fill(page, {"名称": "温度计", "设备编号": "T-1", "测量下限": "－30", "测量上限": "100", "分度值 / ℃": "0。1"})
    press(page, "保存")
    fill(page, {"证书编号": "JL-1", "发证机构": "示例院", "生效日期": "2026-01-01", "有效期至": "2099-01-01"})
    fill(page, {"扩展不确定度 U / ℃": "0.04", "证书数据表": "-20\t0.03\n60\t-0.04"})
    press(page, "保存")
    expect(page.get_by_role("cell", name="−0.04")).to_be_visible()

    page.get_by_role("link", name="首页").click()
    page.get_by_role("link", name="接收送校仪器").click()
    page.get_by_text("新增客户").click()
    fill(page, {"名称": "示例冷链", "地址": "示例市"})
    press(page, "保存并登记收样")
    page.get_by_text("新增仪器型号").click()
    fill(page, {"仪器名称": "记录仪", "型号": "TL-2", "制造单位": "示例厂", "测量下限": "-20", "测量上限": "60"})
    fill(page, {"分辨力": "0.1", "仪器编号": "001"})
    press(page, "保存并继续添加")
    expect(page.get_by_text("已登记 1 台")).to_be_visible()

    # The model is now found by keyboard, and what is typed survives a sign-in that expires meanwhile.
    picker = page.get_by_role("combobox", name="仪器型号")
    picker.fill("tl-")
    picker.press("Enter")
    expect(picker).to_have_value("记录仪 TL-2")
    fill(page, {"仪器编号": "002"})
    console.allow("401.*signed-in")
    page.context.clear_cookies(name="sessionid")
    page.clock.fast_forward("10:00")
    press(page, "保存")
    expect(page.get_by_role("dialog")).to_contain_text("登录已过期")
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="重新登录").click()
    sign_in(opened.value, "zhao", PASSWORD)
    press(page, "保存")

    page.get_by_role("link", name="002", exact=True).click()
    page.get_by_role("button", name="新建记录").click()
    expect(page).to_have_url(re.compile(r"/records/"))
