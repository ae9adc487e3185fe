"""Every page of the demonstration has working links, passes axe's WCAG 2.1 AA rules and fits a narrow screen."""

from axe_playwright_python.sync_playwright import Axe

from tests.browser.crawling import Crawler

WCAG = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
TABLET, PHONE = {"width": 820, "height": 1180}, {"width": 375, "height": 740}
VISITORS = {"technician": TABLET, "signatory": TABLET, "manager": TABLET, "customer": PHONE}

# Most of axe's time would go on rows that are built like an earlier one.
SHORTEN_TABLES = """() => {
    const seen = new Set();
    for (const row of document.querySelectorAll("tbody > tr")) {
        const parts = [...row.querySelectorAll("*")].map(e => [e.tagName, e.className, e.getAttributeNames()]);
        const shape = [...new Set(parts.map(String))].join();
        if (seen.has(shape) && row.previousElementSibling) row.remove();
        seen.add(shape);
    }
}"""


def faults_of(page):
    is_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    page.evaluate(SHORTEN_TABLES)
    faults = [
        f"{violation['id']}: {violation['nodes'][0]['html'][:200]}"
        for violation in Axe().run(page, options=WCAG).response["violations"]
    ]
    return faults + ["wider than the screen"] * is_wide


def test_every_page_is_accessible_and_fits(demo_server, open_page):
    crawler, faults = Crawler(), {}
    for username, viewport in VISITORS.items():
        page = open_page(demo_server, username, viewport=viewport)
        for address in crawler.pages(page, "/"):
            page.goto(address)
            faults[username, address] = faults_of(page)

    verification = page.request.get("/api/v1/certificates/").json()["results"][0]["verify_url"]
    page = open_page(demo_server, viewport=PHONE)
    for address in ("/accounts/login/", verification):
        page.goto(address)
        faults["anybody", address] = faults_of(page)

    assert len(crawler.shapes) > 80
    assert [f"{where}: {fault}" for where, found in faults.items() for fault in found] == []


def test_an_unlabelled_field_and_a_wide_page_are_found(browser):
    page = browser.new_page(viewport=PHONE)
    page.set_content('<html lang="en"><title>Faulty</title><input style="width: 900px">')
    assert [fault.partition(":")[0] for fault in faults_of(page)] == ["label", "wider than the screen"]
