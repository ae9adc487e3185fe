"""`python -m tests.services.installed PATH/TO/lims`: an installed copy issues a certificate in the demonstration."""

import json
import re
import sys
import tempfile
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, Request, build_opener

from tests.services.installation import Installation, eventually


class Visitor:
    def __init__(self, server, username):
        self.url, self.cookies = server.url, HTTPCookieProcessor()
        self.login_page = self.fetch("/accounts/login/").decode()
        form = {"username": username, "password": server.password, "csrfmiddlewaretoken": self.csrf_token}
        self.fetch("/accounts/login/", urlencode(form).encode())

    @property
    def csrf_token(self):
        return next(cookie.value for cookie in self.cookies.cookiejar if cookie.name == "csrftoken")

    def fetch(self, address, data=None, **headers):
        with build_opener(self.cookies).open(Request(urljoin(self.url, address), data, headers), timeout=60) as answer:
            return answer.read()

    def call(self, address, **body):
        headers = {"Content-Type": "application/json", "X-CSRFToken": self.csrf_token}
        return json.loads(self.fetch(f"/api/v1/{address}", json.dumps(body).encode() if body else None, **headers))


def approve_and_download(server):
    signatory, customer = Visitor(server, "signatory"), Visitor(server, "customer")
    assert "密码" in customer.login_page, "The sign-in page is not translated."
    static_files = re.findall(r'(?:href|src)="(/static/[^"]+)"', customer.login_page)
    assert static_files
    assert all(customer.fetch(address) for address in static_files)

    theirs = customer.call("instruments/")["results"][0]["customer"]
    waiting = signatory.call("records/?state=submitted")["results"]
    address = next(f"records/{record['id']}/" for record in waiting if record["customer"] == theirs)
    signatory.call(f"{address}approve/", snapshot=signatory.call(address)["snapshot"], password=server.password)
    issued = eventually(lambda: signatory.call(address)["certificate"], lambda: server.output)
    certificate = customer.call(f"certificates/{issued}/")
    assert customer.fetch(certificate["pdf_url"]).startswith(b"%PDF-")
    return certificate["number"]


def main(lims):
    with tempfile.TemporaryDirectory() as folder, Installation(folder, command=[lims], PYTHONPATH="") as server:
        server.prepare("upgrade", "--demo").serve("--demo")
        try:
            number = approve_and_download(server)
        finally:
            server.stop()
            print(server.output)
        assert server.process.returncode == 0
        assert " ERROR " not in server.output
        assert "Traceback" not in server.output
    print(f"Issued and downloaded certificate {number} with {lims}.")


if __name__ == "__main__":
    main(*sys.argv[1:])
