"""People, what each is authorised to do, and the laboratory's own profile."""

from datetime import date
from typing import Any, ClassVar, Self

from django.contrib.auth import models as auth
from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop
from simple_history.models import HistoricalRecords

from lims.accounts import numbering
from lims.core.models import Registered, RegisterQuerySet, Versioned, Visitor, upload_path
from lims.core.registers.procedure_names import procedure_name
from lims.core.roles import AUTHORISED_ROLES, STAFF, Role

__all__ = ["STAFF", "Authorisation", "Laboratory", "Role", "User"]


class UserQuerySet(RegisterQuerySet["User"]):
    def visible_to(self, user: Visitor) -> Self:
        if user.is_authenticated and user.is_portal_user:
            return self.filter(pk=user.pk)
        return super().visible_to(user)

    def with_role(self, role: str) -> Self:
        """The active holders of a role."""
        # SQLite has no JSON containment, so this looks for the quoted word.
        return self.filter(is_active=True, roles__icontains=f'"{role}"')


class UserManager(auth.UserManager["User"]):
    def get_queryset(self) -> UserQuerySet:
        return UserQuerySet(self.model, using=self._db)

    def visible_to(self, user: Visitor) -> UserQuerySet:
        return self.get_queryset().visible_to(user)

    def with_role(self, role: str) -> UserQuerySet:
        return self.get_queryset().with_role(role)


class User(Versioned, auth.AbstractUser):
    """A member of staff, or a customer's portal user. Only roles grant anything: `is_superuser` does not."""

    first_name = None  # type: ignore[assignment]
    last_name = None  # type: ignore[assignment]
    name = models.CharField(_("full name"), max_length=100)
    title = models.CharField(_("job title"), max_length=100, blank=True)
    signature = models.ImageField(_("signature"), upload_to=upload_path, blank=True)
    roles = models.JSONField(_("roles"), default=list, blank=True)
    customer = models.ForeignKey(
        "customers.Customer", models.PROTECT, "users", verbose_name=_("customer"), null=True, blank=True
    )

    history = HistoricalRecords(excluded_fields=["version", "password", "last_login"])
    objects: ClassVar[UserManager] = UserManager()

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("user")
        verbose_name_plural = _("users")

    def __str__(self) -> str:
        return self.name or self.username

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.customer_id and not self.roles:
            self.roles = [Role.CUSTOMER.value]
        if getattr(self, "_password", None) is not None and not self._state.adding:
            self._change_reason = gettext_noop("The password was changed.")
        signing_in = set(kwargs.get("update_fields") or ()) == {"last_login"}
        if signing_in:
            self.skip_history_when_saving = True
        super().save(*args, **kwargs)
        if signing_in:
            del self.skip_history_when_saving

    def get_absolute_url(self) -> str:
        return reverse("accounts:user", args=[self.pk])

    def clean(self) -> None:
        super().clean()
        if self.customer_id and set(self.roles or ()) & set(STAFF):
            raise ValidationError(_("A customer's portal user cannot hold a role in the laboratory."))

    def get_full_name(self) -> str:
        return str(self)

    def get_short_name(self) -> str:
        return str(self)

    def get_roles_display(self) -> str:
        return " · ".join(self.role_names)

    def has_role(self, *roles: str) -> bool:
        """Whether the person is active and holds any of these. A portal user holds `customer` and nothing else."""
        held = {Role.CUSTOMER} if self.customer_id else set(self.roles) - {Role.CUSTOMER}
        return self.is_active and not held.isdisjoint(roles)

    def is_authorised(self, role: str, procedure_slug: str) -> bool:
        """Whether the person holds the role and may act in it for this procedure."""
        return self.has_role(role) and any(
            grant.role == role and grant.procedure in ("", procedure_slug) for grant in self.authorisations.all()
        )

    @property
    def is_laboratory_staff(self) -> bool:
        return self.has_role(*STAFF)

    @property
    def is_portal_user(self) -> bool:
        return self.has_role(Role.CUSTOMER)

    @property
    def role_names(self) -> list[str]:
        return [str(role.label) for role in Role if role in self.roles]


class Authorisation(Registered):
    """Leave to act in a role for one procedure, or for all of them if `procedure` is blank (ISO/IEC 17025 6.2.6)."""

    user = models.ForeignKey(User, models.CASCADE, "authorisations", verbose_name=_("user"))
    role = models.CharField(_("role"), max_length=20, choices=[(role.value, role.label) for role in AUTHORISED_ROLES])
    procedure = models.CharField(_("procedure"), max_length=100, blank=True)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["user", "-role", "procedure"]
        constraints = [models.UniqueConstraint(fields=["user", "role", "procedure"], name="authorisation_once")]
        verbose_name = _("authorisation")
        verbose_name_plural = _("authorisations")

    def __str__(self) -> str:
        return f"{self.get_role_display()} · {self.get_procedure_display()}"

    def get_absolute_url(self) -> str:
        return reverse("accounts:user", args=[self.user_id])

    def get_procedure_display(self) -> str:
        return procedure_name(self.procedure) if self.procedure else str(_("All procedures"))


class Laboratory(Registered):
    """The laboratory that this installation serves. There is one row."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1, editable=False)
    name = models.CharField(_("name"), max_length=200)
    name_en = models.CharField(_("name in English"), max_length=200, blank=True)
    address = models.CharField(_("address"), max_length=300)
    postcode = models.CharField(_("postcode"), max_length=20, blank=True)
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    email = models.EmailField(_("email"), blank=True)
    website = models.CharField(_("website"), max_length=200, blank=True)
    logo = models.ImageField(_("logo"), upload_to=upload_path, blank=True)
    seal = models.ImageField(_("seal"), upload_to=upload_path, blank=True)
    accreditation_mark = models.ImageField(_("accreditation mark"), upload_to=upload_path, blank=True)
    accreditation_number = models.CharField(_("accreditation number"), max_length=50, blank=True)
    certificate_pattern = models.CharField(
        _("pattern of certificate numbers"),
        max_length=50,
        default="ZS{year}-{number:05}",
        validators=[numbering.validate_pattern],
    )
    separate_checker = models.BooleanField(_("checker and signatory must be two people"), default=False)
    published_digits = models.BooleanField(_("round table values to their published digits"), default=False)
    is_demo = models.BooleanField(_("demonstration"), default=False, editable=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_laboratory")]
        verbose_name = _("laboratory")
        verbose_name_plural = _("laboratories")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:laboratory")

    @classmethod
    def current(cls) -> "Laboratory":
        """The profile; before the first start has filled it in, a blank one that is not saved yet."""
        return cls._default_manager.first() or cls()

    def certificate_series(self, day: date) -> str:
        return numbering.series(self.certificate_pattern, day)

    def certificate_number(self, day: date, n: int) -> str:
        return numbering.number(self.certificate_pattern, day, n)
