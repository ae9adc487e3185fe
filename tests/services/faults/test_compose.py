"""What the Dockerfile and docker-compose.yml promise, as far as it can be shown without a Docker engine."""

import hashlib
import os
import re
import subprocess
import time

import psycopg

from lims.backups.management.commands import upgrade
from lims.core.pdf import requirements
from tests.services.faults.compose import SERVICES
from tests.services.installation import PATIENCE_SECONDS, ROOT


def test_its_commands_take_a_record_from_a_draft_to_a_certificate(lab):
    lab.switches.turn_on("real pages")
    record = lab.ask("prepare", "draft")
    lab.step(record, "evaluate", "technician")
    lab.wait_for(lambda: lab.read(record)["state"] == "evaluated")
    record = lab.step(record, "submit", "technician", version=lab.read(record)["version"]).json()
    lab.step(record, "check", "reviewer", snapshot=record["snapshot"])
    lab.approve(record)
    lab.assert_sound(record)

    certificate = lab.request(f"/api/v1/certificates/{lab.read(record)['certificate']}/", by="manager").json()
    pdf = lab.request(certificate["pdf_url"].removeprefix(lab.servers.url), by="manager").content
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    assert certificate["number"] in text
    assert hashlib.sha256(pdf).hexdigest() == certificate["pdf_sha256"]


def test_it_starts_without_a_complaint_and_prints_the_link_that_sets_it_up(lab):
    compose = lab.servers
    assert f"first manager at {compose.url}/" in compose["migrate"].output
    for name in ("migrate", "web", "montecarlo", "beat"):
        assert "Deprecat" not in compose[name].output
    assert "javascript" in lab.request("/static/django_htmx/django-htmx.js").headers["Content-Type"]
    lab.wait_for(lambda: list((compose.folder / "backups").glob("daily-*.zip")))
    assert not (compose.folder / "data" / "keys" / "secret-key").exists()


def test_health_counts_the_scaled_workers(lab):
    lab.wait_for(lambda: lab.health()["status"] == "ok")
    health = lab.health()
    assert (health["database"], health["broker"], health["sweeper"]) == ("ok", "ok", "ok")
    assert health["workers"] == {"default": 2, "montecarlo": 1, "upkeep": 1}


def test_a_worker_that_has_fallen_silent_fails_its_health_check(lab):
    def goes_stale():
        os.utime(lab.servers["montecarlo"].log.with_name("pulse"), (time.time() - 130,) * 2)
        return not lab.servers.healthy("montecarlo")

    lab.wait_for(goes_stale)


def test_monte_carlo_does_not_delay_a_certificate(lab):
    lab.switches.hold_at("trials")
    lab.ask("start_trials")
    assert lab.servers["montecarlo"].owns(lab.process_held_at("trials"))
    record = lab.approve_one()
    lab.wait_for(lambda: lab.read(record)["certificate"])
    assert lab.switches.held_at("trials")
    lab.switches.reset()
    lab.assert_sound(record)


def test_all_web_processes_share_one_limit_for_the_public_page(lab):
    def within_one_minute():
        minute, answers = time.time() // 60, [lab.request("/verify/unknown/").status_code for _ in range(31)]
        return time.time() // 60 == minute and answers

    assert lab.wait_for(within_one_minute)[-1] == 429


def test_nothing_keeps_a_service_from_being_scaled_and_only_the_web_server_is_published():
    assert not any("container_name" in service for service in SERVICES.values())
    published = {name: service["ports"] for name, service in SERVICES.items() if "ports" in service}
    assert published == {"web": ["127.0.0.1:${WEB_PORT:-8000}:8000"]}
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == ["migrate"]


def test_the_image_installs_what_the_system_check_asks_for_and_does_not_run_as_root():
    dockerfile = (ROOT / "Dockerfile").read_text()
    assert {row[1] for row in (*requirements.FONTS, *requirements.LIBRARIES)} <= set(dockerfile.split())
    assert re.findall(r"^USER (.*)", dockerfile, re.MULTILINE) == ["lims"]


def test_an_upgrade_waits_for_another_machines_and_then_changes_nothing(lab):
    migrate = lab.servers["migrate"]
    with psycopg.connect(lab.env["DATABASE_URL"], password=lab.env["PGPASSWORD"], autocommit=True) as other:
        applied = other.execute("SELECT * FROM django_migrations ORDER BY id").fetchall()
        other.execute("SELECT pg_advisory_lock(%s)", [upgrade.LOCK])
        migrate.start()
        lab.wait_for(lambda: other.execute("SELECT FROM pg_locks WHERE locktype = 'advisory' AND NOT granted").rowcount)
        other.execute("SELECT pg_advisory_unlock_all()")
        assert migrate.popen.wait(PATIENCE_SECONDS) == 0
        assert other.execute("SELECT * FROM django_migrations ORDER BY id").fetchall() == applied
