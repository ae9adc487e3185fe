"""Finds the translatable strings in Python files and templates."""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation.template import templatize

TEMPLATE_SUFFIXES = {".html", ".txt", ".xml", ".svg", ".css"}
# What each function's leading arguments are.
SIGNATURES = {
    **dict.fromkeys(["_", "gettext", "gettext_lazy", "gettext_noop", "Message"], ("text",)),
    **dict.fromkeys(["ngettext", "ngettext_lazy"], ("text", "plural")),
    **dict.fromkeys(["pgettext", "pgettext_lazy"], ("context", "text")),
    **dict.fromkeys(["npgettext", "npgettext_lazy"], ("context", "text", "plural")),
}
_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_CALL = re.compile(rf"\b(_|n?p?gettext)\(({_LITERAL}(?:,\s*{_LITERAL})*)")


@dataclass(frozen=True)
class String:
    text: str
    context: str | None = None
    plural: str = ""
    place: str = field(default="", compare=False)
    # The template of a `Message`, which a row may hold.
    storable: bool = field(default=False, compare=False)


def strings_in(path: Path) -> Iterator[String]:
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if file.suffix == ".py" and "migrations" not in file.parts:
            yield from _in_python(file)
        elif file.suffix in TEMPLATE_SUFFIXES and "templates" in file.resolve().parts:
            yield from _in_template(file)


def _in_python(file: Path) -> Iterator[String]:
    calls = [node for node in ast.walk(ast.parse(file.read_bytes(), file)) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: call.lineno):
        function = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        names = SIGNATURES.get(function, ())
        for literals in zip(*(_literals(argument) for argument in call.args[: len(names)]), strict=False):
            if len(literals) == len(names) and all(literals):
                texts = dict(zip(names, literals, strict=True))
                yield String(**texts, place=f"{file}:{call.lineno}", storable=function == "Message")


def _literals(node: ast.expr) -> list[str]:
    if isinstance(node, ast.IfExp):
        return _literals(node.body) + _literals(node.orelse)
    return [node.value] if isinstance(node, ast.Constant) and isinstance(node.value, str) else []


def _in_template(file: Path) -> Iterator[String]:
    # Django blots out all but the strings, which it leaves as calls on their own lines.
    calls = templatize(file.read_text(encoding="utf-8"), origin=str(file))
    for call in _CALL.finditer(calls):
        literals = ast.literal_eval(f"[{call[2]}]")
        if call[1] == "_":  # At run time a template doubles these percent signs too.
            literals = [literal.replace("%", "%%") for literal in literals]
        line = calls.count("\n", 0, call.start()) + 1
        yield String(**dict(zip(SIGNATURES[call[1]], literals, strict=False)), place=f"{file}:{line}")
