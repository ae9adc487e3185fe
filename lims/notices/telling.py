"""Telling people something."""

from collections.abc import Iterable

from django.conf import settings

from lims.accounts.models import User
from lims.core.messages import Message
from lims.jobs.api import enqueue
from lims.notices.models import Notice

MAIL_JOB = "notices.mail"


def notify(people: Iterable[User], *, key: str, message: Message, path: str) -> None:
    """Write each a notice in the caller's transaction, unless they have had this `key`. A worker mails it later."""
    for person in people:
        if not person.is_active:
            continue
        by_mail = settings.MAIL_ENABLED and bool(person.email)
        fields = {"message": message.to_json(), "path": path, "awaits_mail": by_mail}
        _, new = Notice.objects.get_or_create(user=person, key=key, defaults=fields)
        if new and by_mail:
            enqueue(MAIL_JOB, subject=f"user:{person.pk}", user=person.pk)
