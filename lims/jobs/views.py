"""The health check for load balancers and monitors, and the same in full for a manager."""

import logging
import shutil
from datetime import timedelta

from django.apps import apps
from django.conf import settings
from django.core.files.storage import FileSystemStorage, default_storage
from django.db import Error, connection
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from lims.core.access import SignedInRequest, allow, public
from lims.core.roles import Role
from lims.jobs.health import examine
from lims.jobs.models import Job
from lims.jobs.queues import Queue
from lims.storage import StorageUnavailable

logger = logging.getLogger(__name__)

QUEUE_NAMES = {
    Queue.DEFAULT.value: _("Records and certificates"),
    Queue.MONTE_CARLO.value: _("Monte Carlo trials"),
    Queue.UPKEEP.value: _("Mail, backups and daily checks"),
}
FAILURES_SHOWN_FOR = timedelta(days=7)
MOST_LISTED = 30
LITTLE_SPACE = 2**30


@public
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """200 while people can work. Without a broker or a worker they still can, and their jobs wait."""
    try:
        found = examine()
    except Error as error:
        logger.error("The database cannot be reached: %s", error)
        return JsonResponse({"status": "down", "database": "down"}, status=503)
    return JsonResponse(
        {
            "status": "ok" if found.ok else "degraded",
            "database": "ok",
            "broker": "ok" if found.broker else "down",
            "sweeper": "ok" if found.sweeper else "down",
            "workers": {queue.name: queue.workers for queue in found.queues},
            "queue_age_seconds": {queue.name: queue.age_seconds for queue in found.queues},
        }
    )


@allow(Role.MANAGER)
@require_safe
def status(request: SignedInRequest) -> HttpResponse:
    found = examine()
    context = {
        "health": found,
        "database": connection.display_name,
        "redis": bool(settings.REDIS_URL),
        "storage": _storage(),
        "queues": [(QUEUE_NAMES[queue.name], queue) for queue in found.queues],
        "workers": [(each, [QUEUE_NAMES.get(name, name) for name in each.queues]) for each in found.workers],
        "troubled": _troubled(request),
    }
    return render(request, "pages/jobs/status.html", context)


def _storage() -> dict[str, object]:
    try:
        if not isinstance(default_storage, FileSystemStorage):
            default_storage.listdir("")
            return {"ok": True}
        folder = next(path for path in (settings.MEDIA_ROOT, *settings.MEDIA_ROOT.parents) if path.exists())
        free = shutil.disk_usage(folder).free
    except (OSError, StorageUnavailable) as error:
        return {"ok": False, "why": str(error)}
    return {"ok": free >= LITTLE_SPACE, "local": True, "free": free}


def _troubled(request: SignedInRequest) -> list[tuple[Job, object]]:
    """Jobs that are being tried again or were given up lately, each with the record that it is about, if any."""
    given_up = Q(state=Job.State.FAILED, finished_at__gte=timezone.now() - FAILURES_SHOWN_FOR)
    retrying = Q(state__in=[Job.State.QUEUED, Job.State.RUNNING], failure__isnull=False)
    jobs = list(Job.objects.filter(given_up | retrying).order_by("-pk")[:MOST_LISTED])
    visible = apps.get_model(settings.RECORD_MODEL).objects.visible_to(request.user)
    records = visible.in_bulk([job.arguments["record"] for job in jobs if "record" in job.arguments])
    return [(job, records.get(job.arguments.get("record"))) for job in jobs]
