"""A result as a plain-text budget table, for terminals and notebooks."""

import math
import unicodedata
from collections.abc import Callable, Iterator, Sequence

from budgets.engine.reporting import percent, with_unit
from budgets.engine.result import Component, MonteCarlo, Result
from budgets.engine.rounding import plain, round_estimate, round_uncertainty
from lims.core.messages import Message, translate

DISTRIBUTION_NAMES = {
    "normal": Message("normal"),
    "t": Message("Student's t"),
    "rectangular": Message("rectangular"),
    "triangular": Message("triangular"),
    "arcsine": Message("arcsine"),
    "two_point": Message("two-point"),
    "trapezoidal": Message("trapezoidal"),
}
_HEADINGS = (
    *(Message("Component"), Message("Input quantity"), Message("Type A/B"), Message("Distribution")),
    *(Message("Divisor"), "u(x)", "c", "|c|·u(x)", "ν", Message("Share of u_c²"), ""),
)
_FIGURES = range(4, 10)  # the columns that are aligned to the right


def format_table(result: Result, gettext: Callable[[str], str] = str) -> str:
    """The budget table and its summary as plain text, in aligned columns.

    Args:
        result: What `evaluate` returned.
        gettext: Translates the headings and sentences. Without it they are in English.

    Returns:
        The lines, joined by line breaks.

    Example:
        >>> from budgets.engine import evaluate, format_table
        >>> x = {"name": "x", "value": 5, "components": [{"kind": "standard", "u": 0.1}]}
        >>> format_table(evaluate({"measurand": "y", "model": "2*x", "inputs": [x]})).splitlines()[-1]
        'y = 10.0, U = 0.4, k = 2'
    """
    rows = [[translate(cell, gettext) for cell in row] for row in (_HEADINGS, *map(_row, result.components))]
    lines = [result.title] if result.title else []
    lines += _aligned([[printable(cell) for cell in row] for row in rows]) if result.components else []
    lines += [translate(line, gettext) for line in _summary(result)]
    return "\n".join(map(printable, lines))


def printable(text: str) -> str:
    """Without the control characters by which a document could drive a terminal."""
    return "".join(" " if unicodedata.category(each) in ("Cc", "Cs") else each for each in text)


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in text)


def _aligned(rows: list[list[str]]) -> list[str]:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width if heading else "" for width, heading in zip(widths, rows[0], strict=True)])

    def padded(column: int, cell: str) -> str:
        padding = " " * (widths[column] - _width(cell))
        return padding + cell if column in _FIGURES else cell + padding

    return ["  ".join(padded(*cell) for cell in enumerate(row)).rstrip() for row in rows]


def _degrees(dof: float | None) -> str:
    return "—" if dof is None else "∞" if dof == math.inf else f"{dof:.1f}".removesuffix(".0")


def _row(each: Component) -> Sequence[str]:
    remark = Message("not used") if not each.used else Message("negligible") if each.negligible else ""
    return (
        *(each.id, each.input, each.type, DISTRIBUTION_NAMES[each.distribution], f"{each.divisor:.3g}"),
        *(with_unit(f"{each.u:.3g}", each.unit), f"{each.c:.4g}", f"{each.contribution:.3g}", _degrees(each.dof)),
        *(f"{100 * each.share:.1f} %" if each.used else "", remark),
    )


def _summary(result: Result) -> Iterator[str]:
    yield from (f"r({', '.join(pair.between)}) = {pair.r:.3g}" for pair in result.correlations)
    yield ""
    yield f"u_c = {with_unit(f'{result.u_c:.3g}', result.unit)}, ν_eff = {_degrees(result.nu_eff)}"
    yield result.reported.statement + (f", U_rel = {result.reported.U_rel}" if result.reported.U_rel else "")
    if result.monte_carlo:
        yield ""
        yield from _simulation(result.monte_carlo, result.unit)
    yield from (Message("Warning: %(warning)s", warning=warning) for warning in result.warnings)


def _simulation(run: MonteCarlo, unit: str) -> Iterator[str]:
    u = round_uncertainty(run.u or (run.interval[1] - run.interval[0]) / 4, 2, "half_even")

    def interval(ends: list[float]) -> str:
        return with_unit(f"[{', '.join(plain(round_estimate(end, u)) for end in ends)}]", unit)

    yield Message("Monte Carlo, %(trials)s trials, seed %(seed)s", trials=run.trials, seed=run.seed)
    estimate = f"y = {with_unit(plain(round_estimate(run.y, u)), unit)}"
    yield estimate if run.u is None else f"{estimate}, u = {with_unit(plain(u), unit)}"
    yield Message(
        "%(p)s %% intervals: symmetric %(symmetric)s, shortest %(shortest)s, first order %(first)s",
        p=percent(run.p),
        symmetric=interval(run.interval),
        shortest=interval(run.shortest),
        first=interval(run.first_order_interval),
    )
    if run.validates:
        yield Message("Monte Carlo validates the first-order interval.")
    else:
        yield Message("Monte Carlo does not validate the first-order interval.")
