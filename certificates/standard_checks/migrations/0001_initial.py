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
        ("issuing", "0001_initial"),
        ("standards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CertifiedValues",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("rows", models.JSONField(blank=True, default=list, verbose_name="certified values")),
                (
                    "adjusted",
                    models.BooleanField(
                        default=False, verbose_name="adjusted or repaired since the previous certificate"
                    ),
                ),
                (
                    "certificate",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="certified",
                        to="standards.standardcertificate",
                        verbose_name="standard's certificate",
                    ),
                ),
            ],
            options={
                "verbose_name": "certified values",
                "verbose_name_plural": "certified values",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalCertifiedValues",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("rows", models.JSONField(blank=True, default=list, verbose_name="certified values")),
                (
                    "adjusted",
                    models.BooleanField(
                        default=False, verbose_name="adjusted or repaired since the previous certificate"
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
                    "certificate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="standards.standardcertificate",
                        verbose_name="standard's certificate",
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
                "verbose_name": "historical certified values",
                "verbose_name_plural": "historical certified values",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalPlan",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "task",
                    models.CharField(
                        choices=[("check", "Intermediate check"), ("repeatability", "Repeatability test")],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("point", models.CharField(max_length=200, verbose_name="what is measured")),
                (
                    "artefact",
                    models.CharField(blank=True, max_length=200, verbose_name="check standard or instrument used"),
                ),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "size",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="readings each time",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="months between two",
                    ),
                ),
                (
                    "first_due_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="first due on"),
                ),
                (
                    "reference",
                    lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="reference value"),
                ),
                (
                    "tolerance",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="tolerance (±)",
                    ),
                ),
                (
                    "permitted_s",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="permitted standard deviation",
                    ),
                ),
                ("ended", models.BooleanField(default=False, verbose_name="no longer done")),
                ("due_on", models.DateField(editable=False, null=True, verbose_name="next due on")),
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
                "verbose_name": "historical check or test plan",
                "verbose_name_plural": "historical check and test plans",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalTrace",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("since", models.DateField(verbose_name="first day in doubt")),
                ("until", models.DateField(verbose_name="last day in doubt")),
                ("finding", models.TextField(max_length=2000, verbose_name="what was found")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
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
                "verbose_name": "historical reverse trace",
                "verbose_name_plural": "historical reverse traces",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Plan",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "task",
                    models.CharField(
                        choices=[("check", "Intermediate check"), ("repeatability", "Repeatability test")],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("point", models.CharField(max_length=200, verbose_name="what is measured")),
                (
                    "artefact",
                    models.CharField(blank=True, max_length=200, verbose_name="check standard or instrument used"),
                ),
                ("unit", models.CharField(blank=True, max_length=20, verbose_name="unit")),
                (
                    "size",
                    models.PositiveSmallIntegerField(
                        default=10,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="readings each time",
                    ),
                ),
                (
                    "interval_months",
                    models.PositiveSmallIntegerField(
                        default=12,
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(60),
                        ],
                        verbose_name="months between two",
                    ),
                ),
                (
                    "first_due_on",
                    models.DateField(default=django.utils.timezone.localdate, verbose_name="first due on"),
                ),
                (
                    "reference",
                    lims.core.fields.NumberTextField(blank=True, max_length=40, verbose_name="reference value"),
                ),
                (
                    "tolerance",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="tolerance (±)",
                    ),
                ),
                (
                    "permitted_s",
                    lims.core.fields.NumberTextField(
                        blank=True,
                        max_length=40,
                        validators=[lims.core.fields.validate_positive],
                        verbose_name="permitted standard deviation",
                    ),
                ),
                ("ended", models.BooleanField(default=False, verbose_name="no longer done")),
                ("due_on", models.DateField(editable=False, null=True, verbose_name="next due on")),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="plans",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "check or test plan",
                "verbose_name_plural": "check and test plans",
                "ordering": ["ended", "task", "pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalResult",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("made_on", models.DateField(default=django.utils.timezone.localdate, verbose_name="date measured")),
                ("readings", models.JSONField(default=list, verbose_name="repeated readings")),
                ("remarks", models.CharField(blank=True, max_length=300, verbose_name="remarks")),
                (
                    "reference",
                    lims.core.fields.NumberTextField(
                        blank=True, editable=False, max_length=40, verbose_name="reference value"
                    ),
                ),
                (
                    "tolerance",
                    lims.core.fields.NumberTextField(
                        blank=True, editable=False, max_length=40, verbose_name="tolerance (±)"
                    ),
                ),
                (
                    "permitted_s",
                    lims.core.fields.NumberTextField(
                        blank=True, editable=False, max_length=40, verbose_name="permitted standard deviation"
                    ),
                ),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("passed", "Passed"),
                            ("warning", "To be watched"),
                            ("failed", "Not passed"),
                            ("unjudged", "No limits yet"),
                            ("set_aside", "Set aside"),
                        ],
                        db_index=True,
                        default="unjudged",
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("signals", models.JSONField(blank=True, default=list, editable=False)),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
                (
                    "by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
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
                    "plan",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="upkeep.plan",
                        verbose_name="check or test plan",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical check or test result",
                "verbose_name_plural": "historical check and test results",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Result",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("made_on", models.DateField(default=django.utils.timezone.localdate, verbose_name="date measured")),
                ("readings", models.JSONField(default=list, verbose_name="repeated readings")),
                ("remarks", models.CharField(blank=True, max_length=300, verbose_name="remarks")),
                (
                    "reference",
                    lims.core.fields.NumberTextField(
                        blank=True, editable=False, max_length=40, verbose_name="reference value"
                    ),
                ),
                (
                    "tolerance",
                    lims.core.fields.NumberTextField(
                        blank=True, editable=False, max_length=40, verbose_name="tolerance (±)"
                    ),
                ),
                (
                    "permitted_s",
                    lims.core.fields.NumberTextField(
                        blank=True, editable=False, max_length=40, verbose_name="permitted standard deviation"
                    ),
                ),
                (
                    "verdict",
                    models.CharField(
                        choices=[
                            ("passed", "Passed"),
                            ("warning", "To be watched"),
                            ("failed", "Not passed"),
                            ("unjudged", "No limits yet"),
                            ("set_aside", "Set aside"),
                        ],
                        db_index=True,
                        default="unjudged",
                        editable=False,
                        max_length=10,
                    ),
                ),
                ("signals", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "by",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="entered by",
                    ),
                ),
                (
                    "plan",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="results",
                        to="upkeep.plan",
                        verbose_name="check or test plan",
                    ),
                ),
            ],
            options={
                "verbose_name": "check or test result",
                "verbose_name_plural": "check and test results",
                "ordering": ["-made_on", "-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalConclusion",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("note", models.TextField(max_length=2000, verbose_name="cause, and what was done")),
                (
                    "set_aside",
                    models.BooleanField(default=False, verbose_name="the measurement itself was faulty: set it aside"),
                ),
                ("new_baseline", models.BooleanField(default=False, verbose_name="start a new baseline after it")),
                (
                    "made_on",
                    models.DateField(
                        default=django.utils.timezone.localdate, editable=False, verbose_name="concluded on"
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
                    "result",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="upkeep.result",
                        verbose_name="check or test result",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical manager's conclusion",
                "verbose_name_plural": "historical managers' conclusions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Conclusion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("note", models.TextField(max_length=2000, verbose_name="cause, and what was done")),
                (
                    "set_aside",
                    models.BooleanField(default=False, verbose_name="the measurement itself was faulty: set it aside"),
                ),
                ("new_baseline", models.BooleanField(default=False, verbose_name="start a new baseline after it")),
                (
                    "made_on",
                    models.DateField(
                        default=django.utils.timezone.localdate, editable=False, verbose_name="concluded on"
                    ),
                ),
                (
                    "result",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        to="upkeep.result",
                        verbose_name="check or test result",
                    ),
                ),
            ],
            options={
                "verbose_name": "manager's conclusion",
                "verbose_name_plural": "managers' conclusions",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Trace",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("since", models.DateField(verbose_name="first day in doubt")),
                ("until", models.DateField(verbose_name="last day in doubt")),
                ("finding", models.TextField(max_length=2000, verbose_name="what was found")),
                ("closed_on", models.DateField(blank=True, null=True, verbose_name="closed on")),
                (
                    "standard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="traces",
                        to="standards.standard",
                        verbose_name="standard",
                    ),
                ),
            ],
            options={
                "verbose_name": "reverse trace",
                "verbose_name_plural": "reverse traces",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="Mark",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "step",
                    models.CharField(
                        choices=[
                            ("unaffected", "Not affected"),
                            ("affected", "Affected"),
                            ("told", "Customer told"),
                            ("reset", "To be assessed again"),
                        ],
                        max_length=12,
                    ),
                ),
                ("note", models.TextField()),
                ("stands", models.BooleanField(default=True)),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "certificate",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="marks", to="issuing.certificate"
                    ),
                ),
                (
                    "trace",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="marks", to="upkeep.trace"
                    ),
                ),
            ],
            options={
                "verbose_name_plural": "assessments of certificates",
                "ordering": ["pk"],
                "indexes": [models.Index(fields=["trace", "step", "stands", "certificate"], name="marks_that_stand")],
            },
        ),
    ]
