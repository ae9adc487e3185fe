import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("records", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Reservation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=100, unique=True, verbose_name="certificate number")),
                ("series", models.CharField(max_length=100)),
                ("count", models.PositiveIntegerField()),
                (
                    "record",
                    models.OneToOneField(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="records.record"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="SigningKey",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("fingerprint", models.CharField(max_length=64)),
                ("certificate_pem", models.TextField()),
                ("subject", models.TextField()),
                ("issuer", models.TextField()),
                ("valid_until", models.DateTimeField()),
                ("uploaded", models.BooleanField(default=False)),
                ("added_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "added_by",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Certificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.CharField(max_length=100, unique=True, verbose_name="certificate number")),
                ("series", models.CharField(max_length=100)),
                ("count", models.PositiveIntegerField()),
                ("procedure", models.CharField(max_length=100, verbose_name="procedure")),
                ("customer_name", models.CharField(max_length=200, verbose_name="customer")),
                ("instrument_name", models.CharField(max_length=200, verbose_name="instrument name")),
                ("model", models.CharField(max_length=100, verbose_name="model")),
                ("serial", models.CharField(max_length=100, verbose_name="serial number")),
                ("calibrated_on", models.DateField(verbose_name="date of calibration")),
                ("issued_on", models.DateField(db_index=True, verbose_name="date of issue")),
                ("content", models.TextField()),
                ("token", models.CharField(max_length=40, unique=True)),
                ("pdf", models.FileField(upload_to="")),
                ("pdf_sha256", models.CharField(max_length=64)),
                ("record_pdf", models.FileField(upload_to="")),
                ("record_pdf_sha256", models.CharField(max_length=64)),
                ("dcc", models.FileField(upload_to="")),
                ("dcc_sha256", models.CharField(max_length=64)),
                (
                    "customer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="customers.customer",
                        verbose_name="customer",
                    ),
                ),
                (
                    "instrument",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="customers.instrument",
                    ),
                ),
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="certificate", to="records.record"
                    ),
                ),
                (
                    "replaces",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="issuing.certificate",
                    ),
                ),
                (
                    "submission",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="certificate", to="records.submission"
                    ),
                ),
                (
                    "key",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="issuing.signingkey",
                    ),
                ),
            ],
            options={
                "verbose_name": "calibration certificate",
                "verbose_name_plural": "certificates",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Withdrawal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[("valid", "Valid"), ("superseded", "Superseded"), ("void", "Void")], max_length=12
                    ),
                ),
                ("reason", models.TextField()),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "certificate",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT, related_name="withdrawal", to="issuing.certificate"
                    ),
                ),
                (
                    "replacement",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="issuing.certificate",
                    ),
                ),
            ],
        ),
        migrations.AddConstraint(
            model_name="certificate",
            constraint=models.UniqueConstraint(fields=("series", "count"), name="certificate_counted_once"),
        ),
        migrations.AddConstraint(
            model_name="withdrawal",
            constraint=models.CheckConstraint(
                condition=models.Q(
                    models.Q(("replacement", None), ("status", "void")),
                    models.Q(("replacement__isnull", False), ("status", "superseded")),
                    _connector="OR",
                ),
                name="superseded_by_something",
            ),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["calibrated_on"], name="certificate_by_date"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["instrument", "calibrated_on"], name="certificate_by_instrument"),
        ),
        migrations.AddIndex(
            model_name="certificate",
            index=models.Index(fields=["customer", "issued_on"], name="certificate_by_customer"),
        ),
    ]
