"""Intermediate checks and repeatability tests: their plans, results and conclusions."""

from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from certificates.standard_checks import control, entries
from lims.core.errors import Refused
from lims.core.fields import NumberTextField, validate_positive
from lims.core.messages import Message
from lims.core.models import Registered, RegisterQuerySet
from lims.core.registers.fixed_fields import keep_fixed
from lims.core.roles import Role
from lims.standards.models import Standard

LEAST_REPEATS = 6
_FIXED = _("This cannot be changed.")
_FUTURE = _("This date is in the future.")
_STAYS = _("A result that has failed or has a conclusion stays as it was entered. A manager can set it aside.")


class Task(models.TextChoices):
    CHECK = "check", _("Intermediate check")
    REPEATABILITY = "repeatability", _("Repeatability test")


class Verdict(models.TextChoices):
    PASSED = "passed", _("Passed")
    WARNING = "warning", _("To be watched")
    FAILED = "failed", _("Not passed")
    UNJUDGED = "unjudged", _("No limits yet")
    SET_ASIDE = "set_aside", _("Set aside")


class Plan(Registered):
    """One thing that is measured again and again with a standard."""

    standard = models.ForeignKey(Standard, models.PROTECT, "plans", verbose_name=_("standard"))
    task = models.CharField(_("kind"), max_length=20, choices=Task)
    point = models.CharField(_("what is measured"), max_length=200)
    artefact = models.CharField(_("check standard or instrument used"), max_length=200, blank=True)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    size = models.PositiveSmallIntegerField(
        _("readings each time"), default=10, validators=[MinValueValidator(1), MaxValueValidator(100)]
    )
    interval_months = models.PositiveSmallIntegerField(
        _("months between two"), default=12, validators=[MinValueValidator(1), MaxValueValidator(60)]
    )
    first_due_on = models.DateField(_("first due on"), default=timezone.localdate)
    reference = NumberTextField(_("reference value"), blank=True)
    tolerance = NumberTextField(_("tolerance (±)"), blank=True, validators=[validate_positive])
    permitted_s = NumberTextField(_("permitted standard deviation"), blank=True, validators=[validate_positive])
    ended = models.BooleanField(_("no longer done"), default=False)
    # Kept by `judging.judge`.
    due_on = models.DateField(_("next due on"), null=True, editable=False)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["ended", "task", "pk"]
        verbose_name = _("check or test plan")
        verbose_name_plural = _("check and test plans")

    def __str__(self) -> str:
        return f"{self.get_task_display()} · {self.point}"

    def get_absolute_url(self) -> str:
        return reverse("standard_checks:plan", args=[self.pk])

    def clean(self) -> None:
        keep_fixed(self, "standard", _FIXED)
        if self.pk and self.results.exists():
            for name in ("task", "unit", "size"):
                keep_fixed(self, name, _("This is fixed once there are results. End this plan and add another."))
        foreign = ("permitted_s",) if self.is_check else ("reference", "tolerance")
        errors = {name: gettext("This kind of plan has no such figure.") for name in foreign if getattr(self, name)}
        if self.is_check and bool(self.reference) != bool(self.tolerance):
            blank = "tolerance" if self.reference else "reference"
            errors[blank] = gettext("Enter both the reference value and the tolerance, or neither.")
        if self.task == Task.REPEATABILITY and not self.permitted_s:
            errors["permitted_s"] = gettext("Enter the standard deviation that the budgets allow for.")
        if self.task == Task.REPEATABILITY and self.size and self.size < LEAST_REPEATS:
            errors["size"] = gettext("A repeatability test takes ten readings as a rule, and at least six.")
        if errors:
            raise ValidationError(errors)

    @property
    def is_check(self) -> bool:
        return self.task == Task.CHECK


class ResultQuerySet(RegisterQuerySet["Result"]):
    def unanswered(self) -> "ResultQuerySet":
        return self.filter(verdict=Verdict.FAILED, conclusion=None)


class Result(Registered):
    """One check or test. It keeps the plan's criteria as they were, so that changing them rewrites no verdict."""

    plan = models.ForeignKey(Plan, models.PROTECT, "results", verbose_name=_("check or test plan"))
    made_on = models.DateField(_("date measured"), default=timezone.localdate)
    readings = models.JSONField(_("repeated readings"), default=list)
    remarks = models.CharField(_("remarks"), max_length=300, blank=True)
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, "+", editable=False, verbose_name=_("entered by"))
    reference = NumberTextField(_("reference value"), blank=True, editable=False)
    tolerance = NumberTextField(_("tolerance (±)"), blank=True, editable=False)
    permitted_s = NumberTextField(_("permitted standard deviation"), blank=True, editable=False)
    # Kept by `judging.judge`. The signals are keys of `control.FAILURES` and `control.WARNINGS`.
    verdict = models.CharField(max_length=10, choices=Verdict, default=Verdict.UNJUDGED, editable=False, db_index=True)
    signals = models.JSONField(default=list, blank=True, editable=False)

    objects = ResultQuerySet.as_manager()
    editors: ClassVar[tuple[str, ...]] = (Role.TECHNICIAN, Role.MANAGER)

    class Meta:
        ordering = ["-made_on", "-pk"]
        verbose_name = _("check or test result")
        verbose_name_plural = _("check and test results")

    def __str__(self) -> str:
        return f"{self.plan.get_task_display()} {self.made_on}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding:
            for name in ("reference", "tolerance", "permitted_s"):
                setattr(self, name, getattr(self.plan, name))
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("standard_checks:result", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> Any:
        if self.stays:
            raise Refused(_STAYS)
        return super().delete(*args, **kwargs)

    def clean(self) -> None:
        keep_fixed(self, "plan", _FIXED)
        if self.pk and self.stays:
            raise ValidationError(_STAYS)
        if self.made_on and self.made_on > timezone.localdate():
            raise ValidationError({"made_on": _FUTURE})
        if self.plan_id:
            self.readings = entries.clean_readings(self.readings, self.plan.size)

    @property
    def stays(self) -> bool:
        return Result.objects.filter(Q(verdict=Verdict.FAILED) | Q(conclusion__isnull=False), pk=self.pk).exists()

    @property
    def concluded(self) -> "Conclusion | None":
        return getattr(self, "conclusion", None)

    @cached_property
    def group(self) -> control.Group:
        return control.Group([Decimal(text) for text in self.readings])

    @property
    def mean(self) -> str:
        return f"{self.group.mean:z.{self.group.decimals + (len(self.readings) > 1)}f}"

    @property
    def s(self) -> str:
        return "" if self.group.s is None else control.figures(self.group.s)

    @property
    def findings(self) -> list[Message]:
        return [(control.FAILURES | control.WARNINGS)[key] for key in self.signals]

    @property
    def tone(self) -> str:
        """Of its badge."""
        return {"passed": "success", "warning": "warning", "failed": "danger"}.get(self.verdict, "")

    def get_readings_display(self) -> str:
        return " ".join(self.readings)


class Conclusion(Registered):
    """What a manager made of a result."""

    result = models.OneToOneField(Result, models.PROTECT, verbose_name=_("check or test result"))
    note = models.TextField(_("cause, and what was done"), max_length=2000)
    set_aside = models.BooleanField(_("the measurement itself was faulty: set it aside"), default=False)
    new_baseline = models.BooleanField(_("start a new baseline after it"), default=False)
    made_on = models.DateField(_("concluded on"), default=timezone.localdate, editable=False)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("manager's conclusion")
        verbose_name_plural = _("managers' conclusions")

    def __str__(self) -> str:
        return str(self.result)

    def get_absolute_url(self) -> str:
        return reverse("standard_checks:result", args=[self.result_id])

    def clean(self) -> None:
        keep_fixed(self, "result", _FIXED)
