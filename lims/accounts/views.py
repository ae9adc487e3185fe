"""One's own password, and the manager's pages for users and the laboratory's profile."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth import views as auth
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.accounts import forms
from lims.accounts.models import Laboratory, Role, User
from lims.accounts.people import save_user
from lims.core.access import SignedInRequest, allow
from lims.core.files import serve_file
from lims.core.pages.details import DetailPage, EditPage, RowPage
from lims.core.pages.field_values import field_label
from lims.core.pages.history import HistoryPage
from lims.core.pages.lists import NOWRAP, ListPage, badge
from lims.core.roles import EVERYONE
from lims.core.text.labels import Text

MANAGERS = (Role.MANAGER,)


class ChangePassword(auth.PasswordChangeView):
    roles = EVERYONE
    template_name = "pages/core/edit.html"
    title = _("Change password")
    success_url = reverse_lazy("core:home")

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, _("The password was changed."))
        return super().form_valid(form)


class UserTable(tables.Table):
    name = tables.Column(linkify=True, empty_values=())
    username = tables.Column()
    title = tables.Column()
    roles = tables.Column(accessor="get_roles_display", verbose_name=_("Roles"), orderable=False)
    customer = tables.Column(order_by="customer__name")
    last_login = tables.DateTimeColumn(attrs=NOWRAP)
    is_active = tables.Column(_("Status"))

    def render_name(self, record: User) -> str:
        return str(record)

    def render_is_active(self, value: bool) -> str:
        return badge(_("May sign in"), "success") if value else badge(_("Deactivated"))


class UserFilters(django_filters.FilterSet):
    role = django_filters.ChoiceFilter(label=_("Role"), choices=Role.choices, method="keep_holders")
    is_active = django_filters.ChoiceFilter(label=_("Status"), choices=[(1, _("May sign in")), (0, _("Deactivated"))])

    def keep_holders(self, users: QuerySet, name: str, role: str) -> QuerySet:
        return users.filter(roles__icontains=f'"{role}"')


class UserList(ListPage):
    roles = MANAGERS
    model = User
    table_class, filterset_class = UserTable, UserFilters
    select_related = ["customer"]
    search_fields = ["name", "username", "email", "customer__name"]
    search_hint = _("Name, username or customer")
    add_route, add_label = "accounts:user-add", _("Add a member of staff")


class UserPage(RowPage):
    roles = MANAGERS
    model = User
    list_route = "accounts:users"


class UserDetail(UserPage, DetailPage):
    template_name = "pages/accounts/user.html"

    def facts(self) -> list[tuple[Text, str]]:
        belonging = "customer" if self.object.customer_id else "roles"
        fields: list[str | tuple[Text, str]] = ["username", "title", (_("Email"), "email"), belonging, "last_login"]
        return [self.fact(field) for field in fields]


class UserEdit(UserPage, EditPage):
    add_title = _("Add a member of staff")

    def get_form_class(self) -> type[forms.PortalUserForm]:
        return forms.PortalUserForm if self.object.customer_id else forms.StaffForm

    def save(self, form: Any, version: int | None) -> None:
        password = form.cleaned_data["password1"]
        save_user(
            user=self.request.user, person=form.instance, version=version, grants=form.grants(), password=password
        )
        if password:
            update_session_auth_hash(self.request, form.instance)

    def next_url(self, row: User) -> str:
        gave_up_managing = row == self.request.user and not row.has_role(Role.MANAGER)
        return str(reverse_lazy("core:home")) if gave_up_managing else super().next_url(row)


class UserHistory(UserPage, HistoryPage):
    related = ["authorisations"]


@allow(*MANAGERS)
def signature(request: SignedInRequest, pk: int) -> FileResponse:
    image = get_object_or_404(User.objects.visible_to(request.user), pk=pk).signature
    return serve_file(image, f"signature.{image.name.rpartition('.')[2]}", inline=True)


class LaboratoryPage(RowPage):
    roles = MANAGERS
    model = Laboratory

    def get_object(self) -> Laboratory:
        return Laboratory.current()


class LaboratoryDetail(LaboratoryPage, DetailPage):
    template_name = "pages/accounts/laboratory.html"
    fields = ["name_en", "address", "postcode", "phone", "email", "website", "accreditation_number"]
    fields += ["certificate_pattern", "separate_checker", "published_digits"]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        images = [
            (field_label(self.object, name), name, getattr(self.object, name)) for name in forms.LABORATORY_IMAGES
        ]
        example = self.object.certificate_number(timezone.localdate(), 1)
        return super().get_context_data(images=images, example=example, **kwargs)


class LaboratoryEdit(LaboratoryPage, EditPage):
    form_class = forms.LaboratoryForm
    add_title = _("Laboratory profile")


class LaboratoryHistory(LaboratoryPage, HistoryPage):
    pass


@allow(*MANAGERS)
def laboratory_image(request: SignedInRequest, name: str) -> FileResponse:
    if name not in forms.LABORATORY_IMAGES:
        raise Http404
    image = getattr(Laboratory.current(), name)
    return serve_file(image, f"{name}.{image.name.rpartition('.')[2]}", inline=True)
