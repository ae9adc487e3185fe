"""Users, their roles and their authorisations."""

import pytest
from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import ValidationError

from lims.accounts.models import User
from lims.core.roles import STAFF, Role
from lims.customers.models import Customer, Instrument, InstrumentModel, Order, OrderItem
from lims.standards.models import Standard
from tests.fixtures.laboratory import make_user
from tests.fixtures.pages import errors_of, picture, text_of

PASSWORD = "made-up-for-tests"
NEWCOMER = {"name": "新人", "username": "new", "password1": PASSWORD, "password2": PASSWORD}


def test_a_manager_adds_someone_authorised_for_one_procedure(visit, manager):
    roles = {"roles": ["technician", "reviewer"], "technician_for": "jjf-1366", "reviewer_for": []}
    visit(manager).submit("/users/add/", NEWCOMER | roles, signature=picture())

    person = User.objects.get(username="new")
    assert person.is_authorised(Role.TECHNICIAN, "jjf-1366")
    assert not person.is_authorised(Role.TECHNICIAN, "jjf-ji-31")
    assert not person.is_authorised(Role.REVIEWER, "jjf-1366")
    assert person.authorisations.count() == 1
    assert visit(manager).get(f"/users/{person.pk}/signature/").getvalue() == picture().read()
    assert visit().submit("/accounts/login/", username="new", password=PASSWORD).url == "/"


def test_taking_a_role_away_ends_its_authorisations_and_is_in_the_history(visit, manager, technician):
    visit(manager).submit(f"/users/{technician.pk}/edit/", roles="reviewer")
    history = text_of(visit(manager).get(f"/users/{technician.pk}/history/"))
    assert [grant.role for grant in technician.authorisations.all()] == ["reviewer"]
    assert "Roles Technician → Reviewer" in history
    assert "Removed Authorisation Technician · All procedures 赵主任" in history


@pytest.mark.parametrize("change", [{"roles": "technician"}, {"is_active": []}])
def test_the_last_manager_stays_until_there_is_another(visit, manager, change):
    url = f"/users/{manager.pk}/edit/"
    make_user("former", "前任", Role.MANAGER, is_active=False)
    assert "needs an active manager" in text_of(visit(manager).submit(url, change))
    assert list(User.objects.with_role(Role.MANAGER)) == [manager]

    successor = make_user("successor", "继任", Role.MANAGER)
    assert visit(manager).submit(url, change).url == "/"
    assert list(User.objects.with_role(Role.MANAGER)) == [successor]


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"username": "MANAGER"}, "username"),
        ({"password2": "something-else"}, "password2"),
        ({"password1": "12345678", "password2": "12345678"}, "password1"),
        ({"roles": "customer"}, "roles"),
        ({"reviewer_for": ["*", "jjf-1366"]}, "reviewer_for"),
        ({"reviewer_for": "unknown"}, "reviewer_for"),
    ],
)
def test_a_mistake_is_shown_at_its_field(visit, manager, change, field):
    assert list(errors_of(visit(manager).submit("/users/add/", NEWCOMER | {"roles": "reviewer"} | change))) == [field]


def test_a_new_password_ends_other_sessions_and_the_history_shows_only_that_it_changed(visit, manager, technician):
    theirs = visit(technician)
    visit(manager).submit(f"/users/{technician.pk}/edit/", password1=PASSWORD, password2=PASSWORD)
    technician.refresh_from_db()
    history = text_of(visit(manager).get(f"/users/{technician.pk}/history/"))
    assert theirs.get("/").status_code == 302
    assert "The password was changed." in history
    assert technician.password not in history


def test_a_blank_password_keeps_the_old_one_and_signing_in_makes_no_form_stale(visit, manager, technician):
    technician.set_password(PASSWORD)
    technician.save()
    url = f"/users/{technician.pk}/edit/"
    opened, states = visit(manager).form(url), technician.history.count()
    visit(technician)
    assert technician.history.count() == states
    assert visit(manager).post(url, opened).status_code == 302
    assert User.objects.get(pk=technician.pk).check_password(PASSWORD)


def test_anyone_changes_their_own_password_and_stays_signed_in(visit, customer_user):
    customer_user.set_password("old")
    customer_user.save()
    browser = visit(customer_user)
    browser.submit("/accounts/password/", old_password="old", new_password1=PASSWORD, new_password2=PASSWORD)
    assert User.objects.get(pk=customer_user.pk).check_password(PASSWORD)
    assert browser.get("/signed-in/").status_code == 204


def test_a_portal_user_never_holds_a_role_in_the_laboratory(visit, manager, customer):
    visit(manager).submit(f"/customers/{customer.pk}/users/add/", NEWCOMER, roles="manager")
    person = customer.users.get()
    visit(manager).submit(f"/users/{person.pk}/edit/", roles="manager", title="采购")
    person.refresh_from_db()
    assert (person.roles, person.title) == (["customer"], "采购")

    person.roles = ["manager"]
    assert not person.has_role(*STAFF)
    with pytest.raises(ValidationError, match="cannot hold a role"):
        person.full_clean()


def test_customers_see_their_own_rows_and_nothing_of_the_laboratory(order, bath, customer_user, outsider, reviewer):
    def counts(user):
        registers = (InstrumentModel, Instrument, Order, OrderItem, Customer, User, Standard)
        return [register.objects.visible_to(user).count() for register in registers]

    assert counts(reviewer) == [1, 1, 1, 1, 2, 3, 1]
    assert counts(customer_user) == [1, 1, 1, 1, 1, 1, 0]
    assert counts(outsider) == [0, 0, 0, 0, 1, 1, 0]
    assert counts(AnonymousUser()) == counts(User.objects.create_superuser("root")) == [0] * 7
