"""The laboratory's profile, its certificate numbers, and the first start."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage

from certificates.dashboard.checklist import someone_can_review
from lims.accounts.models import Laboratory, Role, User
from lims.accounts.numbering import validate_pattern
from lims.accounts.setup import first_start_link
from tests.fixtures.laboratory import make_user
from tests.fixtures.pages import errors_of, picture, text_of

FOUNDER = {"name": "赵主任", "username": "zhao", "password1": "made-up-for-tests", "password2": "made-up-for-tests"}


@pytest.mark.parametrize(
    ("pattern", "number", "restarts_in_april", "restarts_next_year"),
    [
        ("ZS{year}-{number:05}", "ZS2026-00017", False, True),
        ("校字〔{yy}{month}〕{number:03}号", "校字〔2603〕017号", True, True),
        ("{number}", "17", False, False),
    ],
)
def test_the_count_restarts_when_the_text_around_it_changes(pattern, number, restarts_in_april, restarts_next_year):
    validate_pattern(pattern)
    laboratory, day = Laboratory(certificate_pattern=pattern), date(2026, 3, 9)
    series = laboratory.certificate_series(day)
    assert laboratory.certificate_number(day, 17) == number
    assert (laboratory.certificate_series(date(2026, 4, 1)) != series) == restarts_in_april
    assert (laboratory.certificate_series(date(2027, 3, 9)) != series) == restarts_next_year


@pytest.mark.parametrize(
    "pattern", ["ZS{year}", "{number}{number}", "{month}{number}", "{number.real}", "{day}{number}", "<{number}>"]
)
def test_a_pattern_that_could_repeat_or_is_not_understood_is_refused(pattern):
    with pytest.raises(ValidationError):
        validate_pattern(pattern)


def test_a_replaced_or_removed_seal_stays_in_the_store_for_old_snapshots(visit, manager):
    browser, stored = visit(manager), {}
    for size in ((8, 8), (9, 9)):
        browser.submit("/laboratory/edit/", seal=picture(size=size))
        stored[Laboratory.current().seal.name] = picture(size=size).read()
    browser.submit("/laboratory/edit/", {"seal-clear": "on"})

    assert browser.get("/laboratory/images/seal/").status_code == 404
    assert len(stored) == 2
    for name, content in stored.items():
        with default_storage.open(name) as file:
            assert file.read() == content


def test_only_pictures_are_served_from_the_profile(visit, manager):
    assert visit(manager).get("/laboratory/images/name/").status_code == 404


def test_the_first_start_link_sets_up_the_laboratory_once(visit):
    browser, link = visit(), first_start_link()
    assert "not set up yet" in text_of(browser.get("/accounts/login/"))
    assert browser.get(f"{link}manager/").url == link

    second_step = browser.submit(link, name="新实验室", address="新地址").url
    assert list(errors_of(browser.submit(second_step, FOUNDER, roles="technician"))) == ["roles"]
    assert browser.submit(second_step, FOUNDER).url == "/standards/add/"

    founder = User.objects.get()
    assert Laboratory.current().name == "新实验室"
    assert founder.has_role(Role.MANAGER)
    assert founder.is_authorised(Role.TECHNICIAN, "jjf-1366")
    assert 'href="/records/' in browser.get("/").text
    assert first_start_link() is None
    assert [visit().post(url, FOUNDER).status_code for url in (link, second_step)] == [404, 404]


def test_a_wrong_link_sets_nothing_up(visit):
    assert visit().post("/setup/0123456789abcdef/", {"name": "x", "address": "x"}).status_code == 404


def test_the_checklist_points_at_the_next_thing_to_do(visit, manager, request):
    routes = []
    for fixture in ("thermometer", "bath", "instrument"):
        request.getfixturevalue(fixture)
        routes.append(visit(manager).get("/").context["current"].route)
    assert routes == ["standards:standard-add", "customers:order-add", "records:start"]


def test_review_takes_a_second_person_or_a_third_where_the_laboratory_says_so(laboratory):
    make_user("first", "一", Role.TECHNICIAN, Role.REVIEWER, Role.SIGNATORY)
    assert not someone_can_review()
    make_user("second", "二", Role.REVIEWER, Role.SIGNATORY)
    assert someone_can_review()
    Laboratory.objects.update(separate_checker=True)
    assert not someone_can_review()
