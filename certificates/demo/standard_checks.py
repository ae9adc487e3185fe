"""Three years of looking after the standards: drift, checks, repeatability tests and a reverse trace."""

import random
from typing import Any

from certificates.demo.workshop import Demo, day, days_ago
from certificates.standard_checks import tracing
from certificates.standard_checks.models import CertifiedValues, Conclusion, Plan, Result, Step, Task, Trace
from lims.standards.models import Standard

ORDER = 90
# By standard: each point with its unit and its values, the oldest first.
CERTIFIED = {
    "DX-01": [
        ("DCV 1 V", "V", "1.0000004 1.0000013 1.0000018 1.0000029"),
        ("DCV 10 V", "V", "10.000006 10.000014 10.000025 10.000031"),
        ("DCI 20 mA", "mA", "19.99992 20.00003 19.99996 20.00008"),
    ],
    "DX-04": [
        ("100 Ω", "Ω", "100.0011 100.0016 100.0023 100.0027"),
        ("1000 Ω", "Ω", "1000.008 1000.012 1000.013 1000.019"),
    ],
}


def build(demo: Demo) -> None:
    for number, points in CERTIFIED.items():
        for index, certificate in enumerate(Standard.objects.get(number=number).certificates.reverse()):
            rows = [{"point": point, "value": values.split()[index], "unit": unit} for point, unit, values in points]
            demo.register(CertifiedValues(certificate=certificate, rows=rows), by=demo.manager)
    _triple_point(demo)
    _bridge(demo)
    _repeatability(demo)
    _trace(demo)


def _plan(demo: Demo, number: str, **fields: Any) -> Plan:
    with days_ago(1100):
        return demo.register(Plan(standard=Standard.objects.get(number=number), **fields), by=demo.manager)


def _measure(demo: Demo, plan: Plan, days: int, level: float, spread: float, decimals: int) -> Result:
    chance = random.Random(days)
    readings = [f"{chance.gauss(level, spread):.{decimals}f}" for _ in range(plan.size)]
    with days_ago(days):
        return demo.register(Result(plan=plan, readings=readings, by=demo.technician))


def _triple_point(demo: Demo) -> None:
    """Monthly and in control, but for one check in a cell that was badly prepared."""
    criteria = {"reference": "25.48205", "tolerance": "0.00050", "unit": "Ω", "size": 4, "interval_months": 1}
    plan = _plan(demo, "RG-02", task=Task.CHECK, point="水三相点电阻", artefact="水三相点瓶 TP-07", **criteria)
    chance = random.Random(0)
    for month in range(36):
        days, level = 1076 - 30 * month, chance.gauss(25.48205, 0.00006)
        if month == 26:
            faulty = _measure(demo, plan, days + 2, 25.48168, 0.00002, 5)
            with days_ago(days + 1):
                note = "冰套冻制后未充分退火。重新冻制后复测，温度计本身无异常。"
                demo.register(Conclusion(result=faulty, note=note, set_aside=True), by=demo.manager)
        _measure(demo, plan, days, level, 0.00002, 5)


def _bridge(demo: Demo) -> None:
    """Creeping upwards of late. The last check is within its tolerance, but out of control."""
    criteria = {"reference": "100.00120", "tolerance": "0.00100", "unit": "Ω", "size": 4, "interval_months": 1}
    plan = _plan(demo, "RG-03", task=Task.CHECK, point="100 Ω 示值", artefact="100 Ω 标准电阻 BZ-3", **criteria)
    chance = random.Random(3)
    creep = [0.00009, 0.00016, 0.00024, 0.00027, 0.00055]
    for month, offset in enumerate([*(chance.gauss(0, 0.0001) for _ in range(31)), *creep]):
        _measure(demo, plan, 1050 - 30 * month, 100.0012 + offset, 0.00004, 5)


def _repeatability(demo: Demo) -> None:
    for number, point, artefact, unit, permitted, level, spread, decimals, latest in (
        ("RG-01", "20 ℃ 点", "温度数据采集仪 TV-1P", "℃", "0.015", 20.06, 0.009, 2, 350),
        ("DX-01", "DCV 10 V", "热工仪表校验仪 PC-300", "V", "0.00012", 10.0003, 0.00007, 4, 130),
    ):
        fields = {"point": point, "artefact": artefact, "unit": unit, "permitted_s": permitted}
        plan = _plan(demo, number, task=Task.REPEATABILITY, **fields)
        for years in (2, 1, 0):
            _measure(demo, plan, latest + 360 * years, level, spread, decimals)


def _trace(demo: Demo) -> None:
    finding = "复测工作区域均匀性为 0.03 ℃，超过 0.01 ℃ 的要求；原因是搅拌叶轮松动，已紧固并复测合格（虚构）。"
    with days_ago(6):
        bath = Standard.objects.get(number="RG-04")
        trace = demo.register(Trace(standard=bath, since=day(-354), until=day(-20), finding=finding), by=demo.manager)
    certificates = trace.certificates().order_by("calibrated_on")
    steps = [
        ("TL-2", Step.UNAFFECTED, "均匀性按 0.03 ℃ 重新评定，扩展不确定度远小于最大允许误差的 1/3，结果仍可使用。"),
        ("TV-1P", Step.AFFECTED, "分辨力 0.01 ℃，重新评定后扩展不确定度明显增大，须重新校准。"),
        ("TV-1P", Step.TOLD, "已电话并书面通知客户，约定送回重新校准。"),
    ]
    for model, step, note in steps:
        with days_ago(5 - (step == Step.TOLD)):
            chosen = [certificates.filter(model=model)[0].pk]
            tracing.mark_certificates(by=demo.manager, trace=trace, certificates=chosen, step=step, note=note)
