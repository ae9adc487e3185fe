"""The differences between two budget documents, in the editor's words."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from budgets.workbench.fields import CHOICES, LABELS

Place = tuple[str, ...]


class Difference(NamedTuple):
    label: str
    old: str
    new: str


def differences(old: Mapping[str, Any], new: Mapping[str, Any]) -> list[Difference]:
    """Inputs and components are matched by name, so that removing one does not seem to change those after it."""
    before, after = dict(_facts(old, ())), dict(_facts(new, ()))
    changed = [place for place in after | before if before.get(place) != after.get(place)]
    return [Difference(" · ".join(place), before.get(place, ""), after.get(place, "")) for place in changed]


def same_document(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Whether two documents say the same, however they are spelt.

    The order of keys, a null or an empty list, a stated first format and quotes around a number make no difference. The
    number's digits do, since the engine prints them.
    """
    return one == other or _meaning({"format": 1, **one}) == _meaning({"format": 1, **other})


def _meaning(node: object) -> object:
    if isinstance(node, Mapping):
        return {key: _meaning(value) for key, value in node.items() if value not in (None, [], ())}
    if isinstance(node, list | tuple):
        return [_meaning(entry) for entry in node]
    return str(node)


def _facts(node: Mapping[str, Any], place: Place) -> Iterator[tuple[Place, str]]:
    for key, value in node.items():
        label = (str(LABELS[key]),) if key in LABELS else ()
        if isinstance(value, Mapping):
            yield from _facts(value, place + label)
            if key == "monte_carlo":
                yield place + label, "✓"
        elif isinstance(value, list) and all(isinstance(entry, Mapping) for entry in value):
            taken = set()
            for number, entry in enumerate(value, start=1):
                name = str(entry.get("id") or entry.get("name") or number)
                yield from _facts(entry, (*place, *label, f"{name} ({number})" if name in taken else name))
                taken.add(name)
        elif key not in ("id", "name") or len(node) == 1:
            yield place + (label or (key,)), str(CHOICES.get((key, _text(value)), _text(value)))


def _text(value: object) -> str:
    if not isinstance(value, list):
        return str(value)
    return ("; " if any(isinstance(entry, list) for entry in value) else " ").join(map(_text, value))
