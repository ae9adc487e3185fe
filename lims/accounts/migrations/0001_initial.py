import django.contrib.auth.validators
import django.utils.timezone
import simple_history.models
from django.db import migrations, models

import lims.accounts.models
import lims.accounts.numbering
import lims.core.models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="User",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("password", models.CharField(max_length=128, verbose_name="password")),
                ("last_login", models.DateTimeField(blank=True, null=True, verbose_name="last login")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        unique=True,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                ("name", models.CharField(max_length=100, verbose_name="full name")),
                ("title", models.CharField(blank=True, max_length=100, verbose_name="job title")),
                (
                    "signature",
                    models.ImageField(blank=True, upload_to=lims.core.models.upload_path, verbose_name="signature"),
                ),
                ("roles", models.JSONField(blank=True, default=list, verbose_name="roles")),
            ],
            options={
                "verbose_name": "user",
                "verbose_name_plural": "users",
                "ordering": ["name", "pk"],
            },
            managers=[
                ("objects", lims.accounts.models.UserManager()),
            ],
        ),
        migrations.CreateModel(
            name="Authorisation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "role",
                    models.CharField(
                        choices=[("technician", "Technician"), ("reviewer", "Reviewer"), ("signatory", "Signatory")],
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("procedure", models.CharField(blank=True, max_length=100, verbose_name="procedure")),
            ],
            options={
                "verbose_name": "authorisation",
                "verbose_name_plural": "authorisations",
                "ordering": ["user", "-role", "procedure"],
            },
        ),
        migrations.CreateModel(
            name="HistoricalAuthorisation",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "role",
                    models.CharField(
                        choices=[("technician", "Technician"), ("reviewer", "Reviewer"), ("signatory", "Signatory")],
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("procedure", models.CharField(blank=True, max_length=100, verbose_name="procedure")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical authorisation",
                "verbose_name_plural": "historical authorisations",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalLaboratory",
            fields=[
                ("id", models.PositiveSmallIntegerField(db_index=True, default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("address", models.CharField(max_length=300, verbose_name="address")),
                ("postcode", models.CharField(blank=True, max_length=20, verbose_name="postcode")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="phone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("website", models.CharField(blank=True, max_length=200, verbose_name="website")),
                ("logo", models.TextField(blank=True, max_length=100, verbose_name="logo")),
                ("seal", models.TextField(blank=True, max_length=100, verbose_name="seal")),
                ("accreditation_mark", models.TextField(blank=True, max_length=100, verbose_name="accreditation mark")),
                (
                    "accreditation_number",
                    models.CharField(blank=True, max_length=50, verbose_name="accreditation number"),
                ),
                (
                    "certificate_pattern",
                    models.CharField(
                        default="ZS{year}-{number:05}",
                        max_length=50,
                        validators=[lims.accounts.numbering.validate_pattern],
                        verbose_name="pattern of certificate numbers",
                    ),
                ),
                (
                    "separate_checker",
                    models.BooleanField(default=False, verbose_name="checker and signatory must be two people"),
                ),
                (
                    "published_digits",
                    models.BooleanField(default=False, verbose_name="round table values to their published digits"),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False, verbose_name="demonstration")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical laboratory",
                "verbose_name_plural": "historical laboratories",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalUser",
            fields=[
                ("id", models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID")),
                (
                    "is_superuser",
                    models.BooleanField(
                        default=False,
                        help_text="Designates that this user has all permissions without explicitly assigning them.",
                        verbose_name="superuser status",
                    ),
                ),
                (
                    "username",
                    models.CharField(
                        db_index=True,
                        error_messages={"unique": "A user with that username already exists."},
                        help_text="Required. 150 characters or fewer. Letters, digits and @/./+/-/_ only.",
                        max_length=150,
                        validators=[django.contrib.auth.validators.UnicodeUsernameValidator()],
                        verbose_name="username",
                    ),
                ),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email address")),
                (
                    "is_staff",
                    models.BooleanField(
                        default=False,
                        help_text="Designates whether the user can log into this admin site.",
                        verbose_name="staff status",
                    ),
                ),
                (
                    "is_active",
                    models.BooleanField(
                        default=True,
                        help_text="Designates whether this user should be treated as active. Unselect this instead of deleting accounts.",
                        verbose_name="active",
                    ),
                ),
                ("date_joined", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date joined")),
                ("name", models.CharField(max_length=100, verbose_name="full name")),
                ("title", models.CharField(blank=True, max_length=100, verbose_name="job title")),
                ("signature", models.TextField(blank=True, max_length=100, verbose_name="signature")),
                ("roles", models.JSONField(blank=True, default=list, verbose_name="roles")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1),
                ),
            ],
            options={
                "verbose_name": "historical user",
                "verbose_name_plural": "historical users",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Laboratory",
            fields=[
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("id", models.PositiveSmallIntegerField(default=1, editable=False, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("name_en", models.CharField(blank=True, max_length=200, verbose_name="name in English")),
                ("address", models.CharField(max_length=300, verbose_name="address")),
                ("postcode", models.CharField(blank=True, max_length=20, verbose_name="postcode")),
                ("phone", models.CharField(blank=True, max_length=50, verbose_name="phone")),
                ("email", models.EmailField(blank=True, max_length=254, verbose_name="email")),
                ("website", models.CharField(blank=True, max_length=200, verbose_name="website")),
                ("logo", models.ImageField(blank=True, upload_to=lims.core.models.upload_path, verbose_name="logo")),
                ("seal", models.ImageField(blank=True, upload_to=lims.core.models.upload_path, verbose_name="seal")),
                (
                    "accreditation_mark",
                    models.ImageField(
                        blank=True, upload_to=lims.core.models.upload_path, verbose_name="accreditation mark"
                    ),
                ),
                (
                    "accreditation_number",
                    models.CharField(blank=True, max_length=50, verbose_name="accreditation number"),
                ),
                (
                    "certificate_pattern",
                    models.CharField(
                        default="ZS{year}-{number:05}",
                        max_length=50,
                        validators=[lims.accounts.numbering.validate_pattern],
                        verbose_name="pattern of certificate numbers",
                    ),
                ),
                (
                    "separate_checker",
                    models.BooleanField(default=False, verbose_name="checker and signatory must be two people"),
                ),
                (
                    "published_digits",
                    models.BooleanField(default=False, verbose_name="round table values to their published digits"),
                ),
                ("is_demo", models.BooleanField(default=False, editable=False, verbose_name="demonstration")),
            ],
            options={
                "verbose_name": "laboratory",
                "verbose_name_plural": "laboratories",
            },
        ),
    ]
