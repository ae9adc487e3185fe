"""A sheet with its working, ready to be shown: live for a draft, frozen for a snapshot."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode

from certificates.procedures.bench import Bench
from certificates.procedures.cells import Cell
from certificates.procedures.findings import Finding, Level
from certificates.procedures.outcomes import Evaluation, Outcome, Result
from certificates.procedures.sheet import Sheet
from certificates.procedures.snapshot import Snapshot
from certificates.records import benches, evaluating, trail
from certificates.records.models import Record
from lims.core import numbers


@dataclass
class Worksheet:
    record: Record
    sheet: Sheet
    bench: Bench
    worked: Mapping[str, str]
    findings: Sequence[Finding]
    # None until the sheet as it stands has been evaluated.
    evaluation: Evaluation | None
    editable: bool = False

    @classmethod
    def of(cls, record: Record) -> "Worksheet":
        """For reading: its snapshot if it has one, or else the sheet as it stands."""
        if record.frozen:
            return cls.frozen(record, record.frozen)
        return cls.live(record)

    @classmethod
    def live(cls, record: Record, *, editable: bool = False) -> "Worksheet":
        sheet = record.sheet
        bench = benches.gather_bench(record, sheet)
        working = record.procedure.work(sheet, bench)
        evaluation = evaluating.current_evaluation(record, bench)
        findings = list(evaluation.findings if evaluation else working.findings)
        if ahead := evaluating.dated_ahead(record):
            findings.insert(0, Finding(level=Level.ERROR, message=ahead, paths=("calibrated_on",)))
        worksheet = cls(record, sheet, bench, working.outputs, findings, evaluation, editable)
        worksheet.cells = working.cells  # The working has described them already.
        return worksheet

    @classmethod
    def frozen(cls, record: Record, snapshot: Snapshot) -> "Worksheet":
        return cls(record, snapshot.sheet, snapshot.bench, snapshot.outputs, snapshot.findings, snapshot)

    @cached_property
    def cells(self) -> Mapping[str, Cell]:
        """Described only when asked for. A large record has thousands, and batch review needs none of them."""
        return self.record.procedure.cells(self.sheet, self.bench)

    @property
    def outcomes(self) -> Sequence[Outcome] | None:
        return self.evaluation.outcomes if self.evaluation else None

    @property
    def results(self) -> Sequence[Result] | None:
        """The outcomes that have a budget."""
        return self.evaluation.results if self.evaluation else None

    @cached_property
    def texts(self) -> dict[str, str]:
        return self.sheet.texts()

    @cached_property
    def outputs(self) -> dict[str, str]:
        """Once evaluated, each outcome's ``.y`` is the reported figure, and ``.U`` joins it."""
        outputs = {key: numbers.typeset(text) if numbers.parse(text) else text for key, text in self.worked.items()}
        for outcome in self.outcomes or ():
            outputs[f"{outcome.key}.y"] = numbers.typeset(outcome.reported.y)
            if outcome.reported.U is not None:
                outputs[f"{outcome.key}.U"] = outcome.reported.U
        return outputs

    @cached_property
    def marks(self) -> dict[str, Finding]:
        """Each cell's most pressing finding."""
        return {path: finding for finding in reversed(self.findings) for path in finding.paths}

    @property
    def obstacles(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level.blocks]

    @property
    def departures(self) -> list[str]:
        return list(dict.fromkeys(finding.code for finding in self.findings if finding.level == Level.DEPARTURE))

    @property
    def shape(self) -> str:
        """Changes whenever the form has to be drawn again."""
        cells = [
            [path, list(cell.choices), self.texts.get(path) if cell.reshapes else ""]
            for path, cell in self.cells.items()
        ]
        return trail.digest(cells)[:16]

    @cached_property
    def budget_base(self) -> str:
        return reverse("records:budget", args=[self.record.pk])

    def budget_url(self, key: str) -> str:
        return f"{self.budget_base}?{urlencode({'result': key})}"

    def context(self) -> dict[str, Any]:
        """For pages/records/_sheet.html."""
        procedure = self.record.procedure
        known = {str(standard.id): standard for standard in self.bench.standards}
        listed = [(used.id, known.get(used.id)) for used in self.sheet.standards]
        usable = benches.usable_standards(self.record, benches.day_of(self.sheet)) if self.editable else []
        return {
            "record": self.record,
            "worksheet": self,
            "bench": self.bench,
            "sheet": self.sheet,
            "standards": listed,
            "more_standards": [standard for standard in usable if str(standard.id) not in known],
            "departure_codes": list(procedure.departures),
            "entry_template": f"pages/procedures/{procedure.folder}/entry.html",
            "entry": procedure.entry_context(self.sheet, self.bench),
        }
