"""The manual's links lead somewhere, and the guides name buttons that exist."""

import re
from pathlib import Path

import pytest

from lims.translations import LOCALE_DIR
from tools.translations import read_catalogues

ROOT = Path(__file__).parent.parent
READMES = [ROOT / "README.md", ROOT / "README.zh-CN.md"]
PAGES = sorted((ROOT / "docs").rglob("*.md"))


def links(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.DOTALL)
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\(([^):]+)\)", text)):
        yield (page.parent / path).resolve() if path else page, anchor


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_has_its_page_and_heading():
    broken = [
        f"{page.name}: {target.name}#{anchor}"
        for page in READMES + PAGES
        for target, anchor in links(page)
        if not target.exists() or (anchor and anchor not in anchors(target))
    ]
    assert broken == []


@pytest.mark.parametrize("readme", READMES, ids=lambda path: path.name)
def test_the_readme_lists_every_page(readme):
    assert set(PAGES) - {target for target, _ in links(readme)} == set()


def test_the_guides_quote_the_interface():
    chinese = {entry.msgstr for _, entry in read_catalogues(LOCALE_DIR / "zh_Hans" / "LC_MESSAGES")}
    quoted = {label for page in PAGES for label in re.findall("「(.*?)」", page.read_text("utf-8"))}
    assert len(quoted) > 30
    assert quoted - chinese == set()
