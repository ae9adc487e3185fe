"""The reverse trace from a standard to certificates, and what was done about each."""

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.issuing.models import Certificate
from certificates.records.models import Submission
from lims.core.models import Registered, RegisterQuerySet
from lims.core.registers.fixed_fields import keep_fixed
from lims.standards.models import Standard

_FIXED = _("This cannot be changed.")


class Step(models.TextChoices):
    UNAFFECTED = "unaffected", _("Not affected")
    AFFECTED = "affected", _("Affected")
    TOLD = "told", _("Customer told")
    RESET = "reset", _("To be assessed again")


class Trace(Registered):
    """A standard was found unfit, and what it was used for in this period is in doubt. Both ends are included."""

    standard = models.ForeignKey(Standard, models.PROTECT, "traces", verbose_name=_("standard"))
    since = models.DateField(_("first day in doubt"))
    until = models.DateField(_("last day in doubt"))
    finding = models.TextField(_("what was found"), max_length=2000)
    closed_on = models.DateField(_("closed on"), null=True, blank=True)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("reverse trace")
        verbose_name_plural = _("reverse traces")

    def __str__(self) -> str:
        return f"{self.standard} {self.since} – {self.until}"

    def get_absolute_url(self) -> str:
        return reverse("standard_checks:trace", args=[self.pk])

    def clean(self) -> None:
        keep_fixed(self, "standard", _FIXED)
        if not (self.standard_id and self.since and self.until):
            return
        if self.until < self.since:
            raise ValidationError({"until": _("This is before the first day.")})
        if self.closed_on and self.closed_on > timezone.localdate():
            raise ValidationError({"closed_on": _("This date is in the future.")})
        if self.closed_on and (count := self.outstanding(self.certificates()).count()):
            message = gettext("Certificates still to be assessed, or whose customer is still to be told: %(count)s.")
            raise ValidationError({"closed_on": message % {"count": count}})

    def certificates(self) -> QuerySet:
        """By the date of calibration. Superseded and void ones count, since a customer may have relied on them."""
        return self.in_doubt(Certificate.objects.order_by("-calibrated_on", "-pk"))

    def in_doubt(self, rows: QuerySet) -> QuerySet:
        """Narrows certificates or records to those whose submission used the standard in the period."""
        # Not a join, with which the database would read all that the standard was ever used for.
        used = Submission.standards.through.objects.filter(submission=OuterRef("submission"), standard=self.standard_id)
        return rows.filter(Exists(used), calibrated_on__range=(self.since, self.until))

    def marked(self, *steps: str) -> Q:
        """Selects the certificates for which one of these steps stands."""
        return Q(pk__in=Mark.objects.filter(trace=self.pk or 0, stands=True, step__in=steps).values("certificate"))

    def outstanding(self, certificates: QuerySet) -> QuerySet:
        return certificates.exclude(self.settled())

    def settled(self) -> Q:
        return self.marked(Step.UNAFFECTED) | (self.marked(Step.AFFECTED) & self.marked(Step.TOLD))


class Mark(models.Model):
    """One step taken about one certificate of a trace. Marks are only added; see `tracing.mark_certificates`."""

    trace = models.ForeignKey(Trace, models.PROTECT, "marks")
    certificate = models.ForeignKey(Certificate, models.PROTECT, "marks")
    step = models.CharField(max_length=12, choices=Step)
    note = models.TextField()
    # Until a later mark takes its place.
    stands = models.BooleanField(default=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["trace", "step", "stands", "certificate"], name="marks_that_stand")]
        verbose_name_plural = _("assessments of certificates")

    def __str__(self) -> str:
        return f"{self.get_step_display()}: {self.note}"
