"""Customers, their instruments, and the orders (委托单) on which they send them in."""

from typing import Any, Self

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models, transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.fields import NumberTextField, check_range, validate_positive
from lims.core.models import Counter, CountOf, Registered, RegisterQuerySet, Visitor
from lims.core.registers.fixed_fields import differs, keep_fixed
from lims.core.registers.procedure_names import procedure_choices, procedure_name
from lims.core.roles import Role
from lims.quantities.ranges import range_text

MAX_CHANNELS = 200
RECEPTION = (Role.TECHNICIAN, Role.MANAGER)
# The portal shows a customer whatever is theirs, so a move would show their certificates to someone else.
_SAME_CUSTOMER = _("This cannot move to another customer.")


class CustomerQuerySet(RegisterQuerySet["Customer"]):
    customer_path = "pk"


class InstrumentModelQuerySet(RegisterQuerySet["InstrumentModel"]):
    def visible_to(self, user: Visitor) -> Self:
        if user.is_authenticated and user.is_portal_user:
            return self.filter(pk__in=Instrument.objects.visible_to(user).values("model"))
        return super().visible_to(user)


class InstrumentQuerySet(RegisterQuerySet["Instrument"]):
    customer_path = "customer"


class OrderQuerySet(RegisterQuerySet["Order"]):
    customer_path = "customer"

    def with_progress(self) -> Self:
        """Adds `item_count` and `stage`: `returned` once every instrument has gone back, else `late` or `open`."""
        items = OrderItem.objects.filter(order=models.OuterRef("pk"))
        # PostgreSQL would answer an `Exists` here by hashing every item there is.
        return self.alias(still_here=CountOf(items.filter(returned_on=None))).annotate(
            item_count=CountOf(items),
            stage=models.Case(
                models.When(item_count__gt=0, still_here=0, then=models.Value("returned")),
                models.When(due_on__lt=timezone.localdate(), then=models.Value("late")),
                default=models.Value("open"),
            ),
        )

    def at_stage(self, stage: str) -> Self:
        """Of those `with_progress`. Few orders have anything here, and an index finds them."""
        if stage == "returned":
            return self.filter(models.Q(stage=stage))
        here = OrderItem.objects.filter(returned_on=None).values_list("order", flat=True)
        past = models.Q(due_on__lt=timezone.localdate())
        timely = models.Q(due_on__gte=timezone.localdate()) | models.Q(due_on=None)
        dated = Order.objects.filter(past if stage == "late" else timely)
        empty = dated.filter(~models.Exists(OrderItem.objects.filter(order=models.OuterRef("pk"))))
        ids = {*here.order_by().distinct(), *empty.order_by().values_list("pk", flat=True)}
        return self.filter(models.Q(stage=stage), pk__in=ids)


class OrderItemQuerySet(RegisterQuerySet["OrderItem"]):
    customer_path = "order__customer"


class Customer(Registered):
    name = models.CharField(_("name"), max_length=200, db_index=True)
    address = models.CharField(_("address"), max_length=300)
    contact = models.CharField(_("contact"), max_length=100, blank=True)
    phone = models.CharField(_("phone"), max_length=50, blank=True)
    email = models.EmailField(_("email"), blank=True)

    objects = CustomerQuerySet.as_manager()
    editors = RECEPTION

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("customer")
        verbose_name_plural = _("customers")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customers:customer", args=[self.pk])

    def clean(self) -> None:
        if Customer.objects.filter(name=self.name, address=self.address).exclude(pk=self.pk).exists():
            raise ValidationError({"name": _("A customer with this name and address is already registered.")})


class InstrumentModel(Registered):
    """What all instruments of one make and type have in common."""

    name = models.CharField(_("instrument name"), max_length=200)
    model = models.CharField(_("model"), max_length=100)
    manufacturer = models.CharField(_("manufacturer"), max_length=200)
    procedure = models.CharField(_("procedure"), max_length=100)
    range_low = NumberTextField(_("lower limit"), blank=True)
    range_high = NumberTextField(_("upper limit"), blank=True)
    unit = models.CharField(_("unit"), max_length=20, blank=True)
    resolution = NumberTextField(_("resolution"), blank=True, validators=[validate_positive])
    mpe = models.CharField(_("maximum permissible error"), max_length=100, blank=True)
    channels = models.PositiveSmallIntegerField(
        _("channels"), default=1, validators=[MinValueValidator(1), MaxValueValidator(MAX_CHANNELS)]
    )

    objects = InstrumentModelQuerySet.as_manager()
    editors = RECEPTION

    class Meta:
        ordering = ["name", "model", "pk"]
        verbose_name = _("instrument model")
        verbose_name_plural = _("instrument models")

    def __str__(self) -> str:
        return f"{self.name} {self.model}"

    def get_absolute_url(self) -> str:
        return reverse("customers:model", args=[self.pk])

    def clean(self) -> None:
        check_range(self.range_low, self.range_high)
        if self.procedure and differs(self, "procedure") and self.procedure not in dict(procedure_choices()):
            raise ValidationError({"procedure": _("No such procedure is in use.")})

    def get_procedure_display(self) -> str:
        return procedure_name(self.procedure)

    @property
    def range_text(self) -> str:
        return range_text(self.range_low, self.range_high, self.unit)


class Instrument(Registered):
    customer = models.ForeignKey(Customer, models.PROTECT, "instruments", verbose_name=_("customer"))
    model = models.ForeignKey(InstrumentModel, models.PROTECT, "instruments", verbose_name=_("instrument model"))
    serial = models.CharField(_("serial number"), max_length=100, db_index=True)
    asset_number = models.CharField(_("asset number"), max_length=100, blank=True, db_index=True)
    interval_months = models.PositiveSmallIntegerField(
        _("calibration interval in months"), default=12, validators=[MinValueValidator(1), MaxValueValidator(120)]
    )

    objects = InstrumentQuerySet.as_manager()
    trigram_fields = ("serial", "asset_number")
    editors = RECEPTION

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["customer", "model", "serial"],
                name="instrument_once",
                violation_error_message=_("This customer already has an instrument of this model and serial number."),
            )
        ]
        verbose_name = _("instrument")
        verbose_name_plural = _("instruments")

    def __str__(self) -> str:
        return f"{self.model} · {self.serial}"

    def get_absolute_url(self) -> str:
        return reverse("customers:instrument", args=[self.pk])

    def clean(self) -> None:
        keep_fixed(self, "customer", _SAME_CUSTOMER)


class ConformityRule(models.TextChoices):
    JJF_1094 = "jjf1094", _("JJF 1094")
    SIMPLE = "simple", _("Simple acceptance")
    GUARD_BAND = "guard_band", _("Guard band w = U, pass or fail")
    GUARD_BAND_CONDITIONAL = "guard_band_conditional", _("Guard band w = U, with conditional pass and fail")


class Order(Registered):
    """Instruments received together from one customer, with what the customer asked for."""

    number = models.CharField(_("order number"), max_length=30, unique=True, editable=False)
    customer = models.ForeignKey(Customer, models.PROTECT, "orders", verbose_name=_("customer"))
    received_on = models.DateField(_("date received"), default=timezone.localdate)
    due_on = models.DateField(_("date due"), null=True, blank=True, db_index=True)
    points = models.CharField(_("points requested"), max_length=500, blank=True)
    conformity_rule = models.CharField(_("conformity statement"), max_length=30, choices=ConformityRule, blank=True)
    suggest_interval = models.BooleanField(_("suggest a calibration interval"), default=False)
    remarks = models.TextField(_("remarks"), max_length=2000, blank=True)

    objects = OrderQuerySet.as_manager()
    trigram_fields = ("number",)
    editors = RECEPTION

    class Meta:
        ordering = ["-received_on", "-pk"]
        indexes = [models.Index(fields=["received_on", "id"], name="order_by_date")]
        verbose_name = _("order")
        verbose_name_plural = _("orders")

    def __str__(self) -> str:
        return self.number

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            if not self.number:
                prefix = f"WT{self.received_on.year}"
                self.number = f"{prefix}-{Counter.take(f'order:{prefix}'):05}"
            super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("customers:order", args=[self.pk])

    def clean(self) -> None:
        keep_fixed(self, "customer", _SAME_CUSTOMER)
        if self.due_on and self.received_on and self.due_on < self.received_on:
            raise ValidationError({"due_on": _("This is before the date received.")})


class OrderItem(Registered):
    """One instrument's stay in the laboratory."""

    order = models.ForeignKey(Order, models.PROTECT, "items", verbose_name=_("order"))
    instrument = models.ForeignKey(Instrument, models.PROTECT, "order_items", verbose_name=_("instrument"))
    condition = models.CharField(_("condition on receipt"), max_length=200, blank=True)
    accessories = models.CharField(_("accessories"), max_length=200, blank=True)
    assigned_to = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, "assigned_items", verbose_name=_("assigned to"), null=True, blank=True
    )
    returned_on = models.DateField(_("date returned"), null=True, blank=True)

    objects = OrderItemQuerySet.as_manager()
    editors = RECEPTION

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["returned_on", "order"], name="item_by_return")]
        constraints = [
            models.UniqueConstraint(
                fields=["order", "instrument"],
                name="instrument_once_per_order",
                violation_error_message=_("This instrument is already on the order."),
            )
        ]
        verbose_name = _("order item")
        verbose_name_plural = _("order items")

    def __str__(self) -> str:
        return str(self.instrument)

    def get_absolute_url(self) -> str:
        return reverse("customers:order", args=[self.order_id])

    def clean(self) -> None:
        if not (self.order_id and self.instrument_id):
            return
        for name in ("order", "instrument"):
            keep_fixed(self, name, _("An item keeps its order and its instrument. Remove it and add another."))
        if self.assigned_to and differs(self, "assigned_to") and not self.assigned_to.has_role(Role.TECHNICIAN):
            raise ValidationError({"assigned_to": _("Choose a technician.")})
        if self.instrument.customer_id != self.order.customer_id:
            raise ValidationError(_("This instrument belongs to another customer."))
        if self.returned_on and self.returned_on < self.order.received_on:
            raise ValidationError({"returned_on": _("This is before the date received.")})
