"""What each release stored still opens whole, says the same, and can be worked on.

Each backup is restored and visited once, on the database that the suite runs on, and all these tests share that.
"""

import re
import zipfile
from decimal import Decimal
from pathlib import Path

import pytest

from tests.services.installation import Installation

from . import kept
from .comparing import LINES, assert_kept

# These tests have databases of their own. The mark has CI run them on SQLite and on PostgreSQL.
pytestmark = pytest.mark.django_db

PROCEDURES = {
    *("jjf-1366", "jjf-ji-31", "pressure-gauge", "torque-wrench", "weighing-instrument", "brinell-tester"),
    *("gauge-block", "glass-thermometer", "base-metal-thermocouple", "pointer-meter", "digital-multimeter"),
    *("power-sensor", "signal-generator"),
}
ALL_WELL = "Checked {} records and {} certificates. Nothing was altered.\n"


class Restored:
    """A backup, and what a laboratory that was restored from it gave."""

    def __init__(self, release, backup, folder):
        self.release, self.backup = release, backup
        self.path = kept.backup_path(release, backup)
        self.released = kept.read(release, f"{backup}.json.gz")
        with Installation(folder) as laboratory:
            laboratory.lims("restore", self.path)
            self.files = laboratory.files()
            self.verdict = laboratory.lims("verify", check=False)
            self.steps = kept.visit(laboratory, release, backup)

    def step(self, name):
        found = self.steps[name]
        if "crash" in found:
            pytest.fail(found["crash"], pytrace=False)
        return found

    def assert_as_released(self, name):
        assert_kept(self.released[name], self.step(name), f"{self.release}/{self.backup}/{name}")

    def stored_rows(self):
        with zipfile.ZipFile(self.path) as archive:
            tables = [name for name in archive.namelist() if "tables/" in name]
            return {Path(name).stem: archive.read(name).count(b"\n") for name in tables}

    def record_of(self, serial, step):
        [record] = [each for each in self.step(step)["records"].values() if each["serial"] == serial]
        return record


@pytest.fixture(scope="module", params=kept.RELEASES)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def demo(release, tmp_path_factory):
    return Restored(release, "demo", tmp_path_factory.mktemp("demo"))


@pytest.fixture(scope="module")
def at_work(release, tmp_path_factory):
    return Restored(release, "at-work", tmp_path_factory.mktemp("at-work"))


@pytest.fixture(params=["demo", "at_work"])
def either(request, release):
    return request.getfixturevalue(request.param)


def test_the_first_release_has_its_backup():
    assert "0.1.0" in kept.RELEASES


def test_every_backup_is_tested_and_holds_no_private_key():
    backups = {kept.backup_path(release, backup) for release in kept.RELEASES for backup in kept.BACKUPS}
    assert set(kept.FOLDER.glob("*.zip")) == backups
    for backup in backups:
        with zipfile.ZipFile(backup) as archive:
            assert [name for name in archive.namelist() if name.startswith("keys/")] == []


def test_a_releases_backup_restores_migrates_and_verifies(either):
    stored = either.stored_rows()
    with zipfile.ZipFile(either.path) as archive:
        files = {name: archive.read(name) for name in archive.namelist() if name.startswith("files/")}

    assert files.items() <= either.files.items()
    assert either.verdict.stdout == ALL_WELL.format(stored["records_record"], stored["issuing_certificate"])
    assert either.verdict.returncode == 0
    assert [table for table, count in stored.items() if either.step("tables")[table] < count] == []
    assert {address: status for address, status in either.step("pages").items() if status != 200} == {}
    assert len(either.step("pages")) > stored["records_record"]
    certificates = either.step("opened")["registers"]["certificates"].values()
    assert {"jjf-1366", "jjf-ji-31", "pressure-gauge"} <= {each["procedure"] for each in certificates}


def test_it_answers_and_prints_what_the_release_did(either):
    either.assert_as_released("opened")


def test_a_token_still_opens_the_api_unless_it_was_revoked(at_work):
    assert at_work.step("tokens") == {"valid": 200, "revoked": 401}


def test_a_waiting_job_of_every_kind_runs(at_work):
    ended = at_work.step("jobs")["ended"].values()
    kinds = kept.read(at_work.release, "interface.json")["jobs"]["jobs"]

    assert [job for job in ended if job["state"] != "done"] == []
    assert {job["kind"] for job in ended} == set(kinds)
    assert at_work.step("jobs")["mailed"] == ["reviewer@example.com", "technician@example.com"]
    assert at_work.record_of("L-EVALUATING", "jobs")["state"] == "evaluated"
    assert at_work.record_of("L-ISSUING", "jobs")["state"] == "issued"
    assert at_work.record_of("L-FAILED", "jobs")["state"] == "issued"
    at_work.assert_as_released("jobs")


def test_a_waiting_file_is_read_by_the_remembered_mapping(at_work):
    record = at_work.record_of("00270002", "jobs")
    # Column A of the file is 0.2 ℃ above each point, and column B is 5 ℃ above.
    first_readings = [point["readings"]["c1"][0] for point in record["sheet"]["runs"][0]["points"]]
    assert first_readings == ["-19.8", "20.2", "60.2"]
    assert record["state"] == "submitted"


def test_the_records_under_review_are_issued(either):
    assert {record["state"] for record in either.step("reviewed")["records"].values()} == {"issued"}
    either.assert_as_released("reviewed")


def test_the_drafts_give_the_results_that_the_release_would_have(either):
    either.assert_as_released("drafts")


def test_a_complete_draft_of_each_procedure_is_submitted(at_work):
    records = at_work.step("drafts")["records"].values()
    assert {record["procedure"] for record in records if record["state"] == "submitted"} == PROCEDURES


def test_a_certificate_is_amended(demo):
    amended = demo.step("amended")
    assert [record["state"] for record in amended["records"].values()] == ["issued"]
    assert amended["original"]["status"] == "superseded"
    demo.assert_as_released("amended")


def nominals(node):
    """Every point of a sheet, of whichever procedure."""
    if isinstance(node, dict):
        return [node["nominal"]] if "nominal" in node else nominals(list(node.values()))
    if isinstance(node, list):
        return [nominal for child in node for nominal in nominals(child)]
    return []


def test_a_follow_up_of_each_procedure_has_the_points_of_the_previous_record(demo):
    started = demo.step("follow_ups")
    assert set(started) == PROCEDURES
    for procedure, each in started.items():
        points = nominals(each["previous"])
        assert points, procedure
        assert nominals(each["record"]["sheet"]) == points, procedure


def test_follow_ups_start_as_the_release_started_them(either):
    either.assert_as_released("follow_ups")


@pytest.mark.parametrize("serial", ["L-DRIFT", "C-DRIFT", "M260001"])
def test_drift_and_history_reach_from_an_old_certificate_to_a_new_one(at_work, serial):
    certificates = at_work.step("opened")["registers"]["certificates"].values()
    [old] = [each for each in certificates if each["serial"] == serial]
    new = at_work.record_of(serial, "recalibrated")["certificate"]

    advice = at_work.record_of(serial, "drafts")["advice"][LINES]
    assert any(old["number"] in sentence for sentence in advice), advice
    history = at_work.step("recalibrated")["histories"][str(old["instrument"])]
    assert history
    for name, point in history.items():
        assert {result["certificate"] for result in point["results"]} == {old["id"], new}, name


def test_new_certificates_of_old_instruments_are_what_the_release_would_have_issued(at_work):
    at_work.assert_as_released("recalibrated")


def test_a_changed_label_splits_neither_the_history_nor_the_drift_warning(demo):
    found = demo.step("relabelled")
    errors = {}
    for name, point in found["history"].items():
        assert len(point["results"]) == 2, name
        errors[point["nominal"]] = [Decimal(result["y"]) for result in point["results"]]

    assert set(errors) == {"20", "40", "60"}
    # The readings at 20 MPa were 20.01 twice and 20.02 four times, and are now all 20.20.
    assert errors["20"] == [Decimal("0.017"), Decimal("0.2")]
    assert sum(found["old"] in sentence for sentence in found["advice"]) == 1


def test_records_use_todays_shipped_templates_unless_the_laboratory_wrote_its_own(at_work):
    shipped, used = (dict(at_work.step("templates")[name]) for name in ("shipped", "used"))
    own = used.pop("jjf-1366-sprt")

    assert "heating" in [component["id"] for component in own["inputs"][1]["components"]]
    assert len(used) >= 6
    assert used == {slug: shipped[slug] for slug in used}


def test_all_verifies_after_the_days_work(either):
    stored = either.stored_rows()
    said = either.step("verified")["said"]
    counts = re.fullmatch(ALL_WELL.format(r"(\d+)", r"(\d+)"), said)

    assert counts, said
    assert int(counts[1]) > stored["records_record"]
    assert int(counts[2]) > stored["issuing_certificate"]
