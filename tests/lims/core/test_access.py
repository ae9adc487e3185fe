"""Access is denied unless granted, and each kind of caller gets a refusal that it understands."""

import pytest
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.test import Client
from django.urls import include, path
from rest_framework import serializers
from rest_framework.permissions import AllowAny
from rest_framework.response import Response
from rest_framework.views import APIView

from lims.accounts.models import User
from lims.core.access import allow, public
from lims.core.errors import Refused, StaleEdit
from lims.core.messages import Message
from lims.core.roles import Role


class Item(serializers.Serializer):
    serial = serializers.CharField()


class Batch(serializers.Serializer):
    items = Item(many=True)


class SilentApi(APIView):
    def get(self, request):
        return Response("secret")


class Api(SilentApi):
    roles = [Role.TECHNICIAN]

    def post(self, request):
        Batch(data=request.data).is_valid(raise_exception=True)

    def put(self, request):
        raise StaleEdit

    def patch(self, request):
        raise ValidationError({"due_on": "Too early.", "__all__": "No."})


class LaxApi(Api):
    permission_classes = [AllowAny]


@allow(Role.TECHNICIAN)
def refusing(request):
    raise Refused(Message("Your roles do not allow this."), "serial")


@public
def broken(request):
    raise RuntimeError("secret")


urlpatterns = [
    path("silent/", lambda request: HttpResponse("secret")),
    path("refusing/", refusing),
    path("broken/", broken),
    path("api/silent/", SilentApi.as_view()),
    path("api/declared/", Api.as_view()),
    path("api/lax/", LaxApi.as_view()),
    path("", include("lims.urls")),
]
pytestmark = pytest.mark.urls(__name__)


@pytest.mark.parametrize("url", ["/silent/", "/api/silent/"])
def test_a_view_that_declares_nothing_is_refused_to_everyone(visit, manager, url):
    assert [visit(user).get(url).status_code for user in (None, manager)] == [403, 403]


@pytest.mark.parametrize("url", ["/api/declared/", "/api/lax/"])
def test_an_api_view_keeps_to_its_roles_whatever_its_permission_classes(visit, technician, manager, url):
    assert [visit(user).get(url).status_code for user in (None, manager, technician)] == [401, 403, 200]


def test_a_superuser_gets_nothing_extra(visit, laboratory):
    assert visit(User.objects.create_superuser("root")).get("/customers/").status_code == 403


def test_a_deactivated_user_is_signed_out_at_once(visit, technician):
    browser = visit(technician)
    User.objects.update(is_active=False)
    assert browser.get("/customers/").url == "/accounts/login/?next=/customers/"


@pytest.mark.parametrize(
    "headers",
    [{"HX-Request": "true"}, {"X-CSRFToken": "x"}, {"Sec-Fetch-Dest": "empty"}, {"Accept": "application/json"}],
)
def test_a_script_whose_sign_in_has_expired_gets_401(visit, headers):
    response = visit().get("/customers/", headers=headers)
    assert response.status_code == 401
    assert "expired" in response.json()["errors"][0]["message"]


def test_a_refusal_goes_back_to_the_page_that_asked(visit, technician):
    response = visit(technician).post("/refusing/", headers={"Referer": "http://testserver/orders/"}, follow=True)
    assert response.redirect_chain == [("http://testserver/orders/", 302)]
    assert "Your roles do not allow this." in response.text


def test_a_refusal_never_redirects_to_another_site(visit, technician):
    assert visit(technician).post("/refusing/", headers={"Referer": "http://example.com/"}).status_code == 400


def test_a_script_gets_a_refusal_as_json_in_its_own_language(visit, technician):
    response = visit(technician).post("/refusing/", headers={"HX-Request": "true", "Accept-Language": "zh-CN"})
    assert response.json() == {"errors": [{"path": "serial", "message": "您的角色无权进行此操作。"}]}


def test_api_errors_have_one_shape(visit, technician):
    browser = visit(technician)
    responses = [
        browser.post("/api/declared/", {"items": [{"serial": "1"}, {}]}, content_type="application/json"),
        browser.post("/api/declared/", "{", content_type="application/json"),
        browser.patch("/api/declared/"),
        browser.put("/api/declared/"),
        browser.delete("/api/declared/"),
        browser.get("/api/v1/nothing/"),
    ]
    assert [(each.status_code, [error["path"] for error in each.json()["errors"]]) for each in responses] == [
        (400, ["items[1].serial"]),
        (400, [""]),
        (400, ["due_on", ""]),
        (409, [""]),
        (405, [""]),
        (404, [""]),
    ]


def test_a_form_without_its_token_is_refused_with_advice(db):
    response = Client(enforce_csrf_checks=True).post("/accounts/login/")
    assert response.status_code == 403
    assert "reload the page" in response.text


def test_a_crash_shows_a_page_without_details(db):
    response = Client(raise_request_exception=False).get("/broken/")
    assert response.status_code == 500
    assert "Something went wrong" in response.text
    assert "secret" not in response.text


def test_pages_allow_nothing_inline_and_are_not_kept_by_proxies(visit, technician):
    response = visit(technician).get("/")
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]
    assert "private" in response["Cache-Control"]


def test_the_language_switch_overrides_the_browser_and_returns_to_the_page(visit, technician):
    response = visit(technician).post("/language/", {"language": "zh-hans", "next": "/orders/"}, follow=True)
    assert response.redirect_chain == [("/orders/", 302)]
    assert "新建委托单" in response.text
