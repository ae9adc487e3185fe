"""Checks that every sentence which a release could store can still be shown, and says what to add where one cannot."""

import difflib
import json
from collections.abc import Collection, Iterator
from pathlib import Path

from lims.core.former_messages import RETIRED, REWORDED
from lims.core.messages import placeholders

RELEASES = Path(__file__).resolve().parent.parent / "tests" / "released"
TABLE = "lims/core/former_messages.py"


def released_templates() -> list[str]:
    """The template of every `Message` in every release."""
    templates: set[str] = set()
    for file in RELEASES.glob("*/messages.json"):
        templates.update(json.loads(file.read_text(encoding="utf-8")))
    if not templates:
        raise FileNotFoundError(f"{RELEASES} has no list of a release's messages.")
    return sorted(templates)


def unlisted(released: Collection[str], present: Collection[str]) -> Iterator[str]:
    """For each released template that has left the source unannounced, the line to add to the table."""
    new_templates = [template for template in present if template not in released]
    for template in released:
        if template in present or template in REWORDED or template in RETIRED:
            continue
        likely = difflib.get_close_matches(template, new_templates, n=1)
        successor = likely[0] if likely else "THE PRESENT TEMPLATE"
        yield (
            f"# Old rows may hold {_literal(template)}, which is no longer a Message in the source. In {TABLE},\n"
            "# if it was reworded, add to REWORDED:\n"
            f"#     {_literal(template)}: Now({_literal(successor)}),\n"
            "# or else keep its translation, and add to RETIRED:\n"
            f"#     {_literal(template)},"
        )


def table_faults(present: Collection[str]) -> Iterator[str]:
    """Entries of the table that would show an old row wrongly, or not at all."""
    for former in [*REWORDED, *RETIRED]:
        if former in present:
            yield f"# Still in the source, so take it out of {TABLE}: {_literal(former)}"
        elif former in REWORDED and former in RETIRED:
            yield f"# Both reworded and retired in {TABLE}: {_literal(former)}"

    for former, now in REWORDED.items():
        if now.template not in present and now.template not in RETIRED:
            yield f"# In {TABLE}, {_literal(former)} must lead to a present or retired template."
        stored_names = {now.renamed.get(name, name) for name in placeholders(former)}
        lacking = sorted(placeholders(now.template) - stored_names)
        if lacking:
            yield (
                f"# Old rows of {_literal(former)} have no value for {', '.join(lacking)}. In {TABLE}, "
                'give its Now(…) renamed={"former name": "present name"}, or move it to RETIRED.'
            )


def _literal(template: str) -> str:
    return json.dumps(template, ensure_ascii=False)
