"""The first versions of the budget templates: appendix C for mercury, appendix D for an SPRT."""

from typing import Any

from certificates.procedures import budget_parts
from certificates.procedures.base import ShippedTemplate
from lims.core.messages import Message

_REPEATABILITY = "测量重复性 Repeatability"
_RESOLUTION = "采集仪分辨力 Logger's resolution"
_CERTIFICATE = "标准器量值溯源 Standard's certificate"
_UNIFORMITY = "温场不均匀 Uniformity of the bath or chamber"

_SHARED = {
    "nominal": Message("The calibration point, ℃"),
    "resolution": Message("The logger's resolution, ℃"),
    "uniformity": Message("Uniformity of the bath or chamber, ℃"),
    "standard_U": Message("Expanded uncertainty on the thermometer's certificate, ℃"),
    "standard_k": Message("Coverage factor on the thermometer's certificate"),
}


def _bounds(name: str, half_width: str, source: str, **more: Any) -> dict[str, Any]:
    return {"id": name, "kind": "bounds", "half_width": half_width, "source": source, **more}


def _repeatability(readings: str) -> dict[str, Any]:
    return {"id": "rep", "kind": "readings", "readings": readings, "method": "range", "source": _REPEATABILITY}


_RES = {"id": "res", "kind": "resolution", "step": "{resolution}", "source": _RESOLUTION}
_CERT = {"id": "cert", "kind": "expanded", "U": "{standard_U}", "k": "{standard_k}", "source": _CERTIFICATE}

MERCURY = ShippedTemplate(
    title=Message("Temperature logger against a mercury thermometer (JJF 1366 appendix C)"),
    document={
        "measurand": "Δt",
        "model": "δti - td",
        "unit": "℃",
        "inputs": [
            {
                "name": "δti",
                "value": "{difference}",
                "unit": "℃",
                "description": "采集仪与标准器示值之差 Logger less standard",
                "components": [
                    _repeatability("{differences}"),
                    _RES,
                    _bounds("bath", "{uniformity}", _UNIFORMITY),
                    _bounds("tilt", "0.02", "温度计插入不垂直 Thermometer not upright"),
                    _bounds("reading", "{division}/20", "温度计估读 Reading between marks"),
                ],
            },
            {
                "name": "td",
                "value": "{correction}",
                "unit": "℃",
                "description": "标准器示值修正值 Standard's correction",
                "components": [_CERT],
            },
        ],
        "larger_of": [["rep", "res"]],
        "coverage": {"k": 2},
    },
    placeholders=_SHARED
    | {
        "differences": Message("The four differences between logger and standard, ℃"),
        "difference": Message("Their mean, ℃"),
        "correction": Message("The thermometer's correction at the point, ℃"),
        "division": Message("The thermometer's scale division, ℃"),
    },
    sample={
        "nominal": "20",
        "resolution": "0.1",
        "uniformity": "0.01",
        "standard_U": "0.04",
        "standard_k": "2",
        "differences": ["0.16", "0.15", "0.16", "0.15"],
        "difference": "0.155",
        "correction": "0.02",
        "division": "0.1",
    },
)

SPRT = ShippedTemplate(
    title=Message("Temperature logger against an SPRT (JJF 1366 appendix D)"),
    document={
        "measurand": "Δt",
        "model": "ti - t0",
        "unit": "℃",
        "inputs": [
            {
                "name": "ti",
                "value": "{mean}",
                "unit": "℃",
                "description": "采集仪示值 Logger's indication",
                "components": [_repeatability("{readings}"), _RES | {"reliability": 0.1}],
            },
            {
                "name": "t0",
                "value": "{actual}",
                "unit": "℃",
                "description": "实际温度 Actual temperature",
                "components": [
                    _CERT | {"reliability": 0.1},
                    _bounds("bridge", "{bridge_mpe}*{W}/{dW_dt}", "电测设备 Bridge", reliability=0.1),
                    _bounds(
                        "triple_point",
                        "{triple_point_drift}",
                        "水三相点电阻值变化 Change of Rtp in use",
                        reliability=0.1,
                    ),
                    _bounds("bath", "{uniformity}/2", _UNIFORMITY, reliability=0.1),
                ],
            },
        ],
        "larger_of": [["rep", "res"]],
        "coverage": {"p": 0.95},
    },
    placeholders=_SHARED
    | {
        "readings": Message("The logger's four readings, ℃"),
        "mean": Message("Their mean, ℃"),
        "actual": Message("The actual temperature, ℃"),
        "bridge_mpe": Message("The bridge's relative maximum permissible error"),
        "W": Message("The SPRT's resistance ratio at the point"),
        "dW_dt": Message("The slope of the resistance ratio, per ℃"),
        "triple_point_drift": Message("Change of the triple-point resistance in use, ℃"),
    },
    sample={
        "nominal": "50",
        "resolution": "0.01",
        "uniformity": "0.01",
        "standard_U": "0.0048",
        "standard_k": "2",
        "readings": ["50.03", "50.04", "50.04", "50.04"],
        "mean": "50.0375",
        "actual": "50.011043",
        "bridge_mpe": "0.00001",
        "W": "1.1978404",
        "dW_dt": "0.003927411",
        "triple_point_drift": "0.002",
    },
)

SENSORLESS = ShippedTemplate(
    title=Message("Temperature logger without sensors, by nominal inputs"),
    document=budget_parts.nominal_input("{mean}", [_repeatability("{readings}"), _RES]),
    placeholders=budget_parts.STANDARD
    | budget_parts.SIGNAL
    | {
        "resolution": _SHARED["resolution"],
        "readings": SPRT.placeholders["readings"],
        "mean": SPRT.placeholders["mean"],
    },
    sample=budget_parts.SIGNAL_SAMPLE
    | {"resolution": "0.1", "readings": ["800.6", "800.6", "800.7", "800.6"], "mean": "800.625"},
)

TEMPLATES = {"jjf-1366-mercury": MERCURY, "jjf-1366-sprt": SPRT, "jjf-1366-sensorless": SENSORLESS}
