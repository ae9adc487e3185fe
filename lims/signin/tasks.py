"""Mailing password links, and clearing out ended sessions."""

from datetime import timedelta

from django.core.mail import send_mail
from django.core.management import call_command
from django.utils import translation
from django.utils.translation import gettext as _

from lims.accounts.models import Laboratory, User
from lims.jobs.api import Job, Queue, job, scheduled
from lims.signin.links import MAIL_JOB, password_link


@job(MAIL_JOB, queue=Queue.UPKEEP)
def send_link(running: Job) -> None:
    """The link is made here, so that it never stands in the job table."""
    person = User.objects.get(pk=running.arguments["user"])
    values = {"laboratory": " ".join(Laboratory.current().name.split()), "username": person.username}
    with translation.override(running.arguments["language"]):
        subject = _("Choose your password for %(laboratory)s") % values
        words = _("Your username is %(username)s. This link lets you choose a password, once, within three days:")
        send_mail(subject, f"{words % values}\n\n{password_link(person)}\n", None, [person.email])


@scheduled("signin.clear_sessions", every=timedelta(days=1))
def clear_sessions(running: Job) -> None:
    call_command("clearsessions")
