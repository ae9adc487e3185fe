import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import lims.core.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("customers", "0001_initial"),
        ("standards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="HistoricalModelSpecification",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("ranges", models.JSONField(blank=True, default=list, verbose_name="functions and ranges")),
                (
                    "junction_accuracy",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="cold junction's accuracy / ℃",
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
                "verbose_name": "historical functions and ranges",
                "verbose_name_plural": "historical functions and ranges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStandardSpecification",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("ranges", models.JSONField(blank=True, default=list, verbose_name="functions and ranges")),
                ("dials", models.JSONField(blank=True, default=list, verbose_name="dials")),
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
                "verbose_name": "historical functions and ranges",
                "verbose_name_plural": "historical functions and ranges",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalStudy",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("quantity", models.CharField(max_length=40, verbose_name="function studied")),
                ("nominal", lims.core.fields.NumberTextField(max_length=40, verbose_name="point studied")),
                ("unit", models.CharField(max_length=20, verbose_name="unit")),
                (
                    "made_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="date of the study"),
                ),
                ("groups", models.JSONField(default=list, verbose_name="repeated readings")),
                ("remarks", models.CharField(blank=True, max_length=300, verbose_name="remarks")),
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
                "verbose_name": "historical repeatability study",
                "verbose_name_plural": "historical repeatability studies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ModelSpecification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("ranges", models.JSONField(blank=True, default=list, verbose_name="functions and ranges")),
                (
                    "junction_accuracy",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="cold junction's accuracy / ℃",
                    ),
                ),
                (
                    "model",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="specification",
                        to="customers.instrumentmodel",
                        verbose_name="instrument model",
                    ),
                ),
            ],
            options={
                "verbose_name": "functions and ranges",
                "verbose_name_plural": "functions and ranges",
            },
        ),
        migrations.CreateModel(
            name="StandardSpecification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("ranges", models.JSONField(blank=True, default=list, verbose_name="functions and ranges")),
                ("dials", models.JSONField(blank=True, default=list, verbose_name="dials")),
                (
                    "standard",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="specification",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "functions and ranges",
                "verbose_name_plural": "functions and ranges",
            },
        ),
        migrations.CreateModel(
            name="Study",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("quantity", models.CharField(max_length=40, verbose_name="function studied")),
                ("nominal", lims.core.fields.NumberTextField(max_length=40, verbose_name="point studied")),
                ("unit", models.CharField(max_length=20, verbose_name="unit")),
                (
                    "made_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="date of the study"),
                ),
                ("groups", models.JSONField(default=list, verbose_name="repeated readings")),
                ("remarks", models.CharField(blank=True, max_length=300, verbose_name="remarks")),
                (
                    "model",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="studies",
                        to="customers.instrumentmodel",
                        verbose_name="instrument model",
                    ),
                ),
            ],
            options={
                "verbose_name": "repeatability study",
                "verbose_name_plural": "repeatability studies",
                "ordering": ["quantity", "-made_on", "-pk"],
            },
        ),
    ]
