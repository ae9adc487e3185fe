"""Numbers with their units, and how they enter expressions and budget templates. The engine parses all of them."""

import copy
import re
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from budgets import engine
from budgets.cmc.plain.spans import Amount, amount_in
from budgets.engine.compiler import Compiler
from budgets.engine.errors import Place, Problems, refusal
from budgets.engine.units import ONE, parse_unit
from certificates.procedures.bench import Instrument
from certificates.procedures.method.definition import POINT_UNIT
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.units import UnitError, convert_difference

_NAME = re.compile(r"\{([^\W\d]\w*)\}")


class Figure(NamedTuple):
    """One number or a series of readings. None stands for an optional cell that was left empty."""

    value: Decimal | tuple[Decimal, ...] | None
    unit: str = ""

    @property
    def number(self) -> Decimal:
        if not isinstance(self.value, Decimal):
            raise refusal(Message("One number is needed here. For readings, add _mean to the name."))
        return self.value

    def written(self, *, bare: bool = False) -> str | list[str] | None:
        if isinstance(self.value, tuple):
            return [text_of(each) for each in self.value]
        return None if self.value is None else f"{text_of(self.value)} {'' if bare else self.unit}".strip()


def text_of(number: Decimal) -> str:
    """With its trailing zeros, unless that is too long to be read as a number again."""
    return text if len(text := f"{number:f}") <= 24 else f"{number:.17g}"


def tidy(number: float, digits: int = 12) -> Decimal:
    """A calculated number without the noise in its last bits."""
    return Decimal(f"{Decimal(f'{number + 0.0:.{digits}g}'):f}")


def _for_input(figure: Figure, unit: str) -> Figure:
    """A figure in the unit of a budget's input. As everywhere in a budget, no offset is applied."""
    try:
        if isinstance(figure.value, tuple):
            return Figure(tuple(convert_difference(each, figure.unit, unit) for each in figure.value), unit)
        # An empty cell is converted too, so that a wrong unit is found before anybody fills it in.
        converted = convert_difference(Decimal(0) if figure.value is None else figure.value, figure.unit, unit)
    except UnitError as error:
        raise refusal(error.message) from None
    return Figure(None if figure.value is None else converted, unit)


def names_in(expression: str) -> list[str]:
    """The names in an expression. They may stand in braces, as they do in a budget."""
    return engine.expression_names(_NAME.sub(r"\1", expression)) if expression else []


def calculate(expression: str, figures: Mapping[str, Figure], unit: str, *, run: bool = True) -> Decimal | None:
    """The value in `unit`; None if it rests on an empty optional cell. A plain number is taken to be in `unit`."""
    if (number := numbers.parse(expression)) is not None:
        return number
    used = {name: figures[name] for name in names_in(expression)}
    compiler = Compiler(tuple((name, figure.unit) for name, figure in used.items()))
    term = compiler.compile(_NAME.sub(r"\1", expression))
    program = compiler.program(compiler.convert(term, ONE if not used and term.unit == ONE else parse_unit(unit)))
    if any(figure.value is None for figure in used.values()):
        return None
    inputs = [float(figure.number) for figure in used.values()]
    return tidy(float(program(inputs))) if run else None


def result_unit(template: Mapping[str, Any], unit: str) -> str:
    return _unit(template, "unit", unit)


def _unit(entry: Mapping[str, Any], key: str, unit: str) -> str:
    text = entry.get(key)
    return engine.fill_template({"unit": text}, {"unit": unit})["unit"] if isinstance(text, str) else ""


def column_unit(written: str, unit: str) -> str:
    return _unit({"unit": written}, "unit", unit) if POINT_UNIT in written else written


def fill_budget(template: Mapping[str, Any], figures: Mapping[str, Figure], unit: str) -> dict[str, Any]:
    """The budget document of one point. Every figure brings its unit, so that none is taken for another's."""
    document, problems = copy.deepcopy(dict(template)), Problems()

    def convert(holder: Any, key: str | int, target: str, path: str) -> None:
        text = holder[key] if isinstance(key, int) else holder.get(key)
        if isinstance(text, list):
            for index in range(len(text)):
                convert(text, index, target, f"{path}[{index}]")
        elif isinstance(text, str) and (whole := _NAME.fullmatch(text.strip())) and whole[1] in figures:
            with problems, Place(path):
                holder[key] = _for_input(figures[whole[1]], target).written(bare=True) or text

    for index, quantity in _entries(document, "inputs"):
        target = _unit(quantity, "unit", unit)
        convert(quantity, "value", target, f"inputs[{index}].value")
        for position, component in _entries(quantity, "components"):
            for key in ("readings", "groups"):
                convert(component, key, target, f"inputs[{index}].components[{position}].{key}")
    for index, fit in _entries(document, "fits"):
        for key in ("x", "x0", "y"):
            convert(fit, key, _unit(fit, f"{key[0]}_unit", unit), f"fits[{index}].{key}")
    problems.raise_any()
    # Inside brackets the engine writes a figure as an expression needs it: 60[MPa].
    formulas = [(document, "model"), (document, "relative_to")]
    for holder, key in formulas + [(entry, "model") for _, entry in _entries(document, "definitions")]:
        if isinstance(text := holder.get(key), str) and _NAME.fullmatch(text.strip()):
            holder[key] = f"({text})"
    return engine.fill_template(document, {name: each.written() for name, each in figures.items()} | {"unit": unit})


def _entries(holder: Mapping[str, Any], key: str) -> list[tuple[int, dict[str, Any]]]:
    """What is malformed is left for the engine to point at."""
    entries = holder.get(key)
    return [pair for pair in enumerate(entries) if isinstance(pair[1], dict)] if isinstance(entries, list) else []


def full_scale_named(text: str, instrument: Instrument) -> Amount | None:
    """The full scale of the range that a technician typed: one of the model's ranges, or a figure such as 10 V."""
    for each in instrument.ranges:
        if each.range_text == text:
            return Amount(each.full_scale, each.unit)
    return amount_in(text)
