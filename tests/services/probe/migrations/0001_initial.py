import django.db.models.deletion
from django.db import migrations, models


def refuse_changes(apps, editor):
    if editor.connection.vendor == "postgresql":
        editor.execute("CREATE FUNCTION refuse() RETURNS trigger AS $$ BEGIN RAISE 'frozen'; END $$ LANGUAGE plpgsql")
        editor.execute("CREATE TRIGGER frozen BEFORE UPDATE OR DELETE ON probe_specimen EXECUTE FUNCTION refuse()")
        return
    for verb in ("UPDATE", "DELETE"):
        editor.execute(
            f"CREATE TRIGGER no_{verb} BEFORE {verb} ON probe_specimen BEGIN SELECT RAISE(ABORT, 'frozen'); END"
        )


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Specimen",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("note", models.TextField(default="")),
                ("moment", models.DateTimeField(null=True)),
                ("day", models.DateField(null=True)),
                ("time", models.TimeField(null=True)),
                ("duration", models.DurationField(null=True)),
                ("decimal", models.DecimalField(decimal_places=6, max_digits=12, null=True)),
                ("number", models.FloatField(null=True)),
                ("big", models.BigIntegerField(null=True)),
                ("flag", models.BooleanField(null=True)),
                ("token", models.UUIDField(null=True)),
                ("blob", models.BinaryField(null=True)),
                ("address", models.GenericIPAddressField(null=True)),
                ("document", models.JSONField(null=True)),
                ("file", models.FileField(blank=True, upload_to="")),
                (
                    "parent",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="probe.specimen"
                    ),
                ),
                ("peers", models.ManyToManyField(related_name="+", to="probe.specimen")),
            ],
        ),
        migrations.RunPython(refuse_changes),
    ]
