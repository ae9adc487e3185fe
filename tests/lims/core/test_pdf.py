"""A PDF is complete or is not made, and reads nothing from outside its own HTML."""

import gc
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from lims.core.pdf import requirements
from lims.core.pdf.rendering import Attachment, PdfError, render_pdf


def poppler(tool, pdf, *options):
    return subprocess.run([tool, *options], input=pdf, capture_output=True, check=True).stdout.decode()


def test_a_pdf_is_archival_and_has_its_text_styles_and_attachment(settings, tmp_path):
    (tmp_path / "print").mkdir()
    (tmp_path / "print" / "sheet.css").write_text('@page { size: A5 } p::after { content: "以下空白" }')
    settings.TEMPLATES = [{**settings.TEMPLATES[0], "DIRS": [tmp_path]}]

    pdf = render_pdf("<p>校准证书", stylesheets=["sheet.css"], attachments=[Attachment("dcc.xml", b"<dcc/>")])

    assert "校准证书以下空白" in poppler("pdftotext", pdf, "-", "-")
    assert "419.528 x 595.276 pts" in poppler("pdfinfo", pdf, "-")  # 148 mm by 210 mm
    metadata = poppler("pdfinfo", pdf, "-meta", "-")
    assert 'pdfaid:part="3"' in metadata
    assert 'pdfaid:conformance="B"' in metadata
    (tmp_path / "sheet.pdf").write_bytes(pdf)
    subprocess.run(["pdfdetach", "-saveall", "sheet.pdf"], cwd=tmp_path, check=True)
    assert (tmp_path / "dcc.xml").read_bytes() == b"<dcc/>"


def test_a_character_that_no_font_has_is_named_every_time():
    for _ in range(2):
        with pytest.raises(PdfError, match=r"U\+10FFF0"):
            render_pdf("<p>客户 \U0010fff0")
    assert gc.isenabled()


def test_an_image_that_cannot_be_read_is_not_left_out():
    with pytest.raises(PdfError, match="image"):
        render_pdf('<img src="data:image/png;base64,AAAA">')


@pytest.mark.parametrize(
    "html",
    [
        '<img src="{}">',
        '<link rel="stylesheet" href="{}">',
        '<link rel="attachment" href="{}">',
        '<style>@import "{}";</style>',
        '<svg width="9" height="9"><image width="9" height="9" href="{}"/></svg>',
    ],
)
def test_no_file_is_read(html, tmp_path):
    private = tmp_path / "private.svg"
    private.write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    with pytest.raises(PdfError, match=r"Error fetching|Failed to render SVG"):
        render_pdf(html.format(private.as_uri()))


def test_threads_get_their_own_documents_and_their_own_errors():
    with ThreadPoolExecutor(4) as threads:
        bad, *good = (threads.submit(render_pdf, f"<p>{text}") for text in ["\U0010fff0", "A1", "B2", "C3"])
    assert isinstance(bad.exception(), PdfError)
    assert [poppler("pdftotext", pdf.result(), "-", "-").strip() for pdf in good] == ["A1", "B2", "C3"]


def test_the_system_check_names_the_package_for_what_is_missing(monkeypatch):
    assert requirements.check_pdf_requirements() == []
    monkeypatch.setattr(requirements, "find_library", lambda name: name != "harfbuzz-subset")
    monkeypatch.setattr(requirements, "_font_families", lambda: "Noto Sans CJK SC\nLiberation Serif")
    library, font = requirements.check_pdf_requirements()
    assert "libharfbuzz-subset0" in library.hint
    assert "Noto Serif CJK SC" in font.msg
