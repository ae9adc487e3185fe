"""What an instrument model and a multi-range standard are specified to do, and stored repeatability studies."""

from collections.abc import Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import numbers
from lims.core.fields import NumberTextField, validate_positive
from lims.core.models import Registered, RegisterQuerySet
from lims.customers.models import RECEPTION, InstrumentModel
from lims.quantities import functions, series
from lims.specifications import columns, faults
from lims.standards.models import Standard

# Ten readings, or groups that are worth as much.
LEAST_DEGREES = 9
MOST_READINGS = 500


def _refuse(**found: Sequence[faults.Fault]) -> None:
    if errors := {name: [str(fault) for fault in each[:20]] for name, each in found.items() if each}:
        raise ValidationError(errors)


class ModelSpecification(Registered):
    """`ranges` holds rows of text, by the keys of `columns.MODEL_RANGES`."""

    model = models.OneToOneField(
        InstrumentModel, models.CASCADE, related_name="specification", verbose_name=_("instrument model")
    )
    ranges = models.JSONField(_("functions and ranges"), default=list, blank=True)
    junction_accuracy = NumberTextField(_("cold junction's accuracy / ℃"), blank=True, validators=[validate_positive])

    objects = RegisterQuerySet.as_manager()
    editors = RECEPTION

    class Meta:
        verbose_name = _("functions and ranges")
        verbose_name_plural = _("functions and ranges")

    def __str__(self) -> str:
        return str(self.model)

    def get_absolute_url(self) -> str:
        return self.model.get_absolute_url()

    def clean(self) -> None:
        _refuse(ranges=faults.of_model_ranges(self.ranges))

    def get_ranges_display(self) -> str:
        return columns.as_text(columns.MODEL_RANGES, self.ranges)


class StandardSpecification(Registered):
    """`ranges` and `dials` hold rows of text, by the keys of `columns.STANDARD_RANGES` and `columns.DIALS`."""

    standard = models.OneToOneField(Standard, models.CASCADE, related_name="specification", verbose_name=_("standard"))
    ranges = models.JSONField(_("functions and ranges"), default=list, blank=True)
    dials = models.JSONField(_("dials"), default=list, blank=True)

    objects = RegisterQuerySet.as_manager()

    class Meta:
        verbose_name = _("functions and ranges")
        verbose_name_plural = _("functions and ranges")

    def __str__(self) -> str:
        return str(self.standard)

    def get_absolute_url(self) -> str:
        return self.standard.get_absolute_url()

    def clean(self) -> None:
        ranges = faults.of_standard_ranges(self.ranges, has_dials=bool(self.dials))
        _refuse(ranges=ranges, dials=faults.of_dials(self.dials))

    def get_ranges_display(self) -> str:
        return columns.as_text(columns.STANDARD_RANGES, self.ranges)

    def get_dials_display(self) -> str:
        return columns.as_text(columns.DIALS, self.dials)


class Study(Registered):
    """Repeated readings at one point of one model. `groups` holds lists of numbers as text."""

    model = models.ForeignKey(InstrumentModel, models.PROTECT, "studies", verbose_name=_("instrument model"))
    quantity = models.CharField(_("function studied"), max_length=40)
    nominal = NumberTextField(_("point studied"))
    unit = models.CharField(_("unit"), max_length=20)
    made_on = models.DateField(_("date of the study"), default=timezone.localdate)
    groups = models.JSONField(_("repeated readings"), default=list)
    remarks = models.CharField(_("remarks"), max_length=300, blank=True)

    objects = RegisterQuerySet.as_manager()
    editors = RECEPTION

    class Meta:
        ordering = ["quantity", "-made_on", "-pk"]
        verbose_name = _("repeatability study")
        verbose_name_plural = _("repeatability studies")

    def __str__(self) -> str:
        return f"{self.get_quantity_display()} {numbers.typeset(self.nominal)} {self.unit}"

    def get_absolute_url(self) -> str:
        return self.model.get_absolute_url()

    def clean(self) -> None:
        if self.quantity and self.unit and self.unit not in self.function.units:
            choices = ", ".join(self.function.units)
            raise ValidationError({"unit": gettext("Write one of these: %(choices)s.") % {"choices": choices}})
        if self.made_on and self.made_on > timezone.localdate():
            raise ValidationError({"made_on": _("This date is in the future.")})
        if self.groups and (why := self._fault_of_readings()):
            raise ValidationError({"groups": why})

    def _fault_of_readings(self) -> str:
        if sum(map(len, self.groups)) > MOST_READINGS:
            return gettext("A study holds at most %(limit)s readings.") % {"limit": MOST_READINGS}
        for number, group in enumerate(self.groups, start=1):
            values = [value for text in group if (value := numbers.parse(text)) is not None]
            if unread := [text for text in group if numbers.parse(text) is None]:
                words = {"number": number, "text": unread[0][:40]}
                return gettext("Group %(number)s: “%(text)s” is not a number.") % words
            if len(values) < 2:
                return gettext("Group %(number)s has only one reading.") % {"number": number}
            if found := series.strays(values):
                words = {"number": number, "text": group[found[0]]}
                return gettext("Group %(number)s: %(text)s is far from the others. Has a digit slipped?") % words
            if self._is_another_unit(values[0]):
                words = {"number": number, "unit": self.readings_unit}
                return gettext("Group %(number)s does not fit the point. Give the readings in %(unit)s.") % words
        if series.degrees_of_freedom(self.groups) < LEAST_DEGREES:
            return gettext("A study needs ten readings, or groups with nine degrees of freedom in all.")
        return ""

    def _is_another_unit(self, reading: Decimal) -> bool:
        point = numbers.parse(self.nominal or "")
        if not point or not self.quantity or self.readings_unit != self.unit:
            return False
        return abs(reading - point) > max(abs(point) / 2, 50 if self.unit == "℃" else 0)

    @property
    def function(self) -> functions.Function:
        if self.quantity == functions.TEMPERATURE:
            return functions.Function(functions.quantity_title(self.quantity), ("℃",))
        return functions.FUNCTIONS[self.quantity.split(".")[1]]

    @property
    def readings_unit(self) -> str:
        """A simulated temperature is read on a multimeter."""
        return (self.quantity.startswith("source.") and self.function.signal_unit) or self.unit

    @property
    def degrees_of_freedom(self) -> int:
        return series.degrees_of_freedom(self.groups)

    @property
    def deviation(self) -> str:
        return series.two_digits(series.deviation(*([Decimal(text) for text in group] for group in self.groups)))

    def get_quantity_display(self) -> str:
        return functions.quantity_title(self.quantity).translated(gettext) if self.quantity else ""

    def get_groups_display(self) -> str:
        return "\n".join(" ".join(group) for group in self.groups)
