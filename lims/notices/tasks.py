"""Mailing notices. All that are waiting for one person go in one mail, in Chinese with the English below."""

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils import translation

from lims.accounts.models import Laboratory
from lims.core.messages import Message
from lims.core.text.symbols import as_text
from lims.jobs.api import Job, Queue, job
from lims.notices.models import Notice
from lims.notices.telling import MAIL_JOB

LONGEST_SUBJECT = 120


@job(MAIL_JOB, queue=Queue.UPKEEP)
def mail_notices(running: Job) -> None:
    waiting = Notice.objects.filter(user=running.arguments["user"], user__is_active=True, awaits_mail=True)
    waiting.filter(mail_job=None).update(mail_job=running.pk)
    notices = list(waiting.filter(mail_job=running.pk).select_related("user").order_by("pk"))
    if not notices:
        return
    messages = [Message.from_json(notice.message) for notice in notices]
    headline = messages[0] if len(notices) == 1 else Message("%(count)s notices", count=len(notices))
    with translation.override("zh-hans"):
        subject = " ".join(f"[{Laboratory.current().name}] {as_text(headline)}".split())[:LONGEST_SUBJECT]
        body = "\n".join(
            f"{as_text(message)}\n{as_text(message, str)}\n{settings.BASE_URL}{notice.get_absolute_url()}\n"
            for notice, message in zip(notices, messages, strict=True)
        )
    EmailMessage(subject, body, to=[notices[0].user.email]).send()
    waiting.filter(mail_job=running.pk).update(awaits_mail=False)
