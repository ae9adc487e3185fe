"""Links with which a person chooses a password: an invitation, or a reset. Each works once."""

from datetime import timedelta

from axes.utils import reset as unlock
from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.http import urlsafe_base64_encode

from lims.accounts.models import User
from lims.jobs.api import Job, enqueue

MAIL_JOB = "signin.mail_link"
BETWEEN_MAILS = timedelta(minutes=10)


def password_link(person: User) -> str:
    steps = [urlsafe_base64_encode(str(person.pk).encode()), default_token_generator.make_token(person)]
    return settings.BASE_URL + reverse("signin:choose-password", args=steps)


def mail_link(person: User) -> bool:
    """Have a worker mail a link, unless there is no way to or one has just gone. Says whether one is on its way."""
    if not (settings.MAIL_ENABLED and person.email and person.is_active):
        return False
    subject = f"user:{person.pk}"
    if not Job.objects.filter(kind=MAIL_JOB, subject=subject, created_at__gt=timezone.now() - BETWEEN_MAILS).exists():
        enqueue(MAIL_JOB, subject=subject, user=person.pk, language=translation.get_language())
    return True


def end_lockout(person: User) -> None:
    unlock(username=person.get_username())
