"""`python -m tests.services.installed PATH/TO/lims`: an installed copy issues a certificate, far from the checkout."""

import json
import re
import sys
import tempfile
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, build_opener

from tests.services.installation import Installation


def download_a_certificate_as_the_customer(server):
    visitor = build_opener(HTTPCookieProcessor())

    def fetch(address, form=None):
        with visitor.open(urljoin(server.url, address), form and urlencode(form).encode(), timeout=60) as answer:
            return answer.read()

    page = fetch("/accounts/login/").decode()
    assert "密码" in page, "The sign-in page is not translated."
    static_files = re.findall(r'(?:href|src)="(/static/[^"]+)"', page)
    assert static_files
    assert all(fetch(address) for address in static_files)

    token = re.search(r'name="csrfmiddlewaretoken" value="([^"]+)"', page)[1]
    fetch("/accounts/login/", {"username": "customer", "password": server.password, "csrfmiddlewaretoken": token})
    certificate = json.loads(fetch("/api/v1/certificates/"))["results"][0]
    assert fetch(certificate["pdf_url"]).startswith(b"%PDF-")
    return certificate["number"]


def main(lims):
    with tempfile.TemporaryDirectory() as folder, Installation(folder, command=[lims], PYTHONPATH="") as server:
        server.serve("--demo")
        try:
            number = download_a_certificate_as_the_customer(server)
        finally:
            server.stop()
            print(server.output)
        assert server.process.returncode == 0
        assert " ERROR " not in server.output
        assert "Traceback" not in server.output
    print(f"Downloaded certificate {number} from {lims}.")


if __name__ == "__main__":
    main(sys.argv[1])
