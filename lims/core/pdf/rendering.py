"""HTML to PDF/A-3b. A PDF is either complete or not made, and never reads a file or an address."""

import functools
import gc
import logging
import threading
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.template.loader import render_to_string

from lims.core.messages import Message
from lims.core.pdf import patches

# Pango's font map is shared by all renders and is not thread-safe.
_rendering = threading.Lock()


class PdfError(Exception):
    """The document cannot be printed as it is, and trying again will not help."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


@dataclass(frozen=True)
class Attachment:
    """A file inside the PDF. The relationship is PDF/A-3's: Source, Data, Alternative or Supplement."""

    name: str
    content: bytes
    description: str = ""
    relationship: str = "Data"


def render_pdf(html: str, *, stylesheets: Sequence[str] = (), attachments: Sequence[Attachment] = ()) -> bytes:
    """Render a document whose images are `data:` addresses. Its title and author come from its <head>.

    Stylesheets are template names under templates/print/. A character or image that would be left out is a PdfError.
    """
    styles = [render_to_string(f"print/{name.removeprefix('print/')}") for name in stylesheets]
    with _rendering, _collector_paused():
        if patches.obstacles() and not _complaints_are_heard():
            raise PdfError(Message("This release of WeasyPrint could leave characters or images out unnoticed."))
        with _listening() as complaints:
            pdf = _write(html, styles, attachments, complaints)
    if complaints.characters:
        names = ", ".join(_describe(character) for character in list(complaints.characters)[:10])
        raise PdfError(Message("No installed font can print %(characters)s.", characters=names))
    if complaints.errors:
        raise PdfError(Message("Part of the PDF could not be printed: %(cause)s", cause=complaints.errors[0]))
    return pdf


class _Complaints(logging.Handler):
    """WeasyPrint only logs a missing glyph or an unreadable image, and goes on."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.characters: dict[str, None] = {}
        self.errors: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if str(record.msg).startswith(".notdef") and isinstance(record.args, tuple):
            self.characters[str(record.args[0])] = None
        elif record.levelno >= logging.ERROR:
            self.errors.append(_shorten(record.getMessage()))


@functools.cache
def _complaints_are_heard() -> bool:
    """Another release may word its log otherwise. It must be seen to complain before its silence is trusted."""
    with _listening() as complaints:
        _write('<p>\U0010fffd <img src="data:image/png;base64,AAAA">', [], [], complaints)
    return bool(complaints.characters and complaints.errors)


def _write(html: str, styles: Sequence[str], attachments: Sequence[Attachment], complaints: _Complaints) -> bytes:
    import weasyprint  # Takes a second, and needs system libraries that most commands do not.
    from weasyprint.urls import FatalURLFetchingError

    files = [
        weasyprint.Attachment(
            string=file.content,
            name=file.name,
            description=file.description,
            relationship=file.relationship,
            url_fetcher=_fetcher(),
        )
        for file in attachments
    ]
    try:
        with patches.taken() as finisher:
            return weasyprint.HTML(string=html, url_fetcher=_fetcher()).write_pdf(
                stylesheets=[_stylesheet(style) for style in styles],
                font_config=_fonts(),
                pdf_variant="pdf/a-3b",
                attachments=files,
                finisher=finisher,
            )
    except FatalURLFetchingError as error:  # Not an Exception, so it would end the worker.
        complaints.errors.append(_shorten(str(error)))
        return b""


def _fetcher() -> Any:
    from weasyprint.urls import URLFetcher

    return URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)


@functools.cache
def _fonts() -> Any:
    """One for the process: each new one leaks memory."""
    from weasyprint.text.fonts import FontConfiguration

    return FontConfiguration()


@functools.lru_cache(maxsize=32)
def _stylesheet(text: str) -> Any:
    from weasyprint import CSS

    return CSS(string=text, url_fetcher=_fetcher(), font_config=_fonts())


@contextmanager
def _listening() -> Iterator[_Complaints]:
    logger, complaints = logging.getLogger("weasyprint"), _Complaints()
    logger.addHandler(complaints)
    try:
        yield complaints
    finally:
        logger.removeHandler(complaints)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Faster by a fifth. It also has Pango's objects freed here, under the lock, and not by some other thread."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.collect(0)
        if was_enabled:
            gc.enable()


def _describe(character: str) -> str:
    code = f"U+{ord(character):04X}"
    return code if unicodedata.category(character) in ("Cc", "Cs") else f"“{character}” ({code})"


def _shorten(text: str) -> str:
    """A complaint may quote a whole data address."""
    return text if len(text) <= 200 else f"{text[:100]}…{text[-100:]}"
