"""A column of every kind, in a table whose rows can be neither changed nor deleted."""

from django.db import models


class Specimen(models.Model):
    text = models.TextField(default="")
    moment = models.DateTimeField(null=True)
    day = models.DateField(null=True)
    time = models.TimeField(null=True)
    duration = models.DurationField(null=True)
    decimal = models.DecimalField(max_digits=12, decimal_places=6, null=True)
    number = models.FloatField(null=True)
    big = models.BigIntegerField(null=True)
    flag = models.BooleanField(null=True)
    token = models.UUIDField(null=True)
    blob = models.BinaryField(null=True)
    address = models.GenericIPAddressField(null=True)
    document = models.JSONField(null=True)
    file = models.FileField(blank=True)
    parent = models.ForeignKey("self", models.PROTECT, null=True, related_name="+")
    peers = models.ManyToManyField("self", symmetrical=False, related_name="+")

    def __str__(self):
        return self.text
