"""No result is reported below the CMC in force, and points outside the scope are marked."""

from datetime import date
from decimal import Decimal

import pytest
from django.urls import reverse

from budgets.cmc.plain.segments import Scope, Segment
from budgets.engine import BudgetError
from certificates.issuing.printing.documents import document_html
from certificates.procedures import method_samples
from certificates.procedures.bench import Bench
from certificates.procedures.budget_documents import budget_document
from certificates.procedures.capability import held_to
from certificates.procedures.conformity import judged
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import Measurand, Measurement
from certificates.procedures.method import files
from certificates.procedures.sheet import Sheet
from certificates.records import submitting
from certificates.records.register_changes import changes_since
from lims.core.errors import Refused
from lims.core.messages import verbatim
from tests.certificates.issuing.reading import PARTICULARS, snapshot_of
from tests.certificates.procedures.jjf1366.benches import evaluated, mercury
from tests.fixtures.cmc import absolute, publish
from tests.fixtures.pages import text_of
from tests.fixtures.records import evaluate, submit


def held(slug, nominal, **segment):
    trial = method_samples.try_method(files.shipped()[slug], date(2026, 1, 1))
    result = next(each for each in trial.results if each.nominal == nominal)
    scope = Scope(number=1, segments={result.quantity: [Segment(**segment)]})
    return held_to(scope, result, trial.bench.instrument)


def test_with_no_scope_in_force_nothing_is_marked_and_nothing_is_claimed(manager, filled, technician):
    publish(manager, absolute("-20~60 ℃", "0.3"), since=date(2026, 3, 10))
    snapshot = submit(filled, technician).frozen
    assert {(each.reported.U, each.outside_scope) for each in snapshot.results} == {("0.08", False), ("0.20", False)}
    assert not snapshot.accredited


def test_the_reviewer_sees_what_was_raised_and_what_is_outside(visit, manager, filled, technician, reviewer):
    publish(manager, absolute("-20 ℃ ≤ x < 20 ℃", "0.3"), absolute("20~40 ℃", "0.05"), since=date(2026, 3, 9))
    record = submit(filled, technician)
    results = record.frozen.results
    assert {(each.nominal, each.reported.U, each.outside_scope) for each in results} == {
        *(("-20", "0.3", False), ("0", "0.3", False), ("20", "0.08", False), ("40", "0.08", False)),
        ("20", "0.20", False),
        ("60", "0.08", True),
    }
    raised = results[0]
    assert (raised.U, raised.capability.evaluated.U, record.frozen.accredited) == (0.3, "0.08", True)
    assert Decimal(raised.reported.y).as_tuple().exponent == -1
    assert float(raised.reported.y) == pytest.approx(raised.y, abs=0.05)
    page = text_of(visit(reviewer).get(record.get_absolute_url()))
    assert "the evaluated U of 0.08 ℃ is below the CMC, so 0.3 ℃ is reported" in page
    assert "at 60 ℃ is outside the accredited scope" in page
    budget = visit(reviewer).get(reverse("records:budget", args=[record.pk]), {"result": raised.key})
    assert "The budget below gives U = 0.08 ℃" in budget.text


def test_a_scope_that_lacks_the_procedure_leaves_the_certificate_unaccredited(manager, filled, technician):
    publish(manager, absolute("1~2 N·m", "1", "N·m"), procedure="torque-wrench", quantity="torque")
    snapshot = submit(filled, technician).frozen
    assert all(each.outside_scope for each in snapshot.results)
    assert not snapshot.accredited


def test_a_new_version_voids_an_evaluation(manager, filled, technician):
    evaluate(filled, technician)
    publish(manager, absolute("-20~60 ℃", "0.3"))
    with pytest.raises(Refused, match="Evaluate it again"):
        submitting.submit_record(by=technician, record=filled, version=filled.version)


def test_a_version_published_during_review_is_noticed(manager, submitted):
    assert changes_since(submitted) == ([], [])
    publish(manager, absolute("-20~60 ℃", "0.3"))
    assert changes_since(submitted).obstacles == ["The accredited scope for that date has changed."]


def test_u99_is_compared_at_k_2():
    """2·u_c = 0.121 μm and U99 = 0.16 μm. Annex F's CMC is 0.152 μm, which at k = 2.62 is 0.199 μm."""
    result = held("gauge-block", "100", range="0.5~100 mm", form="line", a="0.76e-6", U="0.076", unit="μm")
    assert (result.capability.evaluated.U, result.reported.U, result.reported.k) == ("0.16", "0.20", "2.62")


def test_a_relative_cmc_raises_the_relative_uncertainty_too():
    reported = held("torque-wrench", "1000", range="1~2000 N·m", form="relative", U="1.3").reported
    assert reported.U_rel == "0.013"


@pytest.mark.parametrize(("form", "U", "expected"), [("full_scale", "0.030", "0.018"), ("relative", "0.1", "0.020")])
def test_shares_are_of_the_span_or_of_the_point(form, U, expected):
    assert expected == held("pressure-gauge", "20", range="0~70 MPa", form=form, U=U).reported.U


def test_a_figure_that_is_already_printed_above_the_cmc_stays():
    """U = 0.0516 ℃ is printed as 0.06 ℃."""
    result = held("glass-thermometer", "0", range="-30~100 ℃", U="0.055", unit="℃")
    assert (result.reported.U, result.capability.evaluated) == ("0.06", None)


def test_a_study_is_never_dropped_for_want_of_its_component():
    measurand = Measurand(key="p", series_name=verbatim("s"), quantity="q", nominal="1", nominal_unit="V")
    template = {"model": "x", "inputs": [{"name": "x", "value": "1", "components": []}]}
    measurement = Measurement(measurand, "t", {}, replacing={"rep": {"kind": "deviation"}}, document=template)
    with pytest.raises(BudgetError, match="no component “rep”"):
        budget_document(measurement, Sheet(), Bench())


def test_a_u95_is_not_printed_below_the_figure_of_the_cmc():
    trial = method_samples.try_method(files.shipped()["glass-thermometer"], date(2026, 1, 1))
    first = trial.results[0]
    result = first.model_copy(
        update={"p": 0.95, "k": 1.96, "reported": first.reported.model_copy(update={"k": "1.96"})}
    )
    scope = Scope(number=1, segments={"temperature": [Segment(range="0~1 ℃", U="0.99", unit="℃")]})
    assert held_to(scope, result, trial.bench.instrument).reported.U == "0.99"


def scoped(case, *segments):
    sheet, bench = case
    return sheet, bench.model_copy(update={"scope": Scope(number=1, segments={"temperature": segments})})


def test_a_cmc_is_not_widened_by_the_few_readings_of_the_budget_that_it_replaces():
    """With ν = 3, t₉₅ = 3.18 would make U₉₅ 0.48 ℃. Raised to 0.3 ℃, ν is 3·(0.3/0.075)⁴ = 768."""
    case = mercury()
    result = evaluated(case).results[0].model_copy(update={"nu_eff": 3.0, "U": 0.075, "limits": Limits.within(0.9)})
    raised = held_to(scoped(case, absolute("-20~60 ℃", "0.3"))[1].scope, result, case[1].instrument)
    assert (raised.nu_eff, judged(raised, "jjf1094").conformity.U95) == (pytest.approx(768), "0.3")


def test_a_loggers_cmc_goes_by_the_resolution_that_was_read_and_by_the_set_up():
    fine = absolute("-20~60 ℃", "0.3", conditions="resolution = 0.01 ℃; setup = mercury")
    coarse = absolute("-20~60 ℃", "0.4", conditions="resolution = 0.1 ℃; setup = mercury")
    platinum = absolute("-20~60 ℃", "0.5", conditions="setup = sprt")
    results = evaluated(scoped(mercury({"runs.r1.resolution": "0.01"}), platinum, coarse, fine)).results
    assert {each.reported.U for each in results} == {"0.3"}


@pytest.mark.parametrize(("cmc", "said"), [("0.3", True), ("0.05", False)])
def test_the_certificate_says_so_if_a_u_is_the_cmc(cmc, said):
    snapshot = snapshot_of(scoped(mercury(), absolute("-20~60 ℃", cmc)))
    assert ("the CMC is given" in document_html("certificate", snapshot, PARTICULARS)) == said


def test_a_text_that_is_entered_once_per_record_is_a_condition():
    for sensor, outside in (("N", False), ("K", True)):
        segment = {"range": "300~1100 ℃", "conditions": f"type = {sensor}", "U": "1", "unit": "℃"}
        assert held("base-metal-thermocouple", "1000", **segment).outside_scope == outside
