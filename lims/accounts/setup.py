"""The first start: a link that works until there is a user, and leads through the profile and the first manager."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.db import connection, transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from lims.accounts.forms import FirstManagerForm, LaboratoryForm
from lims.accounts.models import Laboratory, User
from lims.accounts.people import authorise
from lims.core.access import public

REAL_DATA = "This data belongs to a real laboratory. Give the demonstration a folder of its own."


def holds_real_data() -> bool:
    """It reads one column, so that it can be asked of an empty database and of another version's."""
    tables = connection.introspection.table_names()
    if Laboratory._meta.db_table in tables and Laboratory.objects.exists():
        return not Laboratory.objects.filter(is_demo=True).exists()
    return User._meta.db_table in tables and User.objects.exists()


def first_start_link() -> str | None:
    """The path that sets the laboratory up, or None once it has a user."""
    return None if User.objects.exists() else reverse("accounts:setup", args=[_token()])


def _token() -> str:
    return salted_hmac("lims.accounts.setup", "first start", algorithm="sha256").hexdigest()[:32]


def _admit(token: str) -> None:
    if User.objects.exists() or not constant_time_compare(token, _token()):
        raise Http404


def _posted(request: HttpRequest) -> tuple[Any, ...]:
    return (request.POST, request.FILES) if request.method == "POST" else ()


@public
def profile(request: HttpRequest, token: str) -> HttpResponse:
    _admit(token)
    form = LaboratoryForm(*_posted(request), instance=Laboratory.current(), user=request.user)
    # Pictures are for a manager who is signed in; the rest can wait too.
    for name in ("logo", "seal", "accreditation_mark", "accreditation_number", "published_digits"):
        del form.fields[name]
    if form.is_valid():
        form.save()
        return redirect("accounts:setup-manager", token)
    return render(request, "pages/accounts/setup.html", {"form": form, "step": 1})


@public
def first_manager(request: HttpRequest, token: str) -> HttpResponse:
    _admit(token)
    if not Laboratory.objects.exists():
        return redirect("accounts:setup", token)
    form = FirstManagerForm(*_posted(request), user=request.user)
    if not form.is_valid():
        return render(request, "pages/accounts/setup.html", {"form": form, "step": 2})
    with transaction.atomic():
        # Locked, so that the link cannot be used twice at the same moment.
        Laboratory.objects.select_for_update().get()
        _admit(token)
        form.instance.set_password(form.cleaned_data["password1"])
        manager = form.save()
        authorise(user=manager, person=manager, grants=form.grants())
    login(request, manager, backend="django.contrib.auth.backends.ModelBackend")
    messages.success(request, _("The laboratory is set up. Now register your first standard and its certificate."))
    return redirect("standards:standard-add")
