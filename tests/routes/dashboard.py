"""Who may reach the search, the figures, failed jobs and notices."""

from lims.core.messages import Message
from lims.jobs.api import Job
from lims.notices.telling import notify
from tests.routes.matrix import SIGNED_IN, STAFF, Route


def reviewers_notice(fixture):
    notify([fixture("reviewer")], key="test", message=Message("Notices"), path="/")
    return [fixture("reviewer").notices.get().pk]


def failed_job(fixture):
    return [Job.objects.create(kind="backups.daily", subject="schedule", state="failed").pk]


ROUTES = [
    Route("dashboard:search", STAFF, data={"q": "示例"}),
    Route("dashboard:figures", {"manager"}),
    Route("dashboard:figures-chart", {"manager"}),
    Route("dashboard:retry", {"manager"}, failed_job, method="post", status=302),
    Route("notices:notices", SIGNED_IN),
    Route("notices:notice", {"reviewer"}, reviewers_notice, status=302),
]
