"""A job's life: queued with its cause, claimed once, retried a few times, and explained when it fails."""

import threading
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.utils import timezone, translation

from lims.core.messages import Message
from lims.jobs import broker, runner, sweeper
from lims.jobs.api import Job, JobFailed, Queue, enqueue, job, retry_job, run_pending
from tests.services.installation import eventually

pytestmark = pytest.mark.django_db


def declare(*outcomes, **options):
    """Queue a job whose attempts raise these errors in turn, and then succeed."""
    remaining = list(outcomes)

    @job("test.work", **options)
    def work(job):
        if remaining:
            raise remaining.pop(0)

    return enqueue("test.work", subject="record:12")


def fresh(job):
    return Job.objects.get(pk=job.pk)


def test_a_job_gets_its_arguments_and_reports_its_progress():
    seen = []

    @job("test.work")
    def work(job):
        job.report(0.254)
        seen.append((job.subject, job.arguments, fresh(job).state, fresh(job).progress))

    queued = enqueue("test.work", subject="record:12", version=3, kind="any name")
    assert run_pending() == 1
    assert seen == [("record:12", {"version": 3, "kind": "any name"}, "running", 0.25)]
    assert (fresh(queued).state, fresh(queued).progress, fresh(queued).finished) == ("done", 1, True)
    assert Job.objects.latest_for("record:12") == queued


def test_workers_hear_of_a_job_on_commit_and_never_of_one_rolled_back(monkeypatch, django_capture_on_commit_callbacks):
    woken = []
    monkeypatch.setattr(broker, "wake_soon", woken.append)
    with django_capture_on_commit_callbacks(execute=True):
        kept = declare(queue=Queue.MONTE_CARLO)
        with transaction.atomic():
            enqueue("test.work", subject="record:13")
            transaction.set_rollback(True)
        assert woken == []
    assert woken == ["montecarlo"]
    assert list(Job.objects.all()) == [kept]


def test_enqueueing_does_not_wait_for_a_broker_that_hangs(settings, monkeypatch, django_capture_on_commit_callbacks):
    settings.BROKER_URL = "hanging"
    asked, answer, answered = threading.Event(), threading.Event(), threading.Event()
    monkeypatch.setattr(broker, "wake", lambda queue: (asked.set(), answer.wait(30), answered.set()))
    with django_capture_on_commit_callbacks(execute=True):
        declare()
    assert asked.wait(30)
    assert not answered.is_set()
    answer.set()


def test_mistakes_in_names_are_refused_at_once():
    declare()
    with pytest.raises(LookupError, match=r"test\.wrok"):
        enqueue("test.wrok", subject="record:12")
    with pytest.raises(ValueError, match="already declared"):
        job("test.work")(print)
    with pytest.raises(ValueError, match="nowhere"):
        job("test.other", queue="nowhere")(print)


def test_a_worker_takes_only_the_jobs_of_its_own_queue():
    declare(queue=Queue.MONTE_CARLO)
    assert not runner.run_next(Queue.DEFAULT)
    assert runner.run_next(Queue.MONTE_CARLO)


def test_an_error_is_tried_again_after_a_pause():
    queued = declare(OSError("disk full"))
    assert runner.run_next(Queue.DEFAULT)
    assert "disk full" in fresh(queued).error
    assert fresh(queued).due_at >= fresh(queued).started_at + timedelta(seconds=2)
    run_pending()
    assert (fresh(queued).state, fresh(queued).attempts, fresh(queued).error) == ("done", 2, "")


def test_a_job_that_always_fails_stops_says_why_and_can_be_retried():
    given_up = []
    queued = declare(*[ValueError("bad \0 byte")] * 4, on_failure=lambda job: given_up.append(job.error))
    assert not retry_job(queued)
    assert run_pending() == 4
    assert fresh(queued).state == "failed"
    assert given_up == ["The job met an unexpected error (ValueError: bad \\x00 byte)."]

    assert retry_job(queued)
    assert run_pending() == 1
    assert fresh(queued).state == "done"


def test_a_hopeless_job_fails_at_once_and_says_why_in_the_readers_language():
    queued = declare(JobFailed(Message("No installed font can print %(characters)s.", characters="U+2A701")))
    assert run_pending() == 1
    assert fresh(queued).error == "No installed font can print U+2A701."
    with translation.override("zh-hans"):
        assert fresh(queued).error == "已安装的字体均无法打印 U+2A701。"


def test_a_job_fails_even_if_its_failure_handler_does():
    queued = declare(JobFailed("100 % wrong"), on_failure=lambda job: 1 / 0)
    run_pending()
    assert (fresh(queued).state, fresh(queued).error) == ("failed", "100 % wrong")


def test_a_job_that_this_version_does_not_know_fails():
    stranger = Job.objects.create(kind="gone", subject="record:12")
    run_pending()
    assert fresh(stranger).error == "This version has no job called gone."


def test_a_silent_workers_job_goes_to_another_and_its_late_word_is_ignored():
    queued = declare(JobFailed("too late"))
    silent = runner.claim(Job.objects.due())
    sweeper.tick()
    assert fresh(queued).state == "running"

    Job.objects.update(lease_until=timezone.now() - timedelta(seconds=1))
    sweeper.tick()
    second = runner.claim(Job.objects.filter(state="queued"))
    runner.run(silent)
    assert (fresh(queued).state, fresh(queued).attempts) == ("running", 2)
    runner.run(second)
    assert fresh(queued).state == "done"


def test_a_job_that_kills_its_worker_is_given_up():
    queued = declare(attempts=2)
    while runner.claim(Job.objects.filter(state="queued")):
        sweeper.rescue(Job.objects.all())
    assert (fresh(queued).state, fresh(queued).attempts) == ("failed", 2)
    assert fresh(queued).error == "The worker stopped before the job was finished."


@pytest.mark.django_db(transaction=True)
def test_a_long_job_keeps_its_lease(settings):
    settings.JOB_LEASE_SECONDS = 0.2

    @job("test.long")
    def wait_for_renewal(job):
        first = fresh(job).lease_until
        eventually(lambda: fresh(job).lease_until > first)

    queued = enqueue("test.long", subject="budget:1")
    run_pending()
    assert (fresh(queued).state, fresh(queued).attempts) == ("done", 1)


@pytest.mark.django_db(transaction=True)
def test_of_workers_that_saw_the_same_job_one_gets_it(monkeypatch):
    declare()
    all_have_seen_it, claims = threading.Barrier(4), []
    monkeypatch.setattr(runner, "worker_name", lambda pid: f"worker {all_have_seen_it.wait(30)}")

    def work():
        claims.append(runner.claim(Job.objects.due()))
        connection.close()

    workers = [threading.Thread(target=work) for _ in range(4)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    assert sorted(claim is not None for claim in claims) == [False, False, False, True]
