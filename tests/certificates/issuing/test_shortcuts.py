"""The shortcuts through WeasyPrint change neither a pixel nor a character."""

import base64
import io
import subprocess
from contextlib import nullcontext

import pytest
from fontTools.cffLib import CFFFontSet
from pyhanko.pdf_utils.reader import PdfFileReader

from certificates.demo.pictures import seal
from certificates.issuing.printing.documents import document_html
from lims.core.pdf import patches
from lims.core.pdf.rendering import PdfError, render_pdf
from tests.certificates.issuing.reading import PARTICULARS, pages, snapshot_of
from tests.certificates.procedures.jjf1366.benches import mercury

# Text that repeats at other widths and in other styles, and properties that are set only by another name.
AWKWARD = """<div style="break-before: page">
<p style="width: 30mm">温度数据采集仪的示值误差 error of indication</p>
<p style="width: 30mm; font-weight: bold">温度数据采集仪的示值误差 error of indication</p>
<table><col style="width: 20%"><col>
<tr><td>温度数据采集仪的示值误差 error</td><td>温度数据采集仪的示值误差 error</td></tr></table>
<p style="margin-inline-start: 20mm; border-inline-start: 1mm solid; color: red"><del>（𠮷），“骨”<b>…</b></del></p>
<p dir="rtl" style="padding-inline-start: 20mm">20.0 ℃</p>
<p style="text-align: justify; width: 40mm">error of indication error of indication error of indication</p>
<p style="overflow: hidden; white-space: nowrap; text-overflow: ellipsis; width: 20mm">error of indication</p>
<img src="data:image/png;base64,{}" width="100"></div></body>"""


def pixels(pdf):
    drawn = subprocess.run(["pdftoppm", "-r", "120", "-"], input=pdf, capture_output=True, check=True)
    assert drawn.stderr == b""
    return drawn.stdout


@pytest.mark.parametrize("kind", ["certificate", "record"])
def test_pages_are_the_same_with_and_without_them(kind, monkeypatch):
    html = document_html(kind, snapshot_of(mercury()), PARTICULARS.model_copy(update={"sample": True}))
    html = html.replace("</body>", AWKWARD.format(base64.b64encode(seal("示例实验室").read()).decode()))
    styles = ["issuing/document.css", f"issuing/{kind}.css"]
    quick = render_pdf(html, stylesheets=styles)
    monkeypatch.setattr(patches, "taken", nullcontext)
    plain = render_pdf(html, stylesheets=styles)
    assert pages(quick) == pages(plain)
    assert (pixels(quick) == pixels(plain)) is True  # spares pytest a diff of megabytes
    assert len(quick) < len(plain)


def test_a_compact_font_holds_each_glyph_under_the_number_that_the_page_uses():
    pdf = PdfFileReader(io.BytesIO(render_pdf('<p style="font-family: Noto Serif CJK SC">校准证书</p>')))
    (font,) = pdf.root["/Pages"]["/Kids"][0].get_object()["/Resources"]["/Font"].values()
    descendant = font.get_object()["/DescendantFonts"][0].get_object()
    program, parsed = descendant["/FontDescriptor"]["/FontFile3"], CFFFontSet()
    parsed.decompile(io.BytesIO(program.data), None)
    used = {f"cid{int(cid):05}" for cid in list(descendant["/W"])[::2]}
    assert (descendant["/Subtype"], program["/Subtype"]) == ("/CIDFontType0", "/CIDFontType0C")
    assert len(used) == 4
    assert used <= set(parsed[0].charset)
    assert len(parsed[0].charset) < 20


def test_a_missing_glyph_is_refused_every_time():
    for _ in range(2):
        with pytest.raises(PdfError, match="U\\+10FFFD"):
            render_pdf("<p>校\U0010fffd</p><p>校\U0010fffd</p>")
