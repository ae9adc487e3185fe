"""Reference standards and equipment, their successive certificates, and their time out of service."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import models
from django.forms import model_to_dict
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from lims.core.fields import NumberTextField, check_range, validate_not_negative, validate_positive
from lims.core.models import Registered, RegisterQuerySet, upload_path
from lims.core.registers.fixed_fields import keep_fixed
from lims.quantities.ranges import range_text
from lims.standards import kinds, points
from lims.standards.kinds import Kind

__all__ = ["Kind", "Outage", "Standard", "StandardCertificate"]

_SAME_STANDARD = _("This cannot move to another standard.")


class Standard(Registered):
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    number = models.CharField(_("equipment number"), max_length=100, unique=True)
    model = models.CharField(_("model"), max_length=100, blank=True)
    manufacturer = models.CharField(_("manufacturer"), max_length=200, blank=True)
    range_low = NumberTextField(_("lower limit"), blank=True)
    range_high = NumberTextField(_("upper limit"), blank=True)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    accuracy = models.CharField(_("uncertainty or accuracy class"), max_length=200, blank=True)
    division = NumberTextField(_("scale division / ℃"), blank=True, validators=[validate_positive])
    relative_mpe = NumberTextField(_("relative MPE"), blank=True, validators=[validate_positive])
    triple_point_drift = NumberTextField(
        _("change at the triple point in use / ℃"), blank=True, validators=[validate_not_negative]
    )

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        verbose_name = _("standard")
        verbose_name_plural = _("standards")

    def __str__(self) -> str:
        return f"{self.name} {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("standards:standard", args=[self.pk])

    def clean(self) -> None:
        if self.pk and self.certificates.exists():
            keep_fixed(self, "kind", _("The kind is fixed once the standard has a certificate."))
        check_range(self.range_low, self.range_high)
        kinds.check_standard(self.kind, model_to_dict(self))

    @property
    def range_text(self) -> str:
        return range_text(self.range_low, self.range_high, self.unit)

    def certificate_on(self, day: date) -> "StandardCertificate | None":
        """The latest by that day, unless it had expired: it ends the one before. Uses prefetched `certificates`."""
        begun = [each for each in self.certificates.all() if each.valid_from <= day]
        latest = max(begun, key=lambda each: (each.valid_from, each.pk), default=None)
        return latest if latest and day <= latest.valid_until else None

    def in_service_on(self, day: date) -> bool:
        """Whether no outage includes that day. Uses prefetched `outages`."""
        return not any(outage.since <= day <= (outage.until or date.max) for outage in self.outages.all())


class Outage(Registered):
    """Days on which a standard may not be used, both ends included. With no end, it is out of service still."""

    standard = models.ForeignKey(Standard, models.PROTECT, "outages", verbose_name=_("standard"))
    since = models.DateField(_("first day out of service"))
    until = models.DateField(_("last day out of service"), null=True, blank=True)
    reason = models.CharField(_("reason"), max_length=300)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-since", "-pk"]
        verbose_name = _("outage")
        verbose_name_plural = _("outages")

    def __str__(self) -> str:
        return f"{self.since} – {self.until or '…'}"

    def get_absolute_url(self) -> str:
        return reverse("standards:standard", args=[self.standard_id])

    def clean(self) -> None:
        keep_fixed(self, "standard", _SAME_STANDARD)
        if self.since and self.until and self.until < self.since:
            raise ValidationError({"until": _("This is before the first day.")})


class StandardCertificate(Registered):
    """What one calibration of a standard found.

    `points` holds rows of text, in rising order of `nominal`, with whichever of `correction`, `U`, `W` and `dW_dt`
    the certificate gives. A row's `U` overrides the certificate's, at the same `k`.
    """

    standard = models.ForeignKey(Standard, models.PROTECT, "certificates", verbose_name=_("standard"))
    number = models.CharField(_("certificate number"), max_length=100)
    issuer = models.CharField(_("issued by"), max_length=200)
    valid_from = models.DateField(_("valid from"))
    valid_until = models.DateField(_("valid until"))
    U = NumberTextField(_("expanded uncertainty U"), blank=True, validators=[validate_positive])
    k = NumberTextField(_("coverage factor k"), blank=True, default="2", validators=[validate_positive])
    points = models.JSONField(_("table of points"), default=list, blank=True)
    R_tp = NumberTextField(_("resistance at the triple point / Ω"), blank=True, validators=[validate_positive])
    a = NumberTextField(_("coefficient a, above 0 ℃"), blank=True)
    b = NumberTextField(_("coefficient b, above 0 ℃"), blank=True)
    a4 = NumberTextField(_("coefficient a₄, below 0 ℃"), blank=True)
    b4 = NumberTextField(_("coefficient b₄, below 0 ℃"), blank=True)
    uniformity = NumberTextField(_("uniformity / ℃"), blank=True, validators=[validate_not_negative])
    fluctuation = NumberTextField(_("fluctuation / ℃"), blank=True, validators=[validate_not_negative])
    scan = models.FileField(_("scanned copy"), upload_to=upload_path, blank=True)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-valid_from", "-pk"]
        verbose_name = _("standard's certificate")
        verbose_name_plural = _("standards' certificates")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("standards:certificate", args=[self.pk])

    def clean(self) -> None:
        keep_fixed(self, "standard", _SAME_STANDARD)
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"valid_until": _("This is before the first day.")})
        if self.standard_id:
            kinds.check_certificate(self.standard.kind, model_to_dict(self))
            try:
                self.points = points.clean_points(self.points, kinds.TABLE_COLUMNS.get(self.standard.kind, ()))
            except ValidationError as error:
                raise ValidationError({"points": error}) from error

    def get_points_display(self) -> str:
        return points.as_text(self.points)
