"""The figures from which a standard's drift is followed."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks import entries
from lims.core.models import Registered, RegisterQuerySet
from lims.core.registers.fixed_fields import keep_fixed
from lims.standards.models import StandardCertificate

_FIXED = _("This cannot be changed.")


class CertifiedValues(Registered):
    """What a standard's certificate found, beyond a thermometer's table. `rows` have a `point`, `value` and `unit`."""

    certificate = models.OneToOneField(
        StandardCertificate, models.CASCADE, related_name="certified", verbose_name=_("standard's certificate")
    )
    rows = models.JSONField(_("certified values"), default=list, blank=True)
    adjusted = models.BooleanField(_("adjusted or repaired since the previous certificate"), default=False)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("certified values")
        verbose_name_plural = _("certified values")

    def __str__(self) -> str:
        return str(self.certificate)

    def get_absolute_url(self) -> str:
        return reverse("standards:certificate", args=[self.certificate_id])

    def clean(self) -> None:
        keep_fixed(self, "certificate", _FIXED)
        if self.certificate_id:
            others = CertifiedValues.objects.filter(certificate__standard=self.certificate.standard_id)
            known = [row for each in others.exclude(certificate=self.certificate_id) for row in each.rows]
            self.rows = entries.clean_values(self.rows, known)

    def get_rows_display(self) -> str:
        return entries.values_as_text(self.rows)
