"""Standards, which certificate is in force, and time out of service."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from lims.standards.models import Standard
from lims.standards.status import with_status
from tests.fixtures.pages import errors_of, text_of

MERCURY = {"kind": "mercury", "name": "温度计", "number": "T", "range_low": "0", "range_high": "50", "division": "0.10"}


def test_a_standard_keeps_only_the_figures_of_its_kind_and_leads_to_its_certificate(visit, manager):
    response = visit(manager).submit("/standards/add/", MERCURY, relative_mpe="left over")
    standard = Standard.objects.get()
    assert (standard.division, standard.relative_mpe, standard.unit) == ("0.10", "", "℃")
    assert response.url == f"/standards/{standard.pk}/certificates/add/"


@pytest.mark.parametrize(
    ("change", "fields"),
    [
        ({"division": ""}, {"division"}),
        ({"division": "x"}, {"division"}),
        ({"range_low": "", "range_high": ""}, {"range_low", "range_high"}),
        ({"kind": "sprt"}, {"triple_point_drift"}),
        ({"kind": "bridge", "relative_mpe": "1"}, {"relative_mpe"}),
        ({"number": "B-01"}, {"number"}),
    ],
)
def test_what_a_budget_needs_cannot_be_left_out(visit, manager, bath, change, fields):
    errors = errors_of(visit(manager).submit("/standards/add/", MERCURY | change))
    assert {name: len(messages) for name, messages in errors.items()} == dict.fromkeys(fields, 1)


def test_the_kind_is_fixed_once_there_is_a_certificate(visit, manager, bath):
    assert visit(manager).submit(f"/standards/{bath.pk}/edit/", kind="other").status_code == 302
    assert Standard.objects.get().kind == "bath"


def test_the_newer_of_two_certificates_is_in_force_from_its_first_day_to_its_last(bath):
    first = bath.certificates.get()
    second = bath.certificates.create(valid_from=date(2027, 1, 1), valid_until=date(2027, 12, 31))
    days = [date(2025, 12, 31), date(2026, 1, 1), date(2026, 12, 31), date(2027, 1, 1), date(2027, 12, 31)]
    assert [bath.certificate_on(day) for day in [*days, date(2100, 1, 1)]] == [None, first, first, second, second, None]


def test_a_replaced_certificate_does_not_come_back_when_its_successor_expires(bath):
    today = timezone.localdate()
    bath.certificates.create(valid_from=today - timedelta(days=9), valid_until=today - timedelta(days=1))
    assert bath.certificate_on(today) is None
    assert with_status(Standard.objects.all()).get().status == "expired"


def test_an_outage_includes_both_its_days_and_lasts_until_it_is_ended(visit, manager, bath):
    browser = visit(manager)
    browser.submit(f"/standards/{bath.pk}/outages/add/", since="2026-05-02", reason="维修")
    assert not bath.in_service_on(date(2090, 1, 1))
    url = f"/standards/outages/{bath.outages.get().pk}/edit/"
    assert list(errors_of(browser.submit(url, until="2026-05-01"))) == ["until"]
    browser.submit(url, until="2026-05-03")
    assert [bath.in_service_on(date(2026, 5, day)) for day in (1, 2, 3, 4)] == [True, False, False, True]
    assert "Last day out of service — → 2026-05-03" in text_of(browser.get(f"/standards/{bath.pk}/history/"))


@pytest.mark.parametrize(("days_left", "status"), [(-1, "expired"), (0, "expiring"), (29, "expiring"), (30, "valid")])
def test_the_list_warns_a_month_before_a_certificate_ends(visit, technician, bath, days_left, status):
    bath.certificates.update(valid_from=date(2020, 1, 1), valid_until=timezone.localdate() + timedelta(days_left))
    assert with_status(Standard.objects.all()).get().status == status
    assert "B-01" in text_of(visit(technician).get("/standards/", {"status": status, "kind": "bath"}))
    bath.outages.create(since=timezone.localdate())
    assert "B-01" not in text_of(visit(technician).get("/standards/", {"status": status}))
