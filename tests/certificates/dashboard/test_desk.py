from datetime import date, timedelta

import pytest
from django.core import mail
from django.urls import reverse
from django.utils import timezone

from certificates.dashboard.announcing import announce_expiring_standards
from certificates.dashboard.figures import months
from certificates.issuing.voiding import void_certificate
from certificates.records import reviewing, starting
from lims.accounts.confirming import Confirmation
from lims.core.messages import Message
from lims.core.roles import Role
from lims.customers.models import Instrument, Order
from lims.jobs.api import Job
from tests.fixtures.issuing import issue
from tests.fixtures.laboratory import make_user
from tests.fixtures.records import approve, check, submit


def told(user):
    return [str(Message.from_json(notice.message)) for notice in user.notices.order_by("pk")]


def test_each_step_is_told_to_those_who_act_next_and_counted(
    filled, technician, reviewer, signatory, customer_user, outsider
):
    today = timezone.localdate()
    Order.objects.update(received_on=today - timedelta(days=6), due_on=today - timedelta(days=1))
    record = submit(filled, technician)
    reviewing.return_record(by=reviewer, record=record, snapshot=record.submission.sha256, reason="请核对")
    first = issue(approve(check(submit(record, technician), reviewer), signatory))
    amendment = starting.start_amendment(by=signatory, original=record, reason="地址有误")
    second = issue(approve(check(submit(amendment, technician), reviewer), signatory))
    void_certificate(by=signatory, certificate=second, reason="标准器超差", confirmation=Confirmation(signatory.pk))

    assert told(reviewer) == [f"Record {each} is waiting to be checked." for each in (record, record, amendment)]
    assert told(signatory) == [f"Record {each} is waiting for approval." for each in (record, amendment)]
    assert told(technician) == [
        f"Record {record} was returned: 请核对",
        f"Record {amendment} was opened for an amendment: 地址有误",
    ]
    assert told(customer_user) == [
        f"Certificate {first} for 温度数据采集仪 00123456 has been issued.",
        f"Certificate {first} for 温度数据采集仪 00123456 has been replaced by {second}: 地址有误",
        f"Certificate {second} for 温度数据采集仪 00123456 is void: 标准器超差",
    ]
    assert told(outsider) == []
    now, before = months(2)
    assert (now.certificates, now.amendments, now.turnaround, now.late, now.submissions, now.returns) == (
        1,
        1,
        6,
        1,
        3,
        1,
    )
    assert (before.certificates, before.turnaround) == (0, None)


def test_checking_and_approving_in_one_step_asks_nobody_else_to_approve(submitted, signatory):
    approve(submitted, make_user("both", "钱两用", Role.REVIEWER, Role.SIGNATORY))
    assert told(signatory) == []


def test_a_mail_failure_holds_up_no_certificate_and_is_shown(
    approved, customer_user, manager, settings, monkeypatch, client
):
    def refuse(*arguments):
        raise ConnectionRefusedError("no mail server")

    settings.MAIL_ENABLED = True
    type(customer_user).objects.update(email="someone@example.com")
    monkeypatch.setattr(mail.EmailMessage, "send", refuse)
    assert issue(approved).number
    failed = Job.objects.get(state="failed")
    client.force_login(manager)
    assert reverse("dashboard:retry", args=[failed.pk]) in client.get("/").text


def test_the_manager_hears_once_of_a_standard_that_is_coming_due(thermometer, bath, manager, client):
    ends = timezone.localdate() + timedelta(days=29)
    thermometer.certificates.update(valid_until=ends)
    announce_expiring_standards()
    announce_expiring_standards()
    assert told(manager) == [f"The certificate of 标准水银温度计 T-01 ends on {ends}."]
    client.force_login(manager)
    home = client.get("/").text
    assert ("T-01" in home, "B-01" in home) == (True, False)


def test_an_order_is_late_until_its_instruments_have_gone_back(order, technician, client):
    client.force_login(technician)
    assert "No order is late" not in client.get("/").text
    order.items.update(returned_on=date(2026, 3, 20))
    assert "No order is late" in client.get("/").text


@pytest.fixture
def find(client, technician):
    client.force_login(technician)
    return lambda text: client.get(reverse("dashboard:search"), {"q": text})


def test_a_whole_number_or_a_scanned_code_opens_its_page(find, certificate, order, instrument, customer):
    for text, row in [
        (certificate.number.lower(), certificate),
        (certificate.particulars.verify_url, certificate),
        (f"{order.number}\r\n", order),
        ("００１２３４５６", instrument),
        ("LL-017", instrument),
        (customer.name, customer),
    ]:
        assert find(text).url == row.get_absolute_url()


def test_a_part_or_a_shared_serial_number_lists_the_matches(find, instrument, outsider):
    twin = Instrument.objects.create(customer=outsider.customer, model=instrument.model, serial=instrument.serial)
    for text in (instrument.serial, "1234"):
        assert all(f'href="{each.get_absolute_url()}"' in find(text).text for each in (instrument, twin))
    assert all("Nothing was found" in find(text).text for text in ("", "%", "\0"))
