"""What a caller sends for each step of a record."""

from rest_framework import serializers

from lims.core.rest.serializers import Body, IdField, TextField
from lims.customers.models import Instrument, OrderItem


class RecordStartSerializer(Body):
    instrument = IdField(queryset=Instrument.objects.all())
    item = IdField(
        queryset=OrderItem.objects.all(),
        required=False,
        allow_null=True,
        help_text="By default, the order item on which the instrument is waiting.",
    )
    fresh = serializers.BooleanField(default=False, help_text="Do not take the layout from the last record.")


class RecordVersionSerializer(Body):
    version = serializers.IntegerField(help_text="The version that the caller last saw.")


class _Edit(RecordVersionSerializer):
    reason = TextField(default="", allow_blank=True, help_text="Required once the record has been submitted.")


class RecordCellsSerializer(_Edit):
    cells = serializers.DictField(child=TextField(allow_blank=True), help_text="The new text of each cell, by path.")


class RecordSheetSerializer(_Edit):
    sheet = serializers.DictField(help_text="The whole sheet, in the form in which it is read.")


class RecordShapeSerializer(_Edit):
    action = TextField(max_length=100, help_text="Such as `add_standard` or `add_point`.")
    argument = TextField(max_length=2000, default="", allow_blank=True)


class RecordReasonSerializer(Body):
    reason = TextField()


class RecordCheckSerializer(Body):
    snapshot = TextField(help_text="The record's `snapshot` when it was looked at.")


class RecordReturnSerializer(RecordCheckSerializer, RecordReasonSerializer):
    pass


class RecordApprovalSerializer(RecordCheckSerializer):
    password = TextField(trim_whitespace=False, max_length=1000, help_text="The signatory's own, also with a token.")
