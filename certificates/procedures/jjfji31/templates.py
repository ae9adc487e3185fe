"""The first versions of the budget templates, after appendix A."""

from certificates.procedures import budget_parts as parts
from certificates.procedures.base import ShippedTemplate
from lims.core.messages import Message

_READING: list[parts.Part] = [
    {"id": "rep", "kind": "readings", "readings": "{readings}", "mean_of": 1, "source": "测量重复性 Repeatability"},
    {"id": "res", "kind": "resolution", "step": "{resolution}", "source": "分辨力 Resolution"},
    {
        "id": "res_alone",
        "kind": "resolution",
        "step": "{resolution_alone}",
        "source": "分辨力（未评定重复性） Resolution alone: no repeatability was evaluated",
    },
]
_OF_READING = {
    "readings": Message("The repeated readings at the point, if there are any"),
    "resolution": Message("The resolution of what was read, if repeatability is known"),
    "resolution_alone": Message("The resolution of what was read, if repeatability is not known"),
}
_SHOWN = {"shown": Message("The calibrator's indication")}
_ELECTRICAL = {
    **_OF_READING,
    **parts.STANDARD,
    **_SHOWN,
    "standard": Message("The standard's value"),
    "unit": Message("The range's unit"),
}
_FIVE_VOLTS = {
    "readings": ["5.00035", "5.00037", "5.00034", "5.00038", "5.00037", "5.00038"],
    "resolution": "0.00001",
    "resolution_alone": None,
    "shown": "5.00036",
    "standard": "5.00000",
    "unit": "V",
    "specified_U": "0.000043",
    "specified_k": "2.58",
    "specified_limit": None,
    "traceability_U": "0.000015",
    "traceability_k": "3",
}
_UNREPEATED = parts.SIGNAL_SAMPLE | {"readings": None, "resolution": None}
_COMMON = {"larger_of": [["rep", "res"]], "coverage": {"k": 2}}
# As in example 4: 0.67 ℃ with U = 0.39 ℃.
_TWO_DIGITS = {"rounding": {"digits": 2, "mode": "up"}}


def _electrical(of_shown: list[parts.Part], of_standard: list[parts.Part]) -> parts.Part:
    inputs = [
        parts.quantity("Xx", "{shown}", "{unit}", "显示值 Indication", of_shown),
        parts.quantity("Xs", "{standard}", "{unit}", "标准值 Standard's value", of_standard),
    ]
    return {"measurand": "Δ", "model": "Xx - Xs", "unit": "{unit}", "inputs": inputs, **_COMMON}


TEMPLATES = {
    # What scatters at a source's point is the multimeter's reading.
    "jjf-ji-31-source": ShippedTemplate(
        title=Message("Process calibrator, electrical source (JJF(吉) 31)"),
        document=_electrical([], _READING + parts.OF_STANDARD),
        placeholders=_ELECTRICAL,
        sample=_FIVE_VOLTS | {"shown": "5.0000", "standard": "5.00036"},
    ),
    "jjf-ji-31-measure": ShippedTemplate(
        title=Message("Process calibrator, electrical measurement (JJF(吉) 31)"),
        document=_electrical(_READING, parts.OF_STANDARD),
        placeholders=_ELECTRICAL,
        sample=_FIVE_VOLTS,
    ),
    "jjf-ji-31-source-temperature": ShippedTemplate(
        title=Message("Process calibrator, simulated temperature (JJF(吉) 31)"),
        document={
            "measurand": "Δt",
            "model": "(Xd - (Xs + e))/S - δj",
            "unit": "℃",
            "inputs": parts.signal_inputs("Xd", "Xs", _READING + parts.OF_STANDARD),
            **_COMMON,
            **_TWO_DIGITS,
        },
        placeholders=_OF_READING | parts.STANDARD | parts.SIGNAL,
        sample=_UNREPEATED | {"resolution_alone": "0.0001", "signal": "32.4712"},
    ),
    # The transition-point method is the same model, with the point as the indication and the input found as As.
    "jjf-ji-31-measure-temperature": ShippedTemplate(
        title=Message("Process calibrator, temperature measurement (JJF(吉) 31)"),
        document=parts.nominal_input("{shown}", _READING) | _TWO_DIGITS,
        placeholders=_OF_READING | parts.STANDARD | parts.SIGNAL | _SHOWN,
        sample=_UNREPEATED | {"resolution_alone": "0.01", "shown": "800.67"},
    ),
}
