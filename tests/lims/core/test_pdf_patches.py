"""WeasyPrint is patched only where the patches fit, and otherwise left alone with a warning."""

import logging
import sys
import tomllib
from contextlib import suppress
from importlib import import_module, metadata
from pathlib import Path

import pytest
from django.core import checks

from lims.core import pdf
from lims.core.pdf import patches, rendering
from lims.core.pdf.rendering import PdfError, render_pdf
from tests.lims.core.test_pdf import poppler

PAGE = '<p style="font-family: Noto Serif CJK SC">校准证书</p>'


@pytest.fixture(autouse=True)
def judged_anew():
    verdicts = (patches.obstacles, rendering._complaints_are_heard)
    for verdict in verdicts:
        verdict.cache_clear()
    yield
    for verdict in verdicts:
        verdict.cache_clear()


def install(monkeypatch, package, release):
    real = metadata.version
    monkeypatch.setattr(metadata, "version", lambda name: release if name == package else real(name))


def warnings(*, deploy=False):
    found = checks.run_checks(tags=["pdf"], include_deployment_checks=deploy)
    return [warning.msg for warning in found if warning.id == "lims.W003"]


def is_patched(made):
    """Only the patches embed a bare CFF font. WeasyPrint's own is wrapped as OpenType, which poppler marks (OT)."""
    assert poppler("pdftotext", made, "-", "-").strip() == "校准证书"
    return "(OT)" not in poppler("pdffonts", made, "-")


def test_the_pinned_releases_are_patched_and_nothing_is_said():
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert {f"{name}=={release}" for name, release in patches.RELEASES.items()} <= set(project["dependencies"])
    assert is_patched(render_pdf(PAGE))
    assert warnings(deploy=True) == []


@pytest.mark.parametrize("package", ["weasyprint", "pydyf"])
def test_another_release_renders_unpatched_and_the_check_says_so(package, monkeypatch, caplog):
    install(monkeypatch, package, "99.0")
    assert not is_patched(render_pdf(PAGE))
    assert f"{package} is 99.0" in caplog.text
    [warning] = warnings()
    assert f"{package} is 99.0" in warning
    with pytest.raises(PdfError, match=r"U\+10FFF0"):
        render_pdf("<p>\U0010fff0")


def test_nothing_is_patched_if_a_patched_name_is_missing(monkeypatch):
    draw, inline = import_module("weasyprint.draw"), import_module("weasyprint.layout.inline")
    original = draw.draw_text
    monkeypatch.delattr(inline, "strut")
    with patches.taken() as finisher:
        assert (finisher, draw.draw_text, hasattr(inline, "strut")) == (None, original, False)
    [warning] = warnings(deploy=True)
    assert "weasyprint.layout.inline.strut" in warning


def test_a_pdf_is_rendered_unpatched_if_a_name_that_the_shortcuts_import_is_missing(monkeypatch):
    render_pdf(PAGE)
    patches.obstacles.cache_clear()
    monkeypatch.delattr(pdf, "shortcuts")
    monkeypatch.delitem(sys.modules, "lims.core.pdf.shortcuts")
    # As if the function had moved: WeasyPrint's own modules have imported it already.
    monkeypatch.delattr("weasyprint.text.line_break.strut")
    assert not is_patched(render_pdf(PAGE))
    [warning] = warnings(deploy=True)
    assert "strut" in warning


def test_a_release_that_would_drop_a_character_in_silence_makes_no_pdf(monkeypatch):
    install(monkeypatch, "weasyprint", "99.0")
    reworded = [lambda record: not str(record.msg).startswith(".notdef")]
    monkeypatch.setattr(logging.getLogger("weasyprint"), "filters", reworded)
    with pytest.raises(PdfError, match="unnoticed"):
        render_pdf(PAGE)


def test_the_patches_are_undone_after_a_render_that_fails():
    draw = import_module("weasyprint.draw")
    original = draw.draw_text
    with suppress(PdfError), patches.taken():
        assert draw.draw_text is not original
        raise PdfError("as a render may")
    assert draw.draw_text is original
