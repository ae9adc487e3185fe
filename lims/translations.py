"""Compiles each language's catalogues, one per area, into the single file that Django reads.

The build hook runs this module before the project is installed, so it imports nothing of the project's.
"""

import os
from pathlib import Path

LOCALE_DIR = Path(__file__).resolve().parent / "locale"
PLURAL_FORMS = {"zh_Hans": "nplurals=1; plural=0;"}


def compile_catalogues(locale_dir: Path = LOCALE_DIR, *, force: bool = False) -> None:
    """Write each django.mo that is older than one of its .po files. An installed wheel has none of those."""
    for language, plural_forms in PLURAL_FORMS.items():
        compiled = locale_dir / language / "LC_MESSAGES" / "django.mo"
        sources = sorted(compiled.parent.glob("*.po"))
        built = compiled.stat().st_mtime_ns if compiled.exists() and not force else -1
        if any(source.stat().st_mtime_ns > built for source in sources):
            _compile(sources, compiled, plural_forms)


def _compile(sources: list[Path], compiled: Path, plural_forms: str) -> None:
    import polib

    entries = {
        (entry.msgctxt, entry.msgid): entry
        for source in sources
        for entry in polib.pofile(str(source), encoding="utf-8").translated_entries()
    }
    catalogue = polib.POFile(encoding="utf-8")
    catalogue.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": plural_forms}
    catalogue.extend(entries.values())
    draft = compiled.with_name(f"{os.getpid()}.mo")
    draft.write_bytes(catalogue.to_binary())
    draft.replace(compiled)
