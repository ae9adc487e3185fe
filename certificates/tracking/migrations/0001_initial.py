import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("issuing", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CalibrationRequest",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=30, unique=True, verbose_name="request number")),
                ("sent_on", models.DateField(default=django.utils.timezone.localdate, verbose_name="date requested")),
                ("others", models.TextField(blank=True, max_length=5000, verbose_name="other instruments")),
                ("wanted_by", models.DateField(blank=True, null=True, verbose_name="date wanted")),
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
                    "answer",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting for an answer"),
                            ("accepted", "Accepted as an order"),
                            ("declined", "Declined"),
                            ("cancelled", "Cancelled by the customer"),
                        ],
                        db_index=True,
                        default="waiting",
                        max_length=12,
                        verbose_name="state",
                    ),
                ),
                ("answered_on", models.DateField(blank=True, null=True, verbose_name="date answered")),
                ("reason", models.TextField(blank=True, max_length=2000, verbose_name="reason for declining")),
                (
                    "answered_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="answered by",
                    ),
                ),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="requests",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "order",
                    models.OneToOneField(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="request",
                        to="customers.order",
                        verbose_name="order",
                    ),
                ),
                (
                    "sent_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="requested by",
                    ),
                ),
            ],
            options={
                "verbose_name": "calibration request",
                "verbose_name_plural": "calibration requests",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="RequestedInstrument",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "instrument",
                    models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, to="customers.instrument"),
                ),
                (
                    "request",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, to="tracking.calibrationrequest"),
                ),
            ],
            options={
                "verbose_name_plural": "calibration requests",
            },
        ),
        migrations.AddField(
            model_name="calibrationrequest",
            name="instruments",
            field=models.ManyToManyField(
                blank=True,
                related_name="requests",
                through="tracking.RequestedInstrument",
                to="customers.instrument",
                verbose_name="instruments",
            ),
        ),
        migrations.CreateModel(
            name="Recall",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("due_on", models.DateField(null=True)),
                (
                    "certificate",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="recall",
                        to="issuing.certificate",
                    ),
                ),
                (
                    "instrument",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="customers.instrument"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["due_on", "id"], name="recall_by_date")],
            },
        ),
        migrations.AddConstraint(
            model_name="requestedinstrument",
            constraint=models.UniqueConstraint(fields=("request", "instrument"), name="instrument_once_per_request"),
        ),
    ]
