import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Verification",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                ("records", models.PositiveIntegerField(default=0)),
                ("certificates", models.PositiveIntegerField(default=0)),
                ("faults", models.JSONField(default=list)),
                ("differences", models.JSONField(default=list)),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
    ]
