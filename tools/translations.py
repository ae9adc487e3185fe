"""`python -m tools.translations [PATH…]`: prints what the Chinese catalogues lack, ready to be filled in.

Without paths it reads the whole project, and also names entries that are unused, that two catalogues translate
differently, or whose placeholders differ from the English. An entry for a library's string, or for one that is put
together at run time, is kept by a comment above it: `# keep: why`. It also names each sentence that a
release could store and that has left the source without an entry in `lims.core.former_messages`.
"""

import argparse
import os
import re
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import polib

from lims.core.former_messages import RETIRED
from lims.translations import LOCALE_DIR
from tools import stored_messages
from tools.strings import String, strings_in

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("lims", "budgets", "certificates", "templates")
_PLACEHOLDER = re.compile(r"%%|%\(\w+\)[-#0+.\d]*[a-z]|%[sd]|\{\w*\}")

Catalogues = list[tuple[str, polib.POEntry]]


def read_catalogues(folder: Path) -> Catalogues:
    return [
        (file.name, entry)
        for file in sorted(folder.glob("*.po"))
        for entry in polib.pofile(str(file), encoding="utf-8")
    ]


def missing(strings: Sequence[String], catalogues: Catalogues) -> Iterator[str]:
    translated = {_string(entry) for _, entry in catalogues if entry.translated()}
    for string in dict.fromkeys(strings):
        has_words = any(character.isalpha() for character in _PLACEHOLDER.sub("", string.text))
        if has_words and string not in translated:
            plural = {"msgid_plural": string.plural, "msgstr_plural": {0: ""}} if string.plural else {}
            entry = polib.POEntry(msgid=string.text, msgctxt=string.context, **plural)
            yield f"#: {string.place}\n{entry.__unicode__(wrapwidth=0)}"


def faults(strings: Sequence[String], catalogues: Catalogues) -> Iterator[str]:
    used = set(strings)
    first: dict[String, tuple[str, str]] = {}
    for name, entry in catalogues:
        string, chinese = _string(entry), entry.msgstr_plural.get(0, entry.msgstr)
        if string not in used and not entry.tcomment.startswith("keep:"):
            yield f"# Obsolete in {name}: {string.text!r}"
        if not chinese:
            continue
        other_name, other = first.setdefault(string, (name, chinese))
        if other != chinese:
            yield f"# Conflict: {string.text!r} is {other!r} in {other_name} and {chinese!r} in {name}"
        if not _placeholders_match(string.plural or string.text, chinese):
            yield f"# Placeholders differ in {name}: {string.text!r} is {chinese!r}"


def project_faults(strings: Sequence[String], catalogues: Catalogues, released: Sequence[str]) -> Iterator[str]:
    """All that is wrong, given the strings of the whole project and the message templates of its releases."""
    present = {string.text for string in strings if string.storable}
    unlisted = list(stored_messages.unlisted(released, present))
    if unlisted:
        # These come alone: the checks below would advise deleting the translations that old rows need.
        yield from unlisted
        return
    yield from stored_messages.table_faults(present)

    retired = [String(template, place=stored_messages.TABLE) for template in RETIRED]
    needed = [*strings, *retired]
    yield from missing(needed, catalogues)
    yield from faults(needed, catalogues)


def _string(entry: polib.POEntry) -> String:
    return String(entry.msgid, entry.msgctxt, entry.msgid_plural)


def _placeholders_match(english: str, chinese: str) -> bool:
    # Either language may leave a value out by giving it no length.
    wanted, found = (set(_PLACEHOLDER.findall(text.replace(").0s", ")s"))) for text in (english, chinese))
    is_formatted = any(placeholder.startswith("%") for placeholder in wanted)
    stray_percent = is_formatted and "%" in _PLACEHOLDER.sub("", chinese)
    return wanted - {"%%"} == found - {"%%"} and not stray_percent


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.translations", description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, metavar="PATH")
    paths = parser.parse_args(arguments).paths
    if absent := [str(path) for path in paths if not path.exists()]:
        parser.error(f"no such file or folder: {', '.join(absent)}")
    everything = [Path(os.path.relpath(ROOT / name)) for name in SOURCES]
    strings = [string for path in paths or everything for string in strings_in(path)]
    catalogues = read_catalogues(LOCALE_DIR / "zh_Hans" / "LC_MESSAGES")
    if paths:
        findings = list(missing(strings, catalogues))
    else:
        findings = list(project_faults(strings, catalogues, stored_messages.released_templates()))
    for finding in findings:
        print(finding)
    return 1 if findings else 0


if __name__ == "__main__":
    sys.exit(main())
