"""Stored uncertainty budgets: one with a history and a Monte Carlo run, one with a fitted line, and one unfinished."""

from typing import Any

from budgets.workbench import library
from budgets.workbench.saving import change_budget, create_budget
from budgets.workbench.simulations import request_simulation
from certificates.demo.workshop import Demo, days_ago

ORDER = 80

# For each input of JJF 1059.1 A.3.1: what it is, and the source of each of its components.
_GAUGE_BLOCK = {
    "ls": ("标准量块在 20 ℃ 时的长度", ["标准量块的校准证书"]),
    "d": ("两量块的长度差", ["测量重复性", "比较仪示值误差"]),
    "da": ("两量块的热膨胀系数之差", ["热膨胀系数之差"]),
    "theta": ("量块温度与 20 ℃ 之差", ["测试台平均温度", "温度周期性变化"]),
    "alpha_s": ("标准量块的热膨胀系数", ["标准量块的热膨胀系数"]),
    "dtheta": ("两量块的温度差", ["两量块的温度差"]),
}


def _gauge_block() -> dict[str, Any]:
    document = library.entry("jjf1059-a31-gauge-block").document
    for quantity in document["inputs"]:
        quantity["description"], sources = _GAUGE_BLOCK[quantity["name"]]
        for component, source in zip(quantity["components"], sources, strict=True):
            component["source"] = source
    return document | {
        "title": "50 mm 量块的校准",
        "description": "在比较仪上与同标称长度的标准量块比较，求被校量块在 20 ℃ 时的长度。数据取自 JJF 1059.1 A.3.1。",
    }


def build(demo: Demo) -> None:
    with days_ago(40):
        budget = create_budget(by=demo.technician, document=_gauge_block() | {"coverage": {"k": 2}})
    with days_ago(12):
        checked = _gauge_block() | {"monte_carlo": {"trials": 200_000}}
        change_budget(by=demo.reviewer, budget=budget, document=checked, version=budget.version)
        line = library.entry("jjf1059-a32-line-fit").document
        create_budget(by=demo.technician, document=line | {"title": "温度计在 30 ℃ 的修正值（校准直线）"})
    request_simulation(by=demo.reviewer, document=checked)
    readings = {"kind": "readings", "readings": ["50.2", "50.4", "50.3", "50.3"], "source": "测量重复性"}
    inputs = [{"name": "Hx", "unit": "%RH", "components": [readings]}, {"name": "Hs", "unit": "%RH"}]
    unfinished = {"title": "湿度记录仪示值误差", "measurand": "ΔH", "model": "Hx - Hs", "unit": "%RH", "inputs": inputs}
    create_budget(by=demo.technician, document=unfinished)
