"""Awkward values to back up, and a listing of everything that a laboratory holds."""

import datetime
import uuid
from decimal import Decimal

from django.apps import apps
from django.core import signing
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db.models import JSONField, Value

from lims.accounts.models import User
from lims.customers.models import Customer
from tests.services.probe.models import Specimen

VALUES = {
    "text": '温度 "20 ℃"\r\n%s \\ \u2028 🌡',
    "moment": datetime.datetime(2026, 3, 6, 23, 59, 59, 123456, tzinfo=datetime.UTC),
    "day": datetime.date(2026, 2, 28),
    "time": datetime.time(1, 2, 3, 7),
    "duration": datetime.timedelta(days=-1, microseconds=1),
    "decimal": Decimal("-123456.000100"),
    "number": 0.1 + 0.2,
    "big": 2**62 + 1,
    "flag": False,
    "token": uuid.UUID(int=12345),
    "blob": bytes(range(256)),
    "address": "::1",
    "document": {"读数": ["20.10", 0.30000000000000004, 1e-07, None]},
}


def fill():
    file = default_storage.save("2026/证书 1.pdf", ContentFile(bytes(range(256)) * 5000))
    # The first row names one that comes after it.
    first, second = Specimen.objects.bulk_create(
        [Specimen(pk=1, parent_id=2, file=file, **VALUES), Specimen(pk=2, document=Value(None, JSONField()))]
    )
    first.peers.add(second)
    customer = Customer.objects.create(name="留下的客户")
    User.objects.create_user("customer", roles=["customer"], customer=customer)
    Customer.objects.create(name="删除的客户").delete()
    signing.dumps("makes the secret key")


def check():
    assert Specimen.objects.values(*VALUES).get(pk=1) == VALUES
    assert not Specimen.objects.filter(document__isnull=True).exists()


def print_every_row():
    for model in apps.get_models(include_auto_created=True):
        for row in model._base_manager.order_by("pk").values():
            print(model._meta.label, _in_key_order(row))


def _in_key_order(value):
    if isinstance(value, dict):
        return {key: _in_key_order(value[key]) for key in sorted(value)}
    return [_in_key_order(item) for item in value] if isinstance(value, list) else value
