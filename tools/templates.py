"""Keeps the templates readable: `python -m tools.templates` prints what is wrong, and `--indent` first reindents them.

Lines are only ever indented for you, never broken, since a line break between inline elements shows as a space.
"""

import argparse
import re
import sys
from pathlib import Path

from djhtml.modes import DjHTML

TEMPLATES = Path(__file__).resolve().parent.parent / "templates"
LONGEST_LINE = 160
INDENT = 2
# Django cannot continue {{ … }} on another line, so a long sentence that stands alone in one has to stay.
LONE_VARIABLE = re.compile(r"\{\{[^{}]*\}\}")
# Where the spaces that start a line are shown, or belong to the message that is looked up.
SPACES_COUNT = re.compile(
    r"<(pre|textarea)\b.*?</\1>|\{% blocktranslate(?![^%]* trimmed ).*?\{% endblocktranslate %\}", re.DOTALL
)


def indented(source: str) -> str:
    """The template as DjHTML indents it, but for the lines whose spaces count, which DjHTML would change too."""
    original = source.split("\n")
    lines = DjHTML(source).indent(INDENT).split("\n")
    for passage in SPACES_COUNT.finditer(source):
        first = source.count("\n", 0, passage.start())
        last = source.count("\n", 0, passage.end())
        lines[first + 1 : last + 1] = original[first + 1 : last + 1]
    return "\n".join(lines)


def faults_of(template: Path) -> list[str]:
    """Each line that is too long, and the first that is wrongly indented, as `path:line: what`."""
    source = template.read_text(encoding="utf-8")
    lines = source.split("\n")
    faults = []
    for number, line in enumerate(lines, 1):
        if len(line) > LONGEST_LINE and not LONE_VARIABLE.fullmatch(line.strip()):
            faults.append(f"{template}:{number}: {len(line)} characters, more than {LONGEST_LINE}")
    if template.suffix == ".html":
        for number, (line, wanted) in enumerate(zip(lines, indented(source).split("\n"), strict=True), 1):
            if line != wanted:
                faults.append(f"{template}:{number}: wrongly indented; run python -m tools.templates --indent")
                break
    return faults


def reindent(template: Path) -> None:
    source = template.read_text(encoding="utf-8")
    wanted = indented(source)
    if wanted != source:
        template.write_text(wanted, encoding="utf-8")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=TEMPLATES)
    parser.add_argument("--indent", action="store_true", help="reindent the HTML templates first")
    options = parser.parse_args(arguments)

    pages = sorted(options.folder.rglob("*.html"))
    stylesheets = sorted(options.folder.rglob("*.css"))
    if not pages:
        parser.error(f"there are no templates in {options.folder}")
    if options.indent:
        for page in pages:
            reindent(page)

    faults = []
    for template in pages + stylesheets:
        faults += faults_of(template)
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
