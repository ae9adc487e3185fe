from email import message_from_bytes, policy

import pytest
from django.urls import reverse

from lims.core.messages import verbatim
from lims.jobs.api import Job, run_pending
from lims.notices.telling import notify

AWKWARD = '<b>"{{ x }}" =1+1\r\nBcc: other@example.com'


@pytest.fixture
def reader(reviewer, settings):
    settings.MAIL_ENABLED, settings.DEFAULT_FROM_EMAIL = True, "lab@example.com"
    reviewer.email = "wang@example.com"
    reviewer.save()
    return reviewer


def tell(person, key, text="words"):
    notify([person], key=key, message=verbatim(text), path="/records/")


def test_an_occasion_is_told_and_mailed_once_even_if_its_job_runs_twice(reader, mailoutbox):
    tell(reader, "a")
    tell(reader, "a")
    run_pending()
    Job.objects.update(state="queued")
    run_pending()
    assert (reader.notices.count(), len(mailoutbox)) == (1, 1)


def test_notices_that_wait_together_go_in_one_mail(reader, mailoutbox):
    for key in "abc":
        tell(reader, key, f"words {key}")
    run_pending()
    [mail] = mailoutbox
    assert all(f"words {key}" in mail.body for key in "abc")


def test_typed_text_stays_text_in_a_mail(reader, mailoutbox):
    tell(reader, "a", AWKWARD)
    run_pending()
    mail = message_from_bytes(mailoutbox[0].message().as_bytes(), policy=policy.default)
    assert (mail["Bcc"], mail.get_content_type()) == (None, "text/plain")
    assert AWKWARD.replace("\r", "") in mail.get_content().replace("\r", "")


def test_without_a_mail_server_notices_stay_in_the_application(reviewer, client):
    tell(reviewer, "a")
    assert not Job.objects.exists()
    client.force_login(reviewer)
    assert "Unread" in client.get(reverse("notices:notices")).text
    assert client.get(reviewer.notices.get().get_absolute_url()).url == "/records/"
    assert "Unread" not in client.get(reverse("notices:notices")).text
