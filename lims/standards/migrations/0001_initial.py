import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import lims.core.fields
import lims.core.models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Standard",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("mercury", "Mercury thermometer"),
                            ("sprt", "Standard platinum resistance thermometer"),
                            ("bridge", "Resistance bridge"),
                            ("bath", "Bath"),
                            ("chamber", "Chamber"),
                            ("timer", "Timer"),
                            ("triple_point", "Triple point of water cell"),
                            ("source", "Multifunction source"),
                            ("multimeter", "Multimeter"),
                            ("counter", "Frequency counter"),
                            ("resistance_box", "Resistance box"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.CharField(max_length=100, unique=True, verbose_name="equipment number")),
                ("model", models.CharField(blank=True, max_length=100, verbose_name="model")),
                ("manufacturer", models.CharField(blank=True, max_length=200, verbose_name="manufacturer")),
                ("range_low", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="lower limit")),
                ("range_high", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="upper limit")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "accuracy",
                    models.CharField(blank=True, max_length=200, verbose_name="uncertainty or accuracy class"),
                ),
                (
                    "division",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="scale division / ℃",
                    ),
                ),
                (
                    "relative_mpe",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="relative MPE",
                    ),
                ),
                (
                    "triple_point_drift",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_not_negative],
                        verbose_name="change at the triple point in use / ℃",
                    ),
                ),
            ],
            options={
                "verbose_name": "standard",
                "verbose_name_plural": "standards",
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalStandard",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("mercury", "Mercury thermometer"),
                            ("sprt", "Standard platinum resistance thermometer"),
                            ("bridge", "Resistance bridge"),
                            ("bath", "Bath"),
                            ("chamber", "Chamber"),
                            ("timer", "Timer"),
                            ("triple_point", "Triple point of water cell"),
                            ("source", "Multifunction source"),
                            ("multimeter", "Multimeter"),
                            ("counter", "Frequency counter"),
                            ("resistance_box", "Resistance box"),
                            ("other", "Other"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("number", models.CharField(db_index=True, max_length=100, verbose_name="equipment number")),
                ("model", models.CharField(blank=True, max_length=100, verbose_name="model")),
                ("manufacturer", models.CharField(blank=True, max_length=200, verbose_name="manufacturer")),
                ("range_low", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="lower limit")),
                ("range_high", lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="upper limit")),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "accuracy",
                    models.CharField(blank=True, max_length=200, verbose_name="uncertainty or accuracy class"),
                ),
                (
                    "division",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="scale division / ℃",
                    ),
                ),
                (
                    "relative_mpe",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="relative MPE",
                    ),
                ),
                (
                    "triple_point_drift",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_not_negative],
                        verbose_name="change at the triple point in use / ℃",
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
                "verbose_name": "historical standard",
                "verbose_name_plural": "historical standards",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Outage",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("since", models.DateField(verbose_name="first day out of service")),
                ("until", models.DateField(blank=True, null=True, verbose_name="last day out of service")),
                ("reason", models.CharField(max_length=300, verbose_name="reason")),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="outages",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "outage",
                "verbose_name_plural": "outages",
                "ordering": ["-since", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalStandardCertificate",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("number", models.CharField(max_length=100, verbose_name="certificate number")),
                ("issuer", models.CharField(max_length=200, verbose_name="issued by")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("valid_until", models.DateField(verbose_name="valid until")),
                (
                    "U",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="expanded uncertainty U",
                    ),
                ),
                (
                    "k",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        default="2",
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="coverage factor k",
                    ),
                ),
                ("points", models.JSONField(blank=True, default=list, verbose_name="table of points")),
                (
                    "R_tp",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="resistance at the triple point / Ω",
                    ),
                ),
                (
                    "a",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient a, above 0 ℃"
                    ),
                ),
                (
                    "b",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient b, above 0 ℃"
                    ),
                ),
                (
                    "a4",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient a₄, below 0 ℃"
                    ),
                ),
                (
                    "b4",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient b₄, below 0 ℃"
                    ),
                ),
                (
                    "uniformity",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_not_negative],
                        verbose_name="uniformity / ℃",
                    ),
                ),
                (
                    "fluctuation",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_not_negative],
                        verbose_name="fluctuation / ℃",
                    ),
                ),
                ("scan", models.TextField(blank=True, max_length=100, verbose_name="scanned copy")),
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
                (
                    "standard",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical standard's certificate",
                "verbose_name_plural": "historical standards' certificates",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalOutage",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("since", models.DateField(verbose_name="first day out of service")),
                ("until", models.DateField(blank=True, null=True, verbose_name="last day out of service")),
                ("reason", models.CharField(max_length=300, verbose_name="reason")),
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
                (
                    "standard",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical outage",
                "verbose_name_plural": "historical outages",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="StandardCertificate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("number", models.CharField(max_length=100, verbose_name="certificate number")),
                ("issuer", models.CharField(max_length=200, verbose_name="issued by")),
                ("valid_from", models.DateField(verbose_name="valid from")),
                ("valid_until", models.DateField(verbose_name="valid until")),
                (
                    "U",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="expanded uncertainty U",
                    ),
                ),
                (
                    "k",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        default="2",
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="coverage factor k",
                    ),
                ),
                ("points", models.JSONField(blank=True, default=list, verbose_name="table of points")),
                (
                    "R_tp",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="resistance at the triple point / Ω",
                    ),
                ),
                (
                    "a",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient a, above 0 ℃"
                    ),
                ),
                (
                    "b",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient b, above 0 ℃"
                    ),
                ),
                (
                    "a4",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient a₄, below 0 ℃"
                    ),
                ),
                (
                    "b4",
                    lims.core.fields.NumberTextField(
                        blank=True, max_length=40, verbose_name="coefficient b₄, below 0 ℃"
                    ),
                ),
                (
                    "uniformity",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_not_negative],
                        verbose_name="uniformity / ℃",
                    ),
                ),
                (
                    "fluctuation",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_not_negative],
                        verbose_name="fluctuation / ℃",
                    ),
                ),
                (
                    "scan",
                    models.FileField(blank=True, upload_to=lims.core.models.upload_path, verbose_name="scanned copy"),
                ),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="certificates",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "standard's certificate",
                "verbose_name_plural": "standards' certificates",
                "ordering": ["-valid_from", "-pk"],
            },
        ),
    ]
