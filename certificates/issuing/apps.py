"""Has a returned record give back the number that was reserved for it."""

import warnings
from typing import Any

from django.apps import AppConfig


class IssuingConfig(AppConfig):
    name = "certificates.issuing"
    label = "issuing"

    def ready(self) -> None:
        from certificates.records.trail import step_taken

        step_taken.connect(_release_if_returned)
        # pyHanko imports DSA, which cryptography has deprecated and which no key here may use.
        warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")


def _release_if_returned(record: Any, entry: Any, **signal: Any) -> None:
    from certificates.issuing.numbers import release_number
    from certificates.records.models import Step

    if entry.step == Step.RETURNED:
        release_number(record)
