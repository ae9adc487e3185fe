"""How the broker, the workers and the queues are doing."""

from dataclasses import dataclass

from django.db.models import Count, Min
from django.utils import timezone

from lims.jobs import broker, presence
from lims.jobs.models import Job, Presence
from lims.jobs.queues import Queue

# Beyond this, a record or a certificate has waited longer than a large batch explains. Other queues' jobs are long.
LATE_AFTER_SECONDS = 600


@dataclass(frozen=True)
class QueueHealth:
    name: str
    workers: int
    waiting: int
    running: int
    age_seconds: int

    @property
    def late(self) -> bool:
        return self.name == Queue.DEFAULT and self.age_seconds > LATE_AFTER_SECONDS


@dataclass(frozen=True)
class Health:
    broker: bool
    sweeper: bool
    workers: list[Presence]
    queues: list[QueueHealth]

    @property
    def ok(self) -> bool:
        return self.broker and self.sweeper and all(queue.workers and not queue.late for queue in self.queues)


def examine() -> Health:
    """Takes a second when the broker hangs. Raises the database's error when that is down."""
    alive = list(presence.present())
    workers = [each for each in alive if each.name != presence.SWEEPER]
    due = Job.objects.due().values_list("queue").annotate(Count("pk"), Min("due_at"))
    waiting = {name: (count, oldest) for name, count, oldest in due}
    running = dict(Job.objects.filter(state=Job.State.RUNNING).values_list("queue").annotate(Count("pk")))
    now, queues = timezone.now(), []
    for name in map(str, Queue):
        count, oldest = waiting.get(name, (0, now))
        serving = sum(name in worker.queues for worker in workers)
        queues.append(QueueHealth(name, serving, count, running.get(name, 0), round((now - oldest).total_seconds())))
    return Health(broker=broker.answers(), sweeper=len(alive) > len(workers), workers=workers, queues=queues)
