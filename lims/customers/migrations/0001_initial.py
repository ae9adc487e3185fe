import django.core.validators
import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import lims.core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Customer",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                ("address", models.CharField(max_length=300, verbose_name="address")),
                ("contact", models.CharField(blank=True, max_length=100, verbose_name="contact")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="phone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
            ],
            options={
                "verbose_name": "customer",
                "verbose_name_plural": "customers",
                "ordering": ["name", "pk"],
            },
        ),
        migrations.CreateModel(
            name="InstrumentModel",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="instrument name")),
                ("model", models.CharField(max_length=100, verbose_name="model")),
                ("manufacturer", models.CharField(max_length=200, verbose_name="manufacturer")),
                ("procedure", models.CharField(max_length=100, verbose_name="procedure")),
                ("range_low", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="lower limit")),
                ("range_high", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="upper limit")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "resolution",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="resolution",
                    ),
                ),
                ("mpe", models.CharField(blank=True, max_length=100, verbose_name="maximum permissible error")),
                (
                    "channels",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="channels",
                    ),
                ),
            ],
            options={
                "verbose_name": "instrument model",
                "verbose_name_plural": "instrument models",
                "ordering": ["name", "model", "pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCustomer",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(db_index=True, max_length=200, verbose_name="name")),
                ("address", models.CharField(max_length=300, verbose_name="address")),
                ("contact", models.CharField(blank=True, max_length=100, verbose_name="contact")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="phone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical customer",
                "verbose_name_plural": "historical customers",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInstrumentModel",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="instrument name")),
                ("model", models.CharField(max_length=100, verbose_name="model")),
                ("manufacturer", models.CharField(max_length=200, verbose_name="manufacturer")),
                ("procedure", models.CharField(max_length=100, verbose_name="procedure")),
                ("range_low", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="lower limit")),
                ("range_high", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="upper limit")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "resolution",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="resolution",
                    ),
                ),
                ("mpe", models.CharField(blank=True, max_length=100, verbose_name="maximum permissible error")),
                (
                    "channels",
                    models.PositiveSmallIntegerField(
                        default=1,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(200),
                        ],
                        verbose_name="channels",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical instrument model",
                "verbose_name_plural": "historical instrument models",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOrder",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("number", models.CharField(db_index=True, editable=False, max_length=30, verbose_name="order number")),
                (
                    "received_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="date received"),
                ),
                ("due_on", models.DateField(blank=True, db_index=True, null=True, verbose_name="date due")),
                ("points", models.CharField(blank=True, max_length=500, verbose_name="points requested")),
                (
                    "conformity_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("jjf1094", "JJF 1094"),
                            ("simple", "Simple acceptance"),
                            ("guard_band", "Guard band w = U, pass or fail"),
                            ("guard_band_conditional", "Guard band w = U, with conditional pass and fail"),
                        ],
                        max_length=30,
                        verbose_name="conformity statement",
                    ),
                ),
                ("suggest_interval", models.BooleanField(default=False, verbose_name="suggest a calibration interval")),
                ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="remarks")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical order",
                "verbose_name_plural": "historical orders",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Instrument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("serial", models.CharField(db_index=True, max_length=100, verbose_name="serial number")),
                (
                    "asset_number",
                    models.CharField(blank=True, db_index=True, max_length=100, verbose_name="asset number"),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="calibration interval in months",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="instruments",
                        to="customers.instrumentmodel",
                        verbose_name="instrument model",
                    ),
                ),
            ],
            options={
                "verbose_name": "instrument",
                "verbose_name_plural": "instruments",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalInstrument",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("serial", models.CharField(db_index=True, max_length=100, verbose_name="serial number")),
                (
                    "asset_number",
                    models.CharField(blank=True, db_index=True, max_length=100, verbose_name="asset number"),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="calibration interval in months",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "model",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.instrumentmodel",
                        verbose_name="instrument model",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical instrument",
                "verbose_name_plural": "historical instruments",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Order",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("number", models.CharField(editable=False, max_length=30, unique=True, verbose_name="order number")),
                (
                    "received_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="date received"),
                ),
                ("due_on", models.DateField(blank=True, db_index=True, null=True, verbose_name="date due")),
                ("points", models.CharField(blank=True, max_length=500, verbose_name="points requested")),
                (
                    "conformity_rule",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("jjf1094", "JJF 1094"),
                            ("simple", "Simple acceptance"),
                            ("guard_band", "Guard band w = U, pass or fail"),
                            ("guard_band_conditional", "Guard band w = U, with conditional pass and fail"),
                        ],
                        max_length=30,
                        verbose_name="conformity statement",
                    ),
                ),
                ("suggest_interval", models.BooleanField(default=False, verbose_name="suggest a calibration interval")),
                ("remarks", models.TextField(blank=True, max_length=2000, verbose_name="remarks")),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="orders",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
            ],
            options={
                "verbose_name": "order",
                "verbose_name_plural": "orders",
                "ordering": ["-received_on", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalOrderItem",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("condition", models.CharField(blank=True, max_length=200, verbose_name="condition on receipt")),
                ("accessories", models.CharField(blank=True, max_length=200, verbose_name="accessories")),
                ("returned_on", models.DateField(blank=True, null=True, verbose_name="date returned")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "assigned_to",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned to",
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="customers.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical order item",
                "verbose_name_plural": "historical order items",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="OrderItem",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("condition", models.CharField(blank=True, max_length=200, verbose_name="condition on receipt")),
                ("accessories", models.CharField(blank=True, max_length=200, verbose_name="accessories")),
                ("returned_on", models.DateField(blank=True, null=True, verbose_name="date returned")),
                (
                    "assigned_to",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="assigned_items",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned to",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="order_items",
                        to="customers.instrument",
                        verbose_name="instrument",
                    ),
                ),
                (
                    "order",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="customers.order",
                        verbose_name="order",
                    ),
                ),
            ],
            options={
                "verbose_name": "order item",
                "verbose_name_plural": "order items",
                "ordering": ["pk"],
            },
        ),
        migrations.AddConstraint(
            model_name="instrument",
            constraint=models.UniqueConstraint(
                fields=("customer", "model", "serial"),
                name="instrument_once",
                violation_error_message="This customer already has an instrument of this model and serial number.",
            ),
        ),
        migrations.AddConstraint(
            model_name="orderitem",
            constraint=models.UniqueConstraint(
                fields=("order", "instrument"),
                name="instrument_once_per_order",
                violation_error_message="This instrument is already on the order.",
            ),
        ),
        migrations.AddIndex(
            model_name="order",
            index=models.Index(fields=["received_on", "id"], name="order_by_date"),
        ),
        migrations.AddIndex(
            model_name="orderitem",
            index=models.Index(fields=["returned_on", "order"], name="item_by_return"),
        ),
    ]
