"""The part of a logger's sheet that a whole run has in common: the conditions, and the first table's reference side."""

from typing import Any

from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.procedures.sheet import Sheet

FIELDS = (
    "calibrated_on",
    "place",
    "temperature",
    "humidity",
    "standards",
    "components",
    "departures",
    "sensor",
    "reference",
    "installation",
    "settling_minutes",
    # Reading times that are left empty follow from these.
    "record_interval",
    "send_interval",
    "current",
    "depth",
    "R_tp",
    "signal",
    "compensation",
    "junction",
    "e",
    "source",
)


def shared_part(sheet: LoggerSheet) -> dict[str, Any]:
    """Itself a valid sheet, without channels."""
    data = sheet.model_dump(mode="json")
    tables = [
        {"id": "shared", "display": table["display"], "points": [point | {"readings": {}} for point in table["points"]]}
        for table in data["runs"][:1]
    ]
    return {name: data[name] for name in FIELDS} | {"runs": tables}


def same(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Whether two shared parts say the same, even if the release that stored one of them had fewer fields."""
    return one == other or _with_todays_fields(one) == _with_todays_fields(other)


def _with_todays_fields(shared: dict[str, Any]) -> dict[str, Any]:
    return shared_part(LoggerSheet.model_validate(shared))


def with_shared(sheet: LoggerSheet, shared: dict[str, Any]) -> dict[str, Any]:
    """The sheet's data with that shared part, and its own readings at the points that remain."""
    shared = _with_todays_fields(shared)
    data = sheet.model_dump(mode="json")
    for own, common in zip(data["runs"], shared["runs"], strict=False):
        readings = {point["id"]: point["readings"] for point in own["points"]}
        own["points"] = [point | {"readings": readings.get(point["id"], {})} for point in common["points"]]
        own["display"] = common["display"]
    return data | {name: shared[name] for name in FIELDS}


def can_merge(current: dict[str, Any], *, before: dict[str, Any], after: dict[str, Any]) -> bool:
    """Whether a change from `before` to `after` can be kept beside those that have made `current` of `before`."""
    if same(current, before):
        return True
    now, old, new = _texts(current), _texts(before), _texts(after)
    if old.keys() != new.keys():
        # A point or a standard came or went, which cannot be merged cell by cell.
        return False
    for path, text in _changed_cells(old, new).items():
        changed_otherwise = now.get(path) not in (old[path], text)
        if changed_otherwise:
            return False
    return True


def merged(current: dict[str, Any], *, before: dict[str, Any], after: dict[str, Any]) -> dict[str, Any]:
    """`current` with a change that was made to an older copy. Ask `can_merge` first."""
    if same(current, before):
        return after
    changed = _changed_cells(_texts(before), _texts(after))
    return shared_part(LoggerSheet.model_validate(current).with_texts(changed))


def _texts(shared: dict[str, Any]) -> dict[str, str]:
    return LoggerSheet.model_validate(shared).texts()


def _changed_cells(old: dict[str, str], new: dict[str, str]) -> dict[str, str]:
    return {path: text for path, text in new.items() if old.get(path) != text}


def is_shared(path: str, sheet: Sheet) -> bool:
    """Whether a path lies in `shared_part`. It goes by the path, because a corrected cell may have been removed."""
    tables = sheet.as_type(LoggerSheet).runs
    in_first_table = any(path.startswith(f"runs.{table.id}.points.") for table in tables[:1])
    return path.partition(".")[0] in FIELDS or (in_first_table and ".readings." not in path)
