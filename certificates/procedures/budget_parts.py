"""What the budget templates of electrically fed instruments share (JJF(吉) 31 appendix A)."""

from typing import Any

from lims.core.messages import Message

Part = dict[str, Any]

STANDARD = {
    "specified_U": Message("The standard's specification on the range in use, if it states a confidence"),
    "specified_k": Message("The coverage factor of that specification"),
    "specified_limit": Message("The standard's specification on the range in use, if it is a plain limit"),
    "traceability_U": Message("Expanded uncertainty of the standard's traceability"),
    "traceability_k": Message("The coverage factor of that traceability"),
}
SIGNAL = {
    "nominal": Message("The calibration point, ℃"),
    "unit": Message("The signal's unit, mV or Ω"),
    "table": Message("The table value at the point"),
    "e": Message("The table value at the cold junction, or 0"),
    "slope": Message("The slope at the point, per ℃"),
    "junction_accuracy": Message("The cold junction's accuracy in ℃, if it is compensated"),
    "junction_gain": Message("The slope at the cold junction over that at the point, and at least 1"),
    "signal": Message("The signal that the standard sourced or measured"),
}
# Type K at 800 ℃ with the junction at 20 ℃.
SIGNAL_SAMPLE = {
    "nominal": "800",
    "unit": "mV",
    "table": "33.2754",
    "e": "0.7981",
    "slope": "0.041",
    "junction_accuracy": "0.33",
    "junction_gain": "1.00",
    "signal": "32.4773",
    "specified_U": "0.0014",
    "specified_k": "2.58",
    "specified_limit": None,
    "traceability_U": "0.0005",
    "traceability_k": "2",
}

_SPECIFICATION = "标准器技术指标 Standard's specification"
OF_STANDARD: list[Part] = [
    {"id": "spec", "kind": "expanded", "U": "{specified_U}", "k": "{specified_k}", "source": _SPECIFICATION},
    {"id": "limit", "kind": "bounds", "half_width": "{specified_limit}", "source": _SPECIFICATION},
    {
        "id": "trace",
        "kind": "expanded",
        "U": "{traceability_U}",
        "k": "{traceability_k}",
        "source": "标准器量值溯源 Standard's traceability",
    },
]


def quantity(name: str, value: str, unit: str, description: str, components: list[Part] | None = None) -> Part:
    return {"name": name, "value": value, "unit": unit, "description": description, "components": components or []}


def signal_inputs(table: str, signal: str, components: list[Part]) -> list[Part]:
    """The inputs named `table` and `signal`, and e, S and δj."""
    source = "冷端温度测量的准确度 Cold junction's accuracy"
    half_width = "{junction_accuracy}*{junction_gain}"
    junction = {"id": "junction", "kind": "bounds", "half_width": half_width, "source": source}
    return [
        quantity(table, "{table}", "{unit}", "理论电量值 Table value"),
        quantity(signal, "{signal}", "{unit}", "标准器的电量值 Standard's value", components),
        quantity("e", "{e}", "{unit}", "冷端温度的电量值 Table value at the cold junction"),
        quantity("S", "{slope}", "{unit}/℃", "电量值-温度变化率 Slope"),
        quantity("δj", "0", "℃", "冷端补偿的误差 Error of the compensation", [junction]),
    ]


def nominal_input(shown: str, indication: list[Part]) -> Part:
    """The budget of a display that is fed the signal of a point. `indication` has the components rep and res."""
    return {
        "measurand": "Δt",
        "model": "td - (ts + (As + e - Ad)/S + δj)",
        "unit": "℃",
        "inputs": [
            quantity("td", shown, "℃", "显示温度值 Indication", indication),
            quantity("ts", "{nominal}", "℃", "校准点 Calibration point"),
            *signal_inputs("Ad", "As", OF_STANDARD),
        ],
        "larger_of": [["rep", "res"]],
        "coverage": {"k": 2},
    }
