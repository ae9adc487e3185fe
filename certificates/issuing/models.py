"""Issued certificates, their withdrawals and the keys that signed them. Only a `Reservation` is ever changed."""

from functools import cached_property
from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.models import RegisterQuerySet

if TYPE_CHECKING:
    from certificates.issuing.particulars import Particulars

USER = settings.AUTH_USER_MODEL


def verification_url(token: str) -> str:
    return settings.BASE_URL + reverse("issuing:verify", args=[token])


class Status(models.TextChoices):
    VALID = "valid", _("Valid")
    SUPERSEDED = "superseded", _("Superseded")
    VOID = "void", _("Void")


class Numbered(models.Model):
    number = models.CharField(_("certificate number"), max_length=100, unique=True)
    # The number with # for its count, and the count; see `lims.accounts.numbering`.
    series = models.CharField(max_length=100)
    count = models.PositiveIntegerField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.number


class Reservation(Numbered):
    """A number while its PDFs are being made. One that has lost its record goes to the next certificate."""

    record = models.OneToOneField("records.Record", models.PROTECT, related_name="+", null=True)


class SigningKey(models.Model):
    """The public half of a key. The newest signs; all of them vouch for what they signed."""

    # SHA-256 of the X.509 certificate, and the name of the private half's file.
    fingerprint = models.CharField(max_length=64)
    certificate_pem = models.TextField()
    subject = models.TextField()
    issuer = models.TextField()
    valid_until = models.DateTimeField()
    uploaded = models.BooleanField(default=False)
    # Nobody, for the key that was generated at first need.
    added_by = models.ForeignKey(USER, models.PROTECT, "+", null=True)
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.subject


class CertificateQuerySet(RegisterQuerySet["Certificate"]):
    customer_path = "customer"

    def with_status(self, status: str) -> Self:
        if status != Status.VALID:
            return self.filter(withdrawal__status=status)
        # For `withdrawal=None`, PostgreSQL expects hardly a row, and plans accordingly.
        return self.filter(~models.Exists(Withdrawal.objects.filter(certificate=models.OuterRef("pk"))))

    def in_force(self) -> Self:
        return self.with_status(Status.VALID)

    def for_lists(self) -> Self:
        return self.select_related("withdrawal__replacement", "replaces")


class Certificate(Numbered):
    """Made by `issuing.issue_certificate`. Its PDFs rest on the submission's snapshot and on `particulars` alone."""

    record = models.OneToOneField("records.Record", models.PROTECT, related_name="certificate")
    submission = models.OneToOneField("records.Submission", models.PROTECT, related_name="certificate")
    customer = models.ForeignKey("customers.Customer", models.PROTECT, "certificates", verbose_name=_("customer"))
    instrument = models.ForeignKey("customers.Instrument", models.PROTECT, "certificates")
    replaces = models.OneToOneField("self", models.PROTECT, related_name="+", null=True)
    # From the snapshot, for lists and searches.
    procedure = models.CharField(_("procedure"), max_length=100)
    customer_name = models.CharField(_("customer"), max_length=200)
    instrument_name = models.CharField(_("instrument name"), max_length=200)
    model = models.CharField(_("model"), max_length=100)
    serial = models.CharField(_("serial number"), max_length=100)
    calibrated_on = models.DateField(_("date of calibration"))
    issued_on = models.DateField(_("date of issue"), db_index=True)
    # `Particulars`, as text like a snapshot. Hashed, so no migration may rewrite it: convert it as it is read.
    content = models.TextField()
    # The unguessable part of the verification address.
    token = models.CharField(max_length=40, unique=True)
    key = models.ForeignKey(SigningKey, models.PROTECT, "certificates")
    pdf = models.FileField()
    pdf_sha256 = models.CharField(max_length=64)
    record_pdf = models.FileField()
    record_pdf_sha256 = models.CharField(max_length=64)
    dcc = models.FileField()
    dcc_sha256 = models.CharField(max_length=64)

    objects = CertificateQuerySet.as_manager()
    trigram_fields = ("number", "serial", "instrument_name", "model", "customer_name")

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["calibrated_on"], name="certificate_by_date"),
            models.Index(fields=["instrument", "calibrated_on"], name="certificate_by_instrument"),
            models.Index(fields=["customer", "issued_on"], name="certificate_by_customer"),
        ]
        constraints = [models.UniqueConstraint(fields=["series", "count"], name="certificate_counted_once")]
        verbose_name = _("calibration certificate")
        verbose_name_plural = _("certificates")

    def get_absolute_url(self) -> str:
        return reverse("issuing:certificate", args=[self.pk])

    @cached_property
    def particulars(self) -> "Particulars":
        from certificates.issuing.particulars import Particulars  # brings in NumPy, which most commands do not need

        return Particulars.model_validate_json(self.content)

    @property
    def withdrawn(self) -> "Withdrawal | None":
        return getattr(self, "withdrawal", None)

    @property
    def status(self) -> Status:
        return Status(self.withdrawn.status) if self.withdrawn else Status.VALID

    @property
    def tone(self) -> str:
        """Of its badge."""
        return {Status.VALID: "success", Status.SUPERSEDED: "warning", Status.VOID: "danger"}[self.status]

    @property
    def stored_files(self) -> dict[str, str]:
        """The SHA-256 of each of its files, by name in the storage."""
        return {getattr(self, name).name: getattr(self, f"{name}_sha256") for name in ("pdf", "record_pdf", "dcc")}


class Withdrawal(models.Model):
    """The end of a certificate's validity. The certificate itself stays as it is."""

    certificate = models.OneToOneField(Certificate, models.PROTECT, related_name="withdrawal")
    status = models.CharField(max_length=12, choices=Status)
    replacement = models.OneToOneField(Certificate, models.PROTECT, related_name="+", null=True)
    reason = models.TextField()
    by = models.ForeignKey(USER, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=models.Q(status="void", replacement=None)
                | models.Q(status="superseded", replacement__isnull=False),
                name="superseded_by_something",
            )
        ]

    def __str__(self) -> str:
        return f"{self.certificate}: {self.status}"
