"""The health check, for load balancers and monitors."""

import logging

from django.db import Error
from django.db.models import Min
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from lims.core.access import public
from lims.jobs.models import Job
from lims.jobs.queues import Queue

logger = logging.getLogger(__name__)


@public
@never_cache
@require_safe
def health(request: HttpRequest) -> JsonResponse:
    """200 while people can work. Jobs that wait do not stop them, so the queues' ages are only reported."""
    try:
        oldest = dict(Job.objects.due().values_list("queue").annotate(Min("due_at")))
    except Error as error:
        logger.error("The database cannot be reached: %s", error)
        return JsonResponse({"status": "down", "database": "down"}, status=503)
    now = timezone.now()
    ages = {queue.value: round((now - oldest.get(queue, now)).total_seconds()) for queue in Queue}
    return JsonResponse({"status": "ok", "database": "ok", "queue_age_seconds": ages})
