"""The accredited scope in dated versions, the evaluations behind its entries, and interlaboratory comparisons."""

from datetime import date
from functools import cached_property
from typing import TYPE_CHECKING, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.cmc.statement_text import plain_text
from lims.core.models import Registered, RegisterQuerySet
from lims.core.roles import Role
from lims.standards.models import Standard, StandardCertificate

# These load NumPy, which a command that only starts Django should not wait for.
if TYPE_CHECKING:
    from budgets.cmc.plain.points import Point
    from budgets.cmc.plain.segments import Scope, Segment


class ScopeQuerySet(RegisterQuerySet["ScopeVersion"]):
    def published(self) -> Self:
        return self.filter(published_at__isnull=False).order_by("-effective_from", "-number")

    def in_force(self, day: date) -> "ScopeVersion | None":
        return self.published().filter(effective_from__lte=day).first()


class ScopeVersion(Registered):
    """A draft until it is published; from then on it never changes, and holds until the next one takes effect."""

    number = models.PositiveIntegerField(_("number"), unique=True, editable=False)
    effective_from = models.DateField(_("in force from"))
    note = models.CharField(_("accreditation decision or remark"), max_length=300, blank=True)
    published_at = models.DateTimeField(_("published at"), null=True, blank=True, editable=False)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("published by"), null=True, editable=False
    )

    objects = ScopeQuerySet.as_manager()

    class Meta:
        ordering = ["-number"]
        verbose_name = _("accredited scope")
        verbose_name_plural = _("versions of the scope")

    def __str__(self) -> str:
        return gettext("Accredited scope, version %(number)s") % {"number": self.number}

    def get_absolute_url(self) -> str:
        return reverse("cmc:scope", args=[self.pk])

    @property
    def is_draft(self) -> bool:
        return self.published_at is None

    @property
    def status(self) -> tuple[str, str]:
        """Its label and tone."""
        today = timezone.localdate()
        if self.is_draft:
            return gettext("Draft"), "warning"
        if self.effective_from > today:
            return gettext("Not yet in force"), "info"
        if self == ScopeVersion.objects.in_force(today):
            return gettext("In force"), "success"
        return gettext("Superseded"), ""

    def of_procedure(self, slug: str) -> "Scope":
        from budgets.cmc.plain.segments import Scope

        segments: dict[str, tuple[Segment, ...]] = {}
        for entry in self.entries.all():
            if entry.procedure == slug:
                segments[entry.quantity] = (*segments.get(entry.quantity, ()), *entry.parts)
        return Scope(number=self.number, segments=segments)


class AboutQuantity(Registered):
    procedure = models.CharField(_("procedure"), max_length=50)
    quantity = models.CharField(_("quantity"), max_length=50)

    class Meta:
        abstract = True


class Evaluation(AboutQuantity):
    """A budget swept across a range. It is never edited: another is made instead."""

    class Source(models.TextChoices):
        RECORD = "record", _("A record of the best available instrument")
        SAMPLES = "samples", _("The method's sample readings")
        TYPED = "typed", _("U values that were evaluated elsewhere")

    editors = (Role.MANAGER, Role.TECHNICIAN)

    source = models.CharField(_("budgets from"), max_length=10, choices=Source, default=Source.RECORD)
    record = models.CharField(_("record number"), max_length=50, blank=True)
    values = models.TextField(_("values"), max_length=20_000, blank=True)
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "+", verbose_name=_("evaluated by"), editable=False
    )
    made_on = models.DateField(_("date"), default=timezone.localdate, editable=False)
    # The worker fills in the rest.
    instrument = models.CharField(_("best available instrument"), max_length=600, blank=True, editable=False)
    points = models.JSONField(default=list, blank=True, editable=False)
    certificates = models.ManyToManyField(StandardCertificate, "+", blank=True, editable=False)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("CMC evaluation")
        verbose_name_plural = _("CMC evaluations")

    def __str__(self) -> str:
        return gettext("CMC evaluation %(number)s") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("cmc:evaluation", args=[self.pk])

    @property
    def job_subject(self) -> str:
        return f"cmc-evaluation:{self.pk}"

    @cached_property
    def evaluated(self) -> list["Point"]:
        from budgets.cmc.plain.points import Point

        return [Point.model_validate(point) for point in self.points]


class Entry(AboutQuantity):
    """One line of the application table."""

    scope = models.ForeignKey(ScopeVersion, models.CASCADE, "entries", verbose_name=_("accredited scope"))
    instrument_name = models.CharField(_("name of the measuring instrument"), max_length=200, blank=True)
    parameter = models.CharField(_("calibrated parameter"), max_length=200, blank=True)
    specification = models.CharField(_("code and title of the specification"), max_length=300, blank=True)
    limitation = models.CharField(_("limitations"), max_length=300, blank=True)
    segments = models.JSONField(_("segments"), default=list, blank=True)
    evaluation = models.ForeignKey(
        Evaluation, models.PROTECT, "entries", verbose_name=_("CMC evaluation"), null=True, blank=True
    )
    standards = models.ManyToManyField(
        Standard, "cmc_entries", verbose_name=_("standards that it rests on"), blank=True
    )
    # The ids of the standards' certificates that it is known to hold for.
    holds_for = models.JSONField(_("certificates taken into account"), default=list, blank=True, editable=False)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        verbose_name = _("CMC entry")
        verbose_name_plural = _("CMC entries")

    def __str__(self) -> str:
        return f"{self.instrument_name} · {self.parameter}"

    def get_absolute_url(self) -> str:
        return reverse("cmc:entry", args=[self.pk])

    @property
    def parts(self) -> list["Segment"]:
        from budgets.cmc.plain.segments import Segment

        return [Segment.model_validate(segment) for segment in self.segments]

    def get_segments_display(self) -> str:
        return "\n".join(f"{part.range} {part.conditions}: {plain_text(part.statement)}" for part in self.parts)

    @property
    def new_certificates(self) -> list[StandardCertificate]:
        """Its standards' latest certificates, where it has not been checked against them."""
        latest = (next(iter(standard.certificates.all()), None) for standard in self.standards.all())
        return [certificate for certificate in latest if certificate and certificate.pk not in self.holds_for]


class Comparison(AboutQuantity):
    editors = (Role.MANAGER, Role.TECHNICIAN)

    name = models.CharField(_("name"), max_length=200)
    organiser = models.CharField(_("reference laboratory"), max_length=200)
    measured_on = models.DateField(_("measured on"))
    scope = models.ForeignKey(ScopeVersion, models.PROTECT, "comparisons", verbose_name=_("accredited scope"))
    full_scale = models.CharField(_("full scale"), max_length=50, blank=True)
    results = models.TextField(_("results"), max_length=20_000)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-measured_on", "-pk"]
        verbose_name = _("interlaboratory comparison")
        verbose_name_plural = _("interlaboratory comparisons")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("cmc:comparison", args=[self.pk])
