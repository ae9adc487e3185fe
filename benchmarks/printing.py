"""A short and a long certificate, from the same HTML, against warm Chromium."""

import io
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import psutil
from django.template.loader import render_to_string
from playwright.sync_api import Page, sync_playwright
from pyhanko.pdf_utils.reader import PdfFileReader

from benchmarks import laboratory
from benchmarks.measuring import (
    Options,
    Row,
    duration,
    fastest,
    insist,
    megabytes,
    sampling,
    seconds_for,
    speed_ratio,
)
from benchmarks.processes import Process, installed
from certificates.issuing.citations import gather_particulars
from certificates.issuing.printing.documents import document_html
from certificates.records.models import State
from lims.core.pdf.rendering import render_pdf
from tests.browser.conftest import BROWSERS, QUIET

STYLESHEETS = ["issuing/document.css", "issuing/certificate.css"]
# A logger's channels, by the pages that its certificate has.
CHANNELS = {3: 2, 8: 20, 16: 52, 30: 108}
# How much more a page of the longer half may cost than one of the shorter, for the time to count as linear.
LINEAR = 1.25


def short_certificate(options: Options) -> Iterator[Row]:
    (html,) = _documents(options, 3)
    with _printer(options) as printer, _chromium() as page:
        timers = {"ours": partial(printer.call, _print, html, 3), "theirs": partial(_print_in, page, html)}
        times = fastest(4 if options.quick else 12, timers)
        own = psutil.Process(printer.call(os.getpid))
        with sampling(lambda: megabytes([own]), every=0.02) as ours:
            timers["ours"]()
        with sampling(lambda: megabytes(_browser_processes()), every=0.02) as theirs:
            timers["theirs"]()
    work, against = "a 3-page certificate, warm", f"Chromium {duration(times['theirs'])}"
    holds = times["ours"] <= times["theirs"]
    yield Row(work, duration(times["ours"]), against, speed_ratio(**times), "no slower", holds)
    share = max(ours) / max(theirs)
    sizes = f"{max(ours):.0f} MB", f"Chromium {max(theirs):.0f} MB"
    yield Row("the same, memory at peak", *sizes, f"{share:.2f} of it", "half", share <= 0.5)


def long_certificate(options: Options) -> Iterator[Row]:
    short, middle, long = sizes = (3, 8, 16) if options.quick else (3, 16, 30)
    documents = dict(zip(sizes, _documents(options, *sizes), strict=True))
    with _printer(options) as printer, _chromium() as page:
        timers = {str(pages): partial(printer.call, _print, html, pages) for pages, html in documents.items()}
        times = fastest(2 if options.quick else 4, {**timers, "theirs": partial(_print_in, page, documents[long])})
    ours, theirs = times[str(long)], times["theirs"]
    figures = duration(ours), f"Chromium {duration(theirs)}", speed_ratio(ours, theirs)
    yield Row(f"a {long}-page certificate", *figures, "at most 5 × slower", ours <= 5 * theirs)
    early, late = ((times[str(b)] - times[str(a)]) / (b - a) for a, b in ((short, middle), (middle, long)))
    figures = duration(late), f"pages {short + 1} to {middle}: {duration(early)}", speed_ratio(late, early)
    target = f"linear: at most {LINEAR} × slower"
    yield Row(f"the same, each of pages {middle + 1} to {long}", *figures, target, late <= LINEAR * early)


def _documents(options: Options, *sizes: int) -> list[str]:
    with installed(options) as (_, process):
        return [process.call(_certificate_html, CHANNELS[pages]) for pages in sizes]


def _certificate_html(channels: int) -> str:
    record = laboratory.calibrate(laboratory.receive_loggers(1, channels)[0], State.CHECKED)
    assert record.submission
    record.approved_by = laboratory.laboratory().signatory
    particulars = gather_particulars(record).numbered("JZ2026-00001", f"http://127.0.0.1:8000/verify/{'x' * 22}")
    return document_html("certificate", record.submission.snapshot, particulars)


def _printer(options: Options) -> Process:
    """A fresh process with the whole application loaded, as a worker has."""
    return Process({"LIMS_DATA_DIR": str(options.folder / "unused")})


def _print(html: str, pages: int) -> float:
    made = []
    seconds = seconds_for(lambda: made.append(render_pdf(html, stylesheets=STYLESHEETS)))
    count = PdfFileReader(io.BytesIO(made[0])).root["/Pages"]["/Count"]
    insist(count == pages, f"The certificate has {count} pages, not {pages}. Adjust CHANNELS.")
    return seconds


@contextmanager
def _chromium() -> Iterator[Page]:
    path = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path, args=QUIET) as browser:
        yield browser.new_page()


def _print_in(page: Page, html: str) -> float:
    styles = "".join(render_to_string(f"print/{name}") for name in STYLESHEETS)
    html = html.replace("</head>", f"<style>{styles}</style></head>")
    return seconds_for(page.set_content, html) + seconds_for(partial(page.pdf, prefer_css_page_size=True))


def _browser_processes() -> Iterator[psutil.Process]:
    """Without Playwright's driver, which is their parent."""
    for child in psutil.Process().children():
        if "run-driver" in child.cmdline():
            yield from child.children(recursive=True)
