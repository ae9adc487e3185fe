"""Uploads are judged by their content, and stored files go out under safe names."""

import pytest
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404

from lims.core.files import MAX_IMAGE_BYTES, ImageUploadField, ScanUploadField, safe_file_name, serve_file
from tests.fixtures.pages import picture


def test_a_picture_is_stored_as_what_it_is_and_not_as_what_it_is_called():
    assert ImageUploadField().clean(picture("seal.html", "JPEG")).name == "upload.jpg"
    assert ScanUploadField().clean(SimpleUploadedFile("scan.png", b"%PDF-1.4\n%%EOF")).name == "upload.pdf"


@pytest.mark.parametrize(
    ("make", "reason"),
    [
        (lambda: b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a PNG"),
        (lambda: b"%PDF-1.4\n%%EOF", "not a PNG"),
        (lambda: picture(format="GIF").read(), "not a PNG"),
        (lambda: picture(size=(400, 400)).read()[:-60], "damaged"),
        (lambda: picture(size=(4100, 4100)).read(), "16 million pixels"),
        (lambda: bytes(MAX_IMAGE_BYTES + 1), "larger than 5 MB"),
    ],
)
def test_anything_else_is_refused_with_the_reason(make, reason, monkeypatch):
    # As it is in a process that has printed a PDF.
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)
    with pytest.raises(ValidationError, match=reason):
        ImageUploadField().clean(SimpleUploadedFile("seal.png", make()))


def test_a_pdf_that_was_cut_short_is_refused():
    with pytest.raises(ValidationError, match="damaged"):
        ScanUploadField().clean(SimpleUploadedFile("scan.pdf", b"%PDF-1.4\n1 0 obj"))


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("校字/2026-1.pdf", "校字_2026-1.pdf"),
        ('../a"\r\nb.pdf', "_a_b.pdf"),
        ("..", "file"),
        ("x" * 300 + ".pdf", "x" * 100 + ".pdf"),
    ],
)
def test_a_file_name_is_only_a_name(name, safe):
    assert safe_file_name(name) == safe


def test_only_pictures_and_pdfs_are_shown_in_the_browser():
    headers = []
    for name in ("a.pdf", "a.html"):
        response = serve_file(default_storage.save(name, ContentFile(b"x")), name, inline=True)
        response.file_to_stream.close()
        headers.append((response["Content-Type"], response["Content-Disposition"].split(";")[0]))
    assert headers == [("application/pdf", "inline"), ("application/octet-stream", "attachment")]


@pytest.mark.parametrize("stored", ["", "gone.pdf"])
def test_a_file_that_is_not_there_is_not_found(stored):
    with pytest.raises(Http404):
        serve_file(stored, "a.pdf")
