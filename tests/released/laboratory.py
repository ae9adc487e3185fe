"""A restored laboratory as its staff reach it, through pages and the API. This runs in the laboratory's process."""

from contextlib import contextmanager
from datetime import datetime
from unittest.mock import patch

from django.apps import apps
from django.test import Client

from . import internals

PASSWORD = "made-up-password"
# The backup at work holds the hashes of these two.
TOKEN = "zs_made-up-token-that-opens-only-a-test-backup"
REVOKED_TOKEN = "zs_made-up-token-that-was-revoked"


def rows(label):
    return apps.get_model(label).objects.order_by("pk")


@contextmanager
def clock_set_to(moment):
    """The standards in a backup expire, so the tests work on a day on which they were valid."""
    behind = datetime.now(moment.tzinfo) - moment

    class Then(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(tz) - behind

    with patch("django.utils.timezone.datetime", Then):
        yield


@contextmanager
def blank_pages():
    """Laying out a PDF takes seconds. These are blank, with their real attachments and signatures."""
    import weasyprint

    class Blank(weasyprint.HTML):
        def __init__(self, *, string, **options):
            super().__init__(string="<p></p>", **options)

    with patch.object(weasyprint, "HTML", Blank):
        yield


class Person:
    """One of the staff, signed in, who reads Chinese."""

    def __init__(self, username):
        user = rows("accounts.User").get(username=username)
        user.set_password(PASSWORD)
        user.save(update_fields=["password"])
        self.browser = Client(SERVER_NAME="localhost", headers={"Accept-Language": "zh-hans"})
        self.browser.force_login(user, "django.contrib.auth.backends.ModelBackend")

    def get(self, path):
        return _answer(self.browser.get(f"/api/v1/{path}"))

    def attempt(self, path, **body):
        return self.browser.post(f"/api/v1/{path}", body, content_type="application/json")

    def post(self, path, **body):
        return _answer(self.attempt(path, **body))

    def put(self, path, **body):
        return _answer(self.browser.put(f"/api/v1/{path}", body, content_type="application/json"))


def _answer(response):
    assert response.status_code < 300, f"{response.request['PATH_INFO']}: {response.content.decode()}"
    return response.json()


class Staff:
    """The steps of a record. Each takes the record's id."""

    def __init__(self):
        self.technician, self.reviewer = Person("technician"), Person("reviewer")
        self.signatory, self.manager = Person("signatory"), Person("manager")

    def record(self, pk):
        return self.reviewer.get(f"records/{pk}/")

    def replace_key(self):
        assert self.manager.browser.post("/signing-keys/", {"generate": ""}).status_code == 302

    def submit(self, pk):
        """Evaluate and submit. Gives the response, which may be a refusal."""
        version = self.technician.post(f"records/{pk}/evaluate/")["version"]
        internals.run_waiting_jobs()
        return self.technician.attempt(f"records/{pk}/submit/", version=version)

    def issue(self, pk):
        """Check it if nobody has, approve it, and let the worker issue the certificate."""
        record = self.record(pk)
        if record["state"] == "submitted":
            self.reviewer.post(f"records/{pk}/check/", snapshot=record["snapshot"])
        self.signatory.post(f"records/{pk}/approve/", snapshot=record["snapshot"], password=PASSWORD)
        internals.run_waiting_jobs()
