import io
import os
import re
import subprocess
import sys
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.test import Client
from django.urls import reverse
from django.utils import timezone
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from lims.jobs.api import Job, run_pending
from lims.signin.models import ApiToken
from lims.signin.tokens import create_token
from tests.fixtures.records import PASSWORD, give_password

API = "/api/v1/certificates/"
NEW = "another made-up one"


@pytest.fixture
def person(technician):
    give_password(technician)
    return technician


def sign_in(client, password=PASSWORD, code="", **more):
    return client.post("/accounts/login/", {"username": "technician", "password": password, "code": code}, **more)


def is_in(client):
    return client.get(reverse("core:signed-in")).status_code == 204


def choose(link, password=NEW):
    client = Client()
    form = client.get(link, follow=True)
    if not form.context["validlink"]:
        return False
    sent = {"new_password1": password, "new_password2": password}
    return client.post(form.redirect_chain[-1][0], sent).status_code == 302


def link_in(text):
    return re.search(r"/accounts/choose/[\w/-]+", text)[0]


def test_five_wrong_passwords_lock_that_address_out_for_a_quarter_of_an_hour(client, person):
    assert [sign_in(client, "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in(client).status_code == 429
    assert sign_in(Client(), REMOTE_ADDR="127.0.0.2").status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert sign_in(client).status_code == 302


def test_guessing_the_password_at_an_open_browser_is_throttled_too(client, person):
    client.force_login(person)
    for password in ["wrong"] * 5 + [PASSWORD]:
        response = client.post(reverse("signin:tokens"), {"name": "x", "password": password})
    assert response.status_code == 429
    assert not ApiToken.objects.exists()
    assert "wrong" not in AccessAttempt.objects.get().post_data


def test_a_session_lasts_an_hour_from_the_last_action_and_polling_is_none(client, person):
    sign_in(client)
    soon = timezone.now() + timedelta(minutes=1)
    Session.objects.update(expire_date=soon)
    client.get(reverse("core:signed-in"), headers={"HX-Request": "true"})
    assert Session.objects.get().expire_date == soon
    client.get("/")
    assert (Session.objects.get().expire_date - soon).total_seconds() == pytest.approx(59 * 60, abs=60)
    Session.objects.update(expire_date=timezone.now())
    assert not is_in(client)


def test_a_managers_link_sets_a_good_password_once(client, manager, technician):
    client.force_login(manager)
    link = link_in(client.post(reverse("signin:link", args=[technician.pk])).text)
    assert [choose(link, weak) for weak in ("short", "password123", "12345678901")] == [False] * 3
    assert choose(link)
    assert not choose(link, PASSWORD)
    assert sign_in(Client(), NEW).status_code == 302


def test_a_forgotten_password_is_mailed_once_and_tells_nothing_about_addresses(client, person, settings, mailoutbox):
    settings.MAIL_ENABLED, settings.DEFAULT_FROM_EMAIL = True, "lab@example.com"
    person.email = "li@example.com"
    person.save()
    addresses = ["LI@example.com", "li@example.com", "nobody@example.com"]
    assert {client.post(reverse("signin:forgotten"), {"email": each}).url for each in addresses} == {"/accounts/login/"}
    run_pending()
    [mail] = mailoutbox
    assert "choose" not in str(Job.objects.get().arguments)
    assert choose(link_in(mail.body))


def test_without_mail_the_forgetful_are_sent_to_a_manager(client, person):
    assert "Ask a manager" in client.get(reverse("signin:forgotten")).text


def test_once_turned_on_a_one_time_code_is_needed_and_works_once(client, person):
    client.force_login(person)
    client.get(reverse("signin:codes"))
    key = TOTPDevice.objects.get().bin_key
    client.post(reverse("signin:codes"), {"code": f"{totp(key):06}", "password": PASSWORD})
    assert sign_in(Client()).status_code == 200
    code = f"{totp(key, drift=1):06}"
    assert sign_in(Client(), code=code).status_code == 302
    assert sign_in(Client(), code=code).status_code == 200


def test_the_command_lets_a_locked_out_person_back_in(client, person):
    TOTPDevice.objects.create(user=person, confirmed=True)
    printed = io.StringIO()
    call_command("reset_access", "technician", stdout=printed)
    assert choose(link_in(printed.getvalue()))
    assert sign_in(client, NEW).status_code == 302


def test_a_token_is_shown_once_stored_hashed_and_revocable(client, person):
    client.force_login(person)
    token = re.search(r"zs_[\w-]+", client.post(reverse("signin:tokens"), {"name": "台架", "password": PASSWORD}).text)[
        0
    ]
    assert token not in str(ApiToken.objects.values().get()) + client.get(reverse("signin:tokens")).text
    program = Client(headers={"Authorization": f"Token {token}"})
    assert program.get(API).status_code == 200
    client.post(reverse("signin:revoke", args=[ApiToken.objects.get().pk]))
    assert program.get(API).status_code == 401


def test_a_token_fetches_a_certificates_files(certificate, customer_user, outsider):
    own, other = (
        Client(headers={"Authorization": f"Token {create_token(user=each, name='x')}"})
        for each in (customer_user, outsider)
    )
    url = own.get(API).json()["results"][0]["pdf_url"]
    assert own.get(url).getvalue().startswith(b"%PDF")
    assert other.get(url).status_code == 404


def test_deactivating_ends_sessions_tokens_and_links_at_once_and_keeps_the_name(client, person, manager, submitted):
    sign_in(client)
    program = Client(headers={"Authorization": f"Token {create_token(user=person, name='x')}"})
    boss = Client()
    boss.force_login(manager)
    link = link_in(boss.post(reverse("signin:link", args=[person.pk])).text)
    type(person).objects.filter(pk=person.pk).update(is_active=False)
    assert (is_in(client), program.get(API).status_code, choose(link)) == (False, 401, False)
    assert "李校准" in boss.get(reverse("records:history", args=[submitted.pk])).text


def test_djangos_deployment_check_is_clean_behind_https(tmp_path):
    env = os.environ | {"LIMS_BASE_URL": "https://lims.example.com", "LIMS_DATA_DIR": str(tmp_path)}
    command = [sys.executable, "-m", "lims", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=env, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
