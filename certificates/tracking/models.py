"""When an instrument is due again, a customer's request for a calibration, and the laboratory's answer."""

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.models import RegisterQuerySet
from lims.customers.models import ConformityRule, Instrument

USER = settings.AUTH_USER_MODEL
# What an order takes over.
WISHES = ["points", "conformity_rule", "suggest_interval", "remarks"]


class Recall(models.Model):
    """Follows from the certificates and the interval, and is stored so that an index finds what is due."""

    instrument = models.OneToOneField(Instrument, models.CASCADE, related_name="+")
    # The latest in force. Without one, nothing is due.
    certificate = models.OneToOneField("issuing.Certificate", models.PROTECT, related_name="recall", null=True)
    due_on = models.DateField(null=True)

    class Meta:
        indexes = [models.Index(fields=["due_on", "id"], name="recall_by_date")]

    def __str__(self) -> str:
        return f"{self.instrument}: {self.due_on}"


class Answer(models.TextChoices):
    WAITING = "waiting", _("Waiting for an answer")
    ACCEPTED = "accepted", _("Accepted as an order")
    DECLINED = "declined", _("Declined")
    CANCELLED = "cancelled", _("Cancelled by the customer")


class CalibrationRequestQuerySet(RegisterQuerySet["CalibrationRequest"]):
    customer_path = "customer"


class CalibrationRequest(models.Model):
    """It is never edited, and is answered once; see `requesting`."""

    number = models.CharField(_("request number"), max_length=30, unique=True)
    customer = models.ForeignKey("customers.Customer", models.PROTECT, "requests", verbose_name=_("customer"))
    sent_by = models.ForeignKey(USER, models.PROTECT, "+", verbose_name=_("requested by"))
    sent_on = models.DateField(_("date requested"), default=timezone.localdate)
    instruments: "models.ManyToManyField[Instrument, RequestedInstrument]" = models.ManyToManyField(
        "customers.Instrument", "requests", through="RequestedInstrument", verbose_name=_("instruments"), blank=True
    )
    others = models.TextField(_("other instruments"), max_length=5000, blank=True)
    wanted_by = models.DateField(_("date wanted"), null=True, blank=True)
    points = models.CharField(_("points requested"), max_length=500, blank=True)
    conformity_rule = models.CharField(_("conformity statement"), max_length=30, choices=ConformityRule, blank=True)
    suggest_interval = models.BooleanField(_("suggest a calibration interval"), default=False)
    remarks = models.TextField(_("remarks"), max_length=2000, blank=True)
    answer = models.CharField(_("state"), max_length=12, choices=Answer, default=Answer.WAITING, db_index=True)
    answered_by = models.ForeignKey(USER, models.PROTECT, "+", verbose_name=_("answered by"), null=True, blank=True)
    answered_on = models.DateField(_("date answered"), null=True, blank=True)
    order = models.OneToOneField(
        "customers.Order", models.PROTECT, related_name="request", verbose_name=_("order"), null=True, blank=True
    )
    reason = models.TextField(_("reason for declining"), max_length=2000, blank=True)

    objects = CalibrationRequestQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("calibration request")
        verbose_name_plural = _("calibration requests")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("tracking:request", args=[self.pk])

    @property
    def waiting(self) -> bool:
        return self.answer == Answer.WAITING

    @property
    def tone(self) -> str:
        """Of its badge."""
        return {"waiting": "warning", "accepted": "success", "declined": "danger"}.get(self.answer, "")


class RequestedInstrument(models.Model):
    """Keeps an instrument that was asked for from being removed."""

    request = models.ForeignKey(CalibrationRequest, models.CASCADE)
    instrument = models.ForeignKey(Instrument, models.PROTECT)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["request", "instrument"], name="instrument_once_per_request")]
        verbose_name_plural = _("calibration requests")

    def __str__(self) -> str:
        return str(self.instrument)
