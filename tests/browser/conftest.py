"""Real servers, and pages in the system's Chromium that fail a test on any error in their console."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.services.installation import Installation

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
TIMEOUT_MS = 60_000
REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation",
    event => console.error(`Content security policy: ${event.violatedDirective} blocked ${event.blockedURI}`))"""
# Playwright is quicker than any person, and would press a button before the page's scripts have run.
HIDE_UNTIL_READY = """{
    const hiding = new CSSStyleSheet();
    hiding.replaceSync("body { visibility: hidden }");
    document.addEventListener("readystatechange", () => document.readyState === "complete" && hiding.replaceSync(""));
    document.adoptedStyleSheets = [hiding];
}"""


class Console:
    """What the pages complained of. Chromium counts any answer from 400 up, so a test allows those that it provokes."""

    def __init__(self):
        self.errors, self.allowed = [], []

    def allow(self, pattern):
        self.allowed.append(pattern)

    def record(self, message):
        if message.type == "error":
            self.errors.append(f"{message.text} ({message.location['url']})")

    def unexpected(self):
        return [error for error in self.errors if not any(re.search(pattern, error) for pattern in self.allowed)]


def sign_in(page, username, password):
    page.goto("/accounts/login/")
    page.fill("input[name=username]", username)
    page.fill("input[name=password]", password)
    page.press("input[name=password]", "Enter")
    page.wait_for_url(lambda url: "/accounts/login/" not in url)


@pytest.fixture
def empty_server(tmp_path):
    """A laboratory at its first start; see `url`, `first_start_link` and `output`."""
    with Installation(tmp_path / "laboratory") as installation:
        yield installation.serve()


@pytest.fixture(scope="session")
def demo_server(tmp_path_factory):
    """The demonstration laboratory. All tests share it, so each works on things that it has made itself."""
    with Installation(tmp_path_factory.mktemp("demo")) as installation:
        yield installation.prepare("upgrade", "--demo").serve("--demo")


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Django refuses database calls while Playwright's event loop is running.
    chromium = os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)
    assert chromium, "Install Chromium, or name it in the variable CHROMIUM."
    expect.set_options(timeout=TIMEOUT_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield browser
        browser.close()


@pytest.fixture
def console():
    console = Console()
    yield console
    assert console.unexpected() == []


@pytest.fixture
def open_page(browser, console):
    """`open_page(server, "technician")`: a new visitor's page, signed in if a user is named. Paths are relative."""
    contexts = []

    def open_page(server, username=None, *, password=None, **options):
        defaults = {"locale": "zh-CN", "viewport": {"width": 1440, "height": 900}}
        context = browser.new_context(base_url=server.url, **defaults | options)
        contexts.append(context)
        context.set_default_timeout(TIMEOUT_MS)
        context.add_init_script(REPORT_VIOLATIONS)
        context.add_init_script(HIDE_UNTIL_READY)
        context.on("console", console.record)
        context.on("weberror", lambda failure: console.errors.append(str(failure.error)))
        page = context.new_page()
        if username:
            sign_in(page, username, password or server.password)
        return page

    yield open_page
    for context in contexts:
        context.close()
