"""Embeds only the Chinese glyphs that a PDF uses.

WeasyPrint copies the 26 MB font file for every document, and embeds an empty glyph for each of the 65,000 that it does
not use, so that the others keep their numbers. A CID-keyed font carries its own table of numbers and needs neither.
`patches` puts this in place, and alone imports this module.
"""

import io
from collections.abc import Collection
from typing import Any

from fontTools.cffLib import CFFFontSet
from fontTools.ttLib.sfnt import SFNTReader
from weasyprint.pdf import fonts
from weasyprint.text.ffi import ffi, harfbuzz, harfbuzz_subset
from weasyprint.text.fonts import get_hb_object_data


class CompactFont(fonts.Font):
    """Any font that `compact` cannot vouch for is left to WeasyPrint."""

    is_compact = False
    _content: bytes

    def clean(self, to_unicode: Collection[int], hinting: bool) -> None:
        plain = "CFF " in self.tables and not (self.missing or self.png or self.svg or self.colr or hinting)
        if plain and to_unicode and harfbuzz_subset and (program := compact(self.hb_face, self.tables, to_unicode)):
            self.file_content, self.is_compact = program, True
        else:
            super().clean(to_unicode, hinting)

    @property
    def file_content(self) -> bytes:
        self._content = self._content or get_hb_object_data(self.hb_face)
        return self._content

    @file_content.setter
    def file_content(self, content: bytes) -> None:
        self._content = content

    @property
    def type(self) -> str:
        return "otf" if self.is_compact else super().type


def compact(face: Any, tables: Collection[str], glyphs: Collection[int]) -> bytes | None:
    """A bare CFF font of these glyphs, if each one's CID is the number that the pages call it by."""
    kept = sorted({0, *glyphs})
    # HarfBuzz adds variants of some glyphs. Asking for those too leaves none whose number is unknown.
    for _ in range(2):
        program, cids = _subset(face, tables, kept)
        if cids == kept:
            return program
        kept = sorted({*kept, *cids})
    return None


def _subset(face: Any, tables: Collection[str], glyphs: list[int]) -> tuple[bytes, list[int]]:
    """The font, and the CIDs of its glyphs in their order. It has none unless it is CID-keyed."""
    request = ffi.gc(harfbuzz_subset.hb_subset_input_create_or_fail(), harfbuzz_subset.hb_subset_input_destroy)
    _add(harfbuzz_subset.hb_subset_input_glyph_set(request), glyphs)
    dropped = harfbuzz_subset.hb_subset_input_set(request, harfbuzz_subset.HB_SUBSET_SETS_DROP_TABLE_TAG)
    _add(dropped, sorted(int.from_bytes(name.encode()) for name in tables if name != "CFF "))
    flags = harfbuzz_subset.HB_SUBSET_FLAGS_DESUBROUTINIZE | harfbuzz_subset.HB_SUBSET_FLAGS_NO_HINTING
    harfbuzz_subset.hb_subset_input_set_flags(request, flags)
    if not (subset := harfbuzz_subset.hb_subset_or_fail(face, request)):
        return b"", []
    program = SFNTReader(io.BytesIO(get_hb_object_data(ffi.gc(subset, harfbuzz.hb_face_destroy))))["CFF "]
    parsed = CFFFontSet()
    parsed.decompile(io.BytesIO(program), None)
    if "ROS" not in parsed[0].rawDict:
        return b"", []
    return program, [0, *(int(name.removeprefix("cid")) for name in parsed[0].charset[1:])]


def declare_compact_fonts(document: Any, pdf: Any) -> None:
    """WeasyPrint has declared them as OpenType, in which readers would not look the numbers up."""
    programs = [font.file_content for font in document.fonts.values() if font.is_compact]
    for each in pdf.objects:
        if getattr(each, "extra", {}).get("Subtype") == "/OpenType" and each.stream[0] in programs:
            each.extra["Subtype"] = "/CIDFontType0C"


def _add(members: Any, numbers: list[int]) -> None:
    harfbuzz.hb_set_add_sorted_array(members, ffi.new("hb_codepoint_t[]", numbers), len(numbers))
