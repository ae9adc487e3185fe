"""Error ± U against the nominal value: one chart for each quantity that has several results."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext as _

from certificates.procedures.base import Procedure
from certificates.procedures.snapshot import Result
from certificates.records.worksheet import Worksheet
from lims.core.pages.charts import LIMIT_COLOUR
from lims.core.text.symbols import as_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MOST_SERIES_NAMED = 8


@dataclass(frozen=True)
class ErrorChart:
    title: str
    results: list[Result]

    def draw(self, axes: "Axes") -> None:
        names = list(dict.fromkeys(result.series for result in self.results))
        nominals = [float(result.nominal) for result in self.results]
        # Series sit slightly apart, so that one's bars do not hide another's.
        apart = (max(nominals) - min(nominals) or 1) * min(0.008, 0.08 / len(names))
        handles: list[Any] = []
        for index, name in enumerate(names):
            rows = [result for result in self.results if result.series == name]
            x = [float(result.nominal) + (index - (len(names) - 1) / 2) * apart for result in rows]
            y, U = [result.y for result in rows], [float(result.reported.U) for result in rows]
            face = "white" if rows[0].as_found else None
            handles.append(axes.errorbar(x, y, U, fmt="o", markersize=4, capsize=2.5, linewidth=1, mfc=face))
        labels = [as_text(name) for name in names]
        if len(names) > MOST_SERIES_NAMED:
            handles, labels = [], []
        if limits := sorted({(float(result.nominal), result.mpe) for result in self.results if result.mpe}):
            for sign in (1, -1):
                x, y = [at for at, _mpe in limits], [sign * mpe for _at, mpe in limits]
                [line] = axes.plot(x, y, "--_", color=LIMIT_COLOUR, linewidth=0.9)
            handles.append(line)
            labels.append(_("Maximum permissible error"))
        axes.axhline(0, color="#55606e", linewidth=0.8)
        first = self.results[0]
        axes.set_xlabel(_("Calibration point") + (f" / {first.nominal_unit}" if first.nominal_unit else ""))
        axes.set_ylabel(_("Result ± U") + (f" / {first.unit}" if first.unit else ""))
        if handles:
            axes.figure.legend(handles, labels, loc="outside upper center", ncols=3)


def error_charts(procedure: Procedure[Any], worksheet: Worksheet) -> list[ErrorChart]:
    titles = procedure.quantities(worksheet.sheet, worksheet.bench)
    groups: dict[tuple[str, str, str], list[Result]] = {}
    for result in worksheet.results or ():
        groups.setdefault((result.quantity, result.nominal_unit, result.unit), []).append(result)
    plotted = {key: results for key, results in groups.items() if len(results) > 1}
    return [ErrorChart(as_text(titles.get(key[0], key[0])), results) for key, results in plotted.items()]
