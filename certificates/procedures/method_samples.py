"""Trying a method on its sample readings, through the same working and evaluation as a real record's."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from budgets.engine import BudgetError, Problem
from certificates.procedures import bench as facts
from certificates.procedures.evaluation import evaluate
from certificates.procedures.method.building import build
from certificates.procedures.method.definition import Column, Method, Role
from certificates.procedures.method.sheet import MethodSheet, Point, Verdict, roles_at_points
from certificates.procedures.sheet import UsedStandard
from certificates.procedures.snapshot import Snapshot
from lims import __version__
from lims.core import numbers
from lims.core.messages import Message

SAMPLE = "示例"
FAR = "1e15"


def spread(columns: Sequence[Column], texts: Mapping[str, str]) -> dict[str, str]:
    """Cells from a sample's texts, in which spaces part the readings. Any too many spoil the last cell."""
    cells: dict[str, str] = {}
    for column in columns:
        text = texts.get(column.key, "")
        cells |= zip(column.cells, text.split(maxsplit=max(len(column.cells) - 1, 0)), strict=False)
    return cells


def ambient_of(method: Method) -> dict[str, str]:
    """Ordinary conditions, moved inside the method's limits."""
    found = {}
    for name, usual in (("temperature", "20.0"), ("humidity", "50")):
        low, high = (numbers.parse(getattr(method.ambient, f"{name}_{end}")) for end in ("low", "high"))
        value = numbers.parse(usual) or 0
        found[name] = str(
            low if low is not None and value < low else high if high is not None and value > high else value
        )
    return found


def sample_sheet(method: Method, day: date) -> MethodSheet:
    ids = {role.key: str(number) for number, role in enumerate(method.standards, start=1)}
    tables = {
        table.key: [
            Point(
                id=f"p{number}",
                nominal=texts.get("nominal", ""),
                unit=(len(table.units) > 1 and texts.get("unit")) or table.units[0],
                cells=spread(table.columns, texts),
                roles={role.key: ids[role.key] for role in roles_at_points(method, table)},
            )
            for number, texts in enumerate(table.samples, start=1)
        ]
        for table in method.tables
    }
    return build(method.to_json()).sheet_type.model_validate(
        {
            **dict.fromkeys(("received_on", "calibrated_on"), day.isoformat()),
            **ambient_of(method),
            "place": SAMPLE,
            "standards": [UsedStandard(id=each) for each in ids.values()],
            "checks": {check.key: Verdict(verdict="normal") for check in method.checks},
            "roles": {role.key: ids[role.key] for role in method.standards if not role.per_point},
            "values": spread(method.values, method.sample.values),
            "tables": tables,
        }
    )


def sample_bench(method: Method, day: date) -> facts.Bench:
    sample = method.sample.model_dump(exclude={"values", "standards"})
    sample["unit"] = sample["unit"] or method.tables[0].units[0]
    return facts.Bench(
        customer=facts.Customer(name=SAMPLE, address=SAMPLE),
        instrument=facts.Instrument(name=method.name.zh, model=SAMPLE, manufacturer=SAMPLE, serial="0000", **sample),
        standards=tuple(
            _standard(method, role, number, sample["unit"], day) for number, role in enumerate(method.standards, 1)
        ),
    )


def _standard(method: Method, role: Role, number: int, unit: str, day: date) -> facts.Standard:
    """It has the same figures at every point, and no range."""

    def given(what: str) -> str:
        value = numbers.parse(method.sample.standards.get(f"{role.key}_{what}", ""))
        return "" if value is None else f"{value:f}"

    certificate = facts.StandardCertificate(
        number=SAMPLE,
        issuer=SAMPLE,
        valid_from=day,
        valid_until=day,
        U=given("U"),
        k=given("k") or "2",
        points=tuple(facts.TablePoint(nominal=end, correction=given("correction")) for end in (f"-{FAR}", FAR)),
        uniformity=given("uniformity"),
        fluctuation=given("fluctuation"),
    )
    return facts.Standard(
        id=number,
        kind=role.kind,
        name=role.label.zh,
        number=f"{SAMPLE}-{number}",
        unit=unit,
        accuracy=given("mpe") and f"±{given('mpe')}",
        division=given("division"),
        certificate=certificate,
    )


def try_method(method: Method, day: date) -> Snapshot:
    """The snapshot of a record of the samples. The method must have passed `validation.problems_of`."""
    # The made-up standards have no range to check.
    roles = tuple(role.model_copy(update={"covers": False}) for role in method.standards)
    procedure = build(method.model_copy(update={"standards": roles}).to_json())
    sheet, bench = sample_sheet(method, day), sample_bench(method, day)
    return Snapshot(
        **dict(evaluate(procedure, sheet, bench)),
        software=__version__,
        record_number=SAMPLE,
        procedure_slug=method.slug,
        definition=procedure.definition,
        bench=bench,
        sheet_data=sheet.model_dump(mode="json"),
    )


def trial_problems(method: Method, trial: Snapshot) -> list[Problem]:
    """A method is published only when each of its tables has given a result."""
    untried = Message("Try this table on at least one sample point.")
    found = [Problem(f"tables[{index}].samples", untried) for index, t in enumerate(method.tables) if not t.samples]
    return found or [Problem("sample", finding.message) for finding in trial.obstacles]


def budget_at(method: Method, table: str, texts: Mapping[str, str]) -> dict[str, Any]:
    """The budget document of a table's first sample point, with these texts in place of the samples' own.

    Keys are `nominal`, `unit`, columns, the record's values, the instrument's `range_low`, `range_high` and
    `resolution`, and standards' figures such as `block_U`. Raises BudgetError if no budget follows from them.
    """
    data = method.to_json()
    sample = data["sample"]
    data["tables"] = [entry for entry in data["tables"] if entry["key"] == table]
    for entry in data["tables"]:
        point = entry["samples"][0] if entry["samples"] else {}
        entry["samples"], own = [point], {"nominal", "unit", *(column["key"] for column in entry["columns"])}
        for name, text in texts.items():
            of_record = sample["values"] if name in [value.key for value in method.values] else sample["standards"]
            (point if name in own else sample if name in sample else of_record)[name] = text
    if not data["tables"]:
        raise BudgetError([Problem("table", Message("There is no table “%(name)s”.", name=table))])
    trial = try_method(Method.model_validate(data), date(2000, 1, 1))
    if not trial.results:
        raise BudgetError(Problem("", finding.message) for finding in trial.obstacles)
    return trial.results[0].document
