import django.db.models.deletion
import django.utils.timezone
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("standards", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Evaluation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("procedure", models.CharField(max_length=50, verbose_name="procedure")),
                ("quantity", models.CharField(max_length=50, verbose_name="quantity")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("record", "A record of the best available instrument"),
                            ("samples", "The method's sample readings"),
                            ("typed", "U values that were evaluated elsewhere"),
                        ],
                        default="record",
                        max_length=10,
                        verbose_name="budgets from",
                    ),
                ),
                ("record", models.CharField(blank=True, max_length=50, verbose_name="record number")),
                ("values", models.TextField(blank=True, max_length=20000, verbose_name="values")),
                (
                    "made_on",
                    models.DateField(default=django.utils.timezone.localdate, editable=False, verbose_name="date"),
                ),
                (
                    "instrument",
                    models.CharField(
                        blank=True, editable=False, max_length=600, verbose_name="best available instrument"
                    ),
                ),
                ("points", models.JSONField(blank=True, default=list, editable=False)),
                (
                    "certificates",
                    models.ManyToManyField(
                        blank=True, editable=False, related_name="+", to="standards.standardcertificate"
                    ),
                ),
                (
                    "made_by",
                    models.ForeignKey(
                        editable=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="evaluated by",
                    ),
                ),
            ],
            options={
                "verbose_name": "CMC evaluation",
                "verbose_name_plural": "CMC evaluations",
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalEvaluation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("procedure", models.CharField(max_length=50, verbose_name="procedure")),
                ("quantity", models.CharField(max_length=50, verbose_name="quantity")),
                (
                    "source",
                    models.CharField(
                        choices=[
                            ("record", "A record of the best available instrument"),
                            ("samples", "The method's sample readings"),
                            ("typed", "U values that were evaluated elsewhere"),
                        ],
                        default="record",
                        max_length=10,
                        verbose_name="budgets from",
                    ),
                ),
                ("record", models.CharField(blank=True, max_length=50, verbose_name="record number")),
                ("values", models.TextField(blank=True, max_length=20000, verbose_name="values")),
                (
                    "made_on",
                    models.DateField(default=django.utils.timezone.localdate, editable=False, verbose_name="date"),
                ),
                (
                    "instrument",
                    models.CharField(
                        blank=True, editable=False, max_length=600, verbose_name="best available instrument"
                    ),
                ),
                ("points", models.JSONField(blank=True, default=list, editable=False)),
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
                    "made_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="evaluated by",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical CMC evaluation",
                "verbose_name_plural": "historical CMC evaluations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalScopeVersion",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("number", models.PositiveIntegerField(db_index=True, editable=False, verbose_name="number")),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("note", models.CharField(blank=True, max_length=300, verbose_name="accreditation decision or remark")),
                (
                    "published_at",
                    models.DateTimeField(blank=True, editable=False, null=True, verbose_name="published at"),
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
                    "published_by",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="published by",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical accredited scope",
                "verbose_name_plural": "historical versions of the scope",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="ScopeVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("number", models.PositiveIntegerField(editable=False, unique=True, verbose_name="number")),
                ("effective_from", models.DateField(verbose_name="in force from")),
                ("note", models.CharField(blank=True, max_length=300, verbose_name="accreditation decision or remark")),
                (
                    "published_at",
                    models.DateTimeField(blank=True, editable=False, null=True, verbose_name="published at"),
                ),
                (
                    "published_by",
                    models.ForeignKey(
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="published by",
                    ),
                ),
            ],
            options={
                "verbose_name": "accredited scope",
                "verbose_name_plural": "versions of the scope",
                "ordering": ["-number"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalEntry",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("procedure", models.CharField(max_length=50, verbose_name="procedure")),
                ("quantity", models.CharField(max_length=50, verbose_name="quantity")),
                (
                    "instrument_name",
                    models.CharField(blank=True, max_length=200, verbose_name="name of the measuring instrument"),
                ),
                ("parameter", models.CharField(blank=True, max_length=200, verbose_name="calibrated parameter")),
                (
                    "specification",
                    models.CharField(blank=True, max_length=300, verbose_name="code and title of the specification"),
                ),
                ("limitation", models.CharField(blank=True, max_length=300, verbose_name="limitations")),
                ("segments", models.JSONField(blank=True, default=list, verbose_name="segments")),
                (
                    "holds_for",
                    models.JSONField(
                        blank=True, default=list, editable=False, verbose_name="certificates taken into account"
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
                    "evaluation",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="cmc.evaluation",
                        verbose_name="CMC evaluation",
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
                    "scope",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="cmc.scopeversion",
                        verbose_name="accredited scope",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical CMC entry",
                "verbose_name_plural": "historical CMC entries",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalComparison",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                ("procedure", models.CharField(max_length=50, verbose_name="procedure")),
                ("quantity", models.CharField(max_length=50, verbose_name="quantity")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("organiser", models.CharField(max_length=200, verbose_name="reference laboratory")),
                ("measured_on", models.DateField(verbose_name="measured on")),
                ("full_scale", models.CharField(blank=True, max_length=50, verbose_name="full scale")),
                ("results", models.TextField(max_length=20000, verbose_name="results")),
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
                    "scope",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="cmc.scopeversion",
                        verbose_name="accredited scope",
                    ),
                ),
            ],
            options={
                "verbose_name": "historical interlaboratory comparison",
                "verbose_name_plural": "historical interlaboratory comparisons",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Entry",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("procedure", models.CharField(max_length=50, verbose_name="procedure")),
                ("quantity", models.CharField(max_length=50, verbose_name="quantity")),
                (
                    "instrument_name",
                    models.CharField(blank=True, max_length=200, verbose_name="name of the measuring instrument"),
                ),
                ("parameter", models.CharField(blank=True, max_length=200, verbose_name="calibrated parameter")),
                (
                    "specification",
                    models.CharField(blank=True, max_length=300, verbose_name="code and title of the specification"),
                ),
                ("limitation", models.CharField(blank=True, max_length=300, verbose_name="limitations")),
                ("segments", models.JSONField(blank=True, default=list, verbose_name="segments")),
                (
                    "holds_for",
                    models.JSONField(
                        blank=True, default=list, editable=False, verbose_name="certificates taken into account"
                    ),
                ),
                (
                    "standards",
                    models.ManyToManyField(
                        blank=True,
                        related_name="cmc_entries",
                        to="standards.standard",
                        verbose_name="standards that it rests on",
                    ),
                ),
                (
                    "evaluation",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="entries",
                        to="cmc.evaluation",
                        verbose_name="CMC evaluation",
                    ),
                ),
                (
                    "scope",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="entries",
                        to="cmc.scopeversion",
                        verbose_name="accredited scope",
                    ),
                ),
            ],
            options={
                "verbose_name": "CMC entry",
                "verbose_name_plural": "CMC entries",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Comparison",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("procedure", models.CharField(max_length=50, verbose_name="procedure")),
                ("quantity", models.CharField(max_length=50, verbose_name="quantity")),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("organiser", models.CharField(max_length=200, verbose_name="reference laboratory")),
                ("measured_on", models.DateField(verbose_name="measured on")),
                ("full_scale", models.CharField(blank=True, max_length=50, verbose_name="full scale")),
                ("results", models.TextField(max_length=20000, verbose_name="results")),
                (
                    "scope",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="comparisons",
                        to="cmc.scopeversion",
                        verbose_name="accredited scope",
                    ),
                ),
            ],
            options={
                "verbose_name": "interlaboratory comparison",
                "verbose_name_plural": "interlaboratory comparisons",
                "ordering": ["-measured_on", "-pk"],
            },
        ),
    ]
