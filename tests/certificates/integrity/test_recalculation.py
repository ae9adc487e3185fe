"""What `verify` notices when this version of the software makes something else of an issued record."""

import json
from datetime import date

import pytest

from certificates.integrity.recalculation import differences
from certificates.procedures import evaluation, method_samples, printed
from certificates.procedures.findings import BEYOND_LIMITS, Level
from certificates.procedures.jjf1366 import LoggerProcedure, errors
from certificates.procedures.jjfji31 import procedure as calibrators
from certificates.procedures.method import files
from certificates.procedures.snapshot import Snapshot
from lims.core.messages import verbatim
from tests.certificates.issuing.reading import snapshot_of
from tests.certificates.procedures.jjf1366.benches import mercury
from tests.certificates.procedures.test_snapshot_formats import read_snapshot, stored_snapshots


def with_further_finding(monkeypatch, code):
    def judge(self, working, results):
        working.find(Level.WARNING, verbatim("新的检查"), code=code)

    monkeypatch.setattr(LoggerProcedure, "judge", judge)


def test_an_unchanged_version_finds_no_difference():
    assert list(differences(snapshot_of(mercury({"mpe": "0.2", "humidity": "90"})))) == []


def test_a_changed_relative_uncertainty_is_noticed(monkeypatch):
    snapshot = method_samples.try_method(files.shipped()["torque-wrench"], date(2026, 1, 1))
    real = evaluation._result

    def newer(*arguments):
        result = real(*arguments)
        return result.model_copy(update={"reported": result.reported.model_copy(update={"U_rel": "0.5"})})

    monkeypatch.setattr(evaluation, "_result", newer)
    found = list(differences(snapshot))
    assert len(found) == len(snapshot.outcomes)
    assert f"= {snapshot.outcomes[0].reported.U_rel}" in found[0].params["then"]
    assert "= 0.5" in found[0].params["now"]


def test_changed_worked_figures_are_noticed_and_only_the_first_are_named(monkeypatch):
    snapshot = snapshot_of(mercury())
    monkeypatch.setattr(errors, "exact", lambda value, places: "7")
    *named, summary = differences(snapshot)
    assert named[0] == (
        "Worked figure runs.r1.points.p1.readings.c1.mean: version 1 reported −19.8, and this version reports 7."
    ).replace("−", "-")
    # A mean and an error for each of two channels at five points.
    assert (len(named), summary) == (10, "In all, 20 worked figures differ.")


def test_a_figure_that_the_issuing_version_did_not_work_out_is_no_difference():
    snapshot = snapshot_of(mercury())
    assert list(differences(snapshot.model_copy(update={"outputs": {}}))) == []


def test_a_calibrators_typical_uncertainty_is_compared_though_it_is_derived_in_print():
    snapshots = map(read_snapshot, stored_snapshots())
    snapshot: Snapshot = next(each for each in snapshots if each.procedure is calibrators)
    # The printed U stays, and only the unrounded one behind U_rel is other.
    outcomes = tuple(each.model_copy(update={"U": each.U * 2}) for each in snapshot.results)
    found = list(differences(snapshot.model_copy(update={"outcomes": outcomes})))
    assert found
    assert all(message.startswith("Worked figure typical.") for message in found)


def test_a_finding_that_has_come_or_gone_is_noticed(monkeypatch):
    without = snapshot_of(mercury())
    with monkeypatch.context() as patch:
        with_further_finding(patch, code="")
        having = snapshot_of(mercury())
        assert list(differences(without)) == ["Finding: version 1 reported —, and this version reports 新的检查."]
    assert list(differences(having)) == ["Finding: version 1 reported 新的检查, and this version reports —."]


@pytest.mark.parametrize(("made", "count"), [((BEYOND_LIMITS,), 0), ((BEYOND_LIMITS, "later"), 1)])
def test_a_finding_counts_only_if_the_issuing_version_made_its_check(monkeypatch, made, count):
    issued = snapshot_of(mercury()).model_copy(update={"later_checks": made})
    with_further_finding(monkeypatch, code="later")
    monkeypatch.setattr(printed, "LATER_CHECKS", (BEYOND_LIMITS, "later"))
    again = issued.evaluated_again().model_copy(update={"later_checks": (BEYOND_LIMITS, "later")})
    assert len(printed.differences(issued, again, printed.CALCULATED)) == count


def test_a_warning_that_the_release_gave_for_want_of_a_conversion_is_no_difference():
    """0.1.0 could not hold a point in ℃ to a bath's range in K, and said so."""
    stored = next(json.loads(each) for each in stored_snapshots() if '"procedure_slug":"glass-thermometer"' in each)
    [bath] = [each for each in stored["bench"]["standards"] if each["kind"] == "bath"]
    bath |= {"range_low": "200", "range_high": "600", "unit": "K"}
    warning = {
        "template": "The register has no range of %(name)s in %(unit)s. See that it covers the points.",
        "params": {"name": bath["name"], "unit": "℃"},
    }
    stored["findings"].append({"level": "warning", "message": warning, "paths": [], "code": ""})
    snapshot = read_snapshot(json.dumps(stored))
    assert len(snapshot.evaluated_again().findings) == len(snapshot.findings) - 1
    assert list(differences(snapshot)) == []
