"""How today's answers are compared with a release's: what it gave has to be there still, and more may be added."""

import difflib
import json
import math
import re
import tomllib
from pathlib import Path
from typing import NamedTuple

INTENDED = Path(__file__).with_name("intended.toml")
# The key of `lines`.
LINES = "#lines"
GONE = "(gone)"
# A float that was written out in full. Its last digits may depend on the processor.
UNROUNDED = re.compile(r"-?\d+\.\d{12,}(e[-+]?\d+)?")
MOST_SHOWN = 40


class Difference(NamedTuple):
    where: str
    then: str
    now: str


def lines(texts):
    """Mark a list to which lines may be added. Any other list has to keep its length."""
    return {LINES: list(texts)}


def differences(then, now, where):
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key not in now:
                yield Difference(f"{where}/{key}", _shown(value), GONE)
            elif key == LINES:
                yield from _lost_lines(value, now[key], where)
            else:
                yield from differences(value, now[key], f"{where}/{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, value in enumerate(then):
            yield from differences(value, now[index], f"{where}/{index}")
    elif not _same(then, now):
        yield Difference(where, _shown(then), _shown(now))


def _same(then, now):
    if type(then) is not type(now):
        return False
    unrounded = isinstance(then, str) and UNROUNDED.fullmatch(then) and UNROUNDED.fullmatch(now)
    if isinstance(then, float) or unrounded:
        return math.isclose(float(then), float(now), rel_tol=1e-9, abs_tol=1e-13)
    return then == now


def _lost_lines(then, now, where):
    # Each search goes on from where the last one ended, so the order counts.
    remaining = iter(now)
    if all(line in remaining for line in then):
        return
    for change, start, end, new_start, new_end in difflib.SequenceMatcher(None, then, now, False).get_opcodes():
        if change in ("replace", "delete"):
            instead = now[new_start:new_end]
            for index, line in enumerate(then[start:end]):
                yield Difference(f"{where}/{line}", line, instead[index] if index < len(instead) else GONE)


def _shown(value):
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def read_intended():
    return tomllib.loads(INTENDED.read_text("utf-8")).get("difference", [])


def _fits(pattern, text):
    return re.fullmatch(".*".join(map(re.escape, pattern.split("*"))), text, re.DOTALL)


def complaints(then, now, subject, intended):
    """The differences that are not listed, and those listed for this subject that do not occur."""
    found = list(differences(then, now, subject))
    explained, stale = set(), []
    for entry in intended:
        for pattern in entry["where"]:
            if not pattern.startswith(f"{subject}/"):
                continue
            fitting = {each for each in found if _fits(pattern, each.where) and _fits(entry["now"], each.now)}
            if not fitting:
                stale.append(f"{pattern}\n    is listed, but does not occur")
            explained |= fitting
    unlisted = [each for each in found if each not in explained]
    return stale + [f"{each.where}\n    then: {each.then:.300}\n    now:  {each.now:.300}" for each in unlisted]


def assert_kept(then, now, subject):
    __tracebackhide__ = True
    assert then, f"The release has nothing under {subject}."
    if found := complaints(then, now, subject, read_intended()):
        heading = f"{len(found)} differences from the release. List any that is meant in tests/released/intended.toml."
        raise AssertionError("\n".join([heading, *found[:MOST_SHOWN]]))
