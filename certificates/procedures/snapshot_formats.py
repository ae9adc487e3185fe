"""Opening a stored snapshot of any format. An older one is converted in memory: its text is hashed and signed.

Format 1, which 0.1.0 wrote, kept the meaning of a result in its key and its labels. This module is the only place
that takes those apart. What it looks for is what 0.1.0 wrote, so it does not change when a label is reworded.
"""

from typing import Any

from pydantic_core import from_json

from certificates.procedures.bench import Instrument
from certificates.procedures.cells import FAILED_CHECK
from certificates.procedures.conformity import overall_verdict
from certificates.procedures.findings import BEYOND_LIMITS, OTHER_UNIT
from certificates.procedures.jjf1366.sheet import series_key as logger_series_key
from certificates.procedures.jjfji31.sheet import CalibratorSheet
from certificates.procedures.jjfji31.sheet import series_key as calibrator_series_key
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import RANGE, Meaning, Phase, Polarity
from certificates.procedures.method.figures import full_scale_named
from certificates.procedures.snapshot import Snapshot

Json = dict[str, Any]

_PHASES = {"%(display)s, before adjustment": Phase.AS_FOUND, "%(display)s, after adjustment": Phase.AS_LEFT}
# The findings that have been given a code since.
_CODES = {
    "At %(point)s an error exceeds the maximum permissible error.": BEYOND_LIMITS,
    "%(table)s: an error exceeds the maximum permissible error.": BEYOND_LIMITS,
    "The model's MPE, “%(text)s”, cannot be applied to %(table)s.": OTHER_UNIT,
    "The register has no range of %(name)s in %(unit)s. See that it covers the points.": OTHER_UNIT,
}


def read_snapshot(content: str) -> Snapshot:
    """The snapshot in a submission's text, in today's format. Raises ValueError if the text is not one."""
    stored = from_json(content)
    if stored.get("format") == 1:
        return _from_format_1(stored)
    return Snapshot.model_validate(stored)


def _from_format_1(stored: Json) -> Snapshot:
    results = stored.pop("results")
    if stored["procedure_slug"] == "jjf-1366":
        _place_on_logger(results, stored["sheet_data"])
    elif stored["procedure_slug"] == "jjf-ji-31":
        _place_on_calibrator(results, stored["sheet_data"])
    else:
        _place_in_method(results)

    instrument = Instrument.model_validate(stored["bench"]["instrument"])
    for result in results:
        _give_typed_fields(result, instrument)
    for finding in stored["findings"]:
        finding["code"] = _CODES.get(finding["message"]["template"], finding["code"])
    snapshot = Snapshot.model_validate(stored | {"format": 2, "outcomes": results, "later_checks": ()})

    checks = stored["sheet_data"].get("checks", {}).values()
    check_failed = any(check["verdict"].strip() == FAILED_CHECK for check in checks)
    return snapshot.model_copy(update={"verdict": overall_verdict(snapshot.outcomes, check_failed=check_failed)})


def _place_on_logger(results: list[Json], sheet: Json) -> None:
    """Keys are runs.RUN.points.POINT.readings.CHANNEL."""
    displays = {run["id"]: run["display"] for run in sheet["runs"]}
    names = {channel["id"]: channel["name"] for channel in sheet["channels"]}
    for result in results:
        _, run, _, point, _, channel = result["key"].split(".")
        result["block"] = f"runs.{run}"
        result["point"] = f"runs.{run}.points.{point}"
        result["series_key"] = logger_series_key(displays[run], names[channel])


def _place_on_calibrator(results: list[Json], sheet_data: Json) -> None:
    """Keys are SECTION.BLOCK.points.POINT, and then .negative for the reversed polarity."""
    sheet = CalibratorSheet.model_validate(sheet_data)
    for result in results:
        section, block, _, point, *negative = result["key"].split(".")
        result["block"] = f"{section}.{block}"
        result["point"] = f"{section}.{block}.points.{point}"
        result["polarity"] = Polarity.REVERSED if negative else Polarity.DIRECT
        result["series_key"] = calibrator_series_key(sheet.block(block))


def _place_in_method(results: list[Json]) -> None:
    """Keys are tables.TABLE.POINT, and the table's key is the quantity."""
    for result in results:
        result["block"] = f"tables.{result['quantity']}"
        result["point"] = result["key"]
        result["series_key"] = result["quantity"]


def _give_typed_fields(result: Json, instrument: Instrument) -> None:
    result["series_name"], result["phase"] = _without_phase(result.pop("series"))
    if result.pop("as_found"):
        result["phase"] = Phase.AS_FOUND
    # Only a result that was not an error of indication had a name.
    result["meaning"] = Meaning.OTHER if result["name"] else Meaning.ERROR
    if RANGE in result["conditions"]:
        result["full_scale"] = full_scale_named(result["conditions"][RANGE], instrument)
    result["limits"] = Limits.within(result.pop("mpe"))
    if result["conformity"]:
        del result["conformity"]["mpev"]


def _without_phase(title: Json) -> tuple[Json, Phase]:
    """A stored title without its ", after adjustment", however deep that lies, and the phase that this named."""
    if title["template"] in _PHASES:
        return title["params"]["display"], _PHASES[title["template"]]
    for name, part in title["params"].items():
        if isinstance(part, dict):
            bare, phase = _without_phase(part)
            if phase != Phase.UNADJUSTED:
                return title | {"params": title["params"] | {name: bare}}, phase
    return title, Phase.UNADJUSTED
