"""The eleven shipped methods, each with its standards, an instrument and an issued certificate."""

from typing import Any

from certificates.demo.workshop import Demo, days_ago
from certificates.methods.publishing import install_shipped
from certificates.procedures import method_samples
from certificates.procedures.method import files
from certificates.procedures.method.definition import Method
from certificates.records import drafting
from certificates.records.models import Record, State
from lims.customers.models import Instrument, InstrumentModel
from lims.standards.models import Standard

ORDER = 15
# By method and role: name, range, unit, accuracy, and what the certificate gives. Figures follow the annexes.
STANDARDS: dict[str, dict[str, tuple[str, str, str, str, str, dict[str, Any]]]] = {
    "pressure-gauge": {"piston": ("活塞式压力计", "0.1", "70", "MPa", "0.02 级", {})},
    "torque-wrench": {"tester": ("扭矩扳子检定仪", "1", "2000", "N·m", "1 级", {})},
    "weighing-instrument": {"weights": ("标准砝码", "0.001", "20000", "g", "F2 等级", {})},
    "brinell-tester": {"block": ("标准布氏硬度块", "90", "330", "HBW", "Urel = 0.4 % (k = 2)", {})},
    "gauge-block": {
        "reference": ("标准量块", "0.5", "100", "mm", "2 等", {}),
        "comparator": ("接触式干涉仪", "0", "100", "mm", "分度值 0.1 μm", {}),
    },
    "glass-thermometer": {
        "reference": (
            *("标准水银温度计", "-10", "5", "℃", "U = 0.03 ℃ (k = 2)"),
            {"U": "0.03", "points": [{"nominal": "-10", "correction": "0.01"}, {"nominal": "0", "correction": "0.00"}]},
        ),
        "bath": ("低温恒温槽", "-10", "5", "℃", "均匀性 0.04 ℃", {"uniformity": "0.04", "fluctuation": "0.04"}),
    },
    "base-metal-thermocouple": {
        "reference": ("标准铂铑10-铂热电偶", "300", "1100", "℃", "二等", {"U": "0.6"}),
        "furnace": ("热电偶检定炉", "300", "1200", "℃", "温差 ≤ 1 ℃", {}),
        "voltmeter": ("数字多用表", "0", "100", "mV", "六位半", {}),
    },
    "pointer-meter": {"source": ("多功能标准源", "0", "1000", "V", "DCV ±0.0018 %", {})},
    "digital-multimeter": {"source": ("高精度多功能标准源", "0", "1000", "V", "DCV ±0.00035 %", {})},
    "power-sensor": {
        "mount": ("标准功率座", "0.01", "18", "GHz", "Urel = 1.5 %～2.0 % (k = 2)", {}),
        "control": ("射频控制单元", "0.5", "10", "mW", "±(0.1 % + 5 μW)", {}),
    },
    "signal-generator": {
        "meter": ("功率计", "-50", "0", "dBm", "Urel = 2 % (k = 2)", {}),
        "analyser": ("频谱分析仪", "-130", "0", "dBm", "线性度 ±0.13 dB", {}),
    },
}


def build(demo: Demo) -> None:
    with days_ago(30):
        install_shipped(by=demo.manager, slugs=list(files.shipped()))
    for number, method in enumerate(files.shipped().values(), start=1):
        with days_ago(25 - number):
            record = sample_record(demo, method, number)
            demo.advance(record, State.ISSUED)
            demo.hand_back(record)


def sample_record(demo: Demo, method: Method, number: int) -> Record:
    """A complete draft with the method's sample readings, which are the annex's."""
    chosen = _standards(demo, method, number)
    facts = method.sample.model_dump(exclude={"values", "standards"})
    model = InstrumentModel(
        name=method.name.zh, model=f"SL-{100 + number}", manufacturer="示例仪器有限公司", procedure=method.slug, **facts
    )
    instrument = Instrument(customer=demo.pharma, model=demo.register(model), serial=f"M26{number:04}")
    demo.receive(demo.register(instrument))
    record = demo.start(instrument)
    data = method_samples.sample_sheet(method, record.calibrated_on).model_dump()  # type: ignore[arg-type]
    data |= {"place": record.sheet.place, "standards": [{"id": each} for each in chosen.values()]}
    for part in (data, *(point for points in data["tables"].values() for point in points)):
        part["roles"] = {role: chosen[role] for role in part["roles"]}
    return drafting.replace_sheet(by=demo.technician, record=record, data=data, version=record.version)


def _standards(demo: Demo, method: Method, number: int) -> dict[str, str]:
    chosen = {}
    for index, role in enumerate(method.standards, start=1):
        name, low, high, unit, accuracy, certificate = STANDARDS[method.slug][role.key]
        fields: dict[str, Any] = {
            "name": name,
            "range_low": low,
            "range_high": high,
            "unit": unit,
            "accuracy": accuracy,
        }
        fields |= {"kind": role.kind, "number": f"ZB-{number:02}{index}", "model": f"SB-{number}{index}0"}
        standard: Standard = demo.standard(**fields, division="0.1" * (role.kind == "mercury"), certificate=certificate)
        chosen[role.key] = str(standard.pk)
    return chosen
