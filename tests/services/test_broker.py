"""A Redis that takes connections and never answers holds nothing up."""

import socket

from tests.services.installation import Installation


def test_a_hung_redis_is_given_up_on_and_the_job_stays_queued(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as hung:
        address = f"redis://127.0.0.1:{hung.getsockname()[1]}/0"
        with Installation(tmp_path, REDIS_URL=address, DATABASE_URL="") as laboratory:
            laboratory.lims("migrate", "jobs")
            printed = laboratory.shell(
                "from lims.jobs import broker\n"
                "from lims.jobs.api import Job, enqueue\n"
                "enqueue('backups.daily', subject='test')\n"
                "print(broker.wake('upkeep'), Job.objects.get().state)"
            )
    assert printed == "False queued"
