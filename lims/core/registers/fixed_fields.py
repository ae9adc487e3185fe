"""For a model's `clean`: what an edit changes, and the fields that no edit may change."""

from django.core.exceptions import ValidationError
from django.db.models import Model

from lims.core.text.labels import Text


def differs(row: Model, name: str) -> bool:
    """Whether the field is not what is stored. In a new row every field differs."""
    stored = type(row)._default_manager.filter(pk=row.pk, **{name: row.serializable_value(name)})
    return row._state.adding or not stored.exists()


def keep_fixed(row: Model, name: str, why: Text) -> None:
    if not row._state.adding and differs(row, name):
        raise ValidationError({name: why})
