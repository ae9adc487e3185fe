"""Drift across certificates, and the components made of it."""

import math
from datetime import date

import numpy as np
import pytest
from django.urls import reverse

from budgets import engine
from budgets.workbench.sources import offers_of
from certificates.standard_checks.drift import drifts_of
from certificates.standard_checks.models import CertifiedValues
from tests.fixtures.api import faults
from tests.fixtures.pages import errors_of, text_of
from tests.fixtures.standard_checks import saved


def earlier(standard, day, **figures):
    return standard.certificates.create(number=str(day), valid_from=day, valid_until=date(day.year, 12, 31), **figures)


def drift_components(standard, day):
    return [offer.component for offer in offers_of(standard, day) if offer.label.startswith("drift")]


@pytest.fixture
def aged(thermometer):
    """At 20 ℃ the corrections are 0.11, 0.05, 0.04 and 0.02."""
    thermometer.certificates.update(valid_until=date(2026, 12, 31))
    for year, correction in ((2023, "0.11"), (2024, "0.05"), (2025, "0.04")):
        earlier(thermometer, date(year, 1, 1), U="0.04", points=[{"nominal": "20.0", "correction": correction}])
    return thermometer


def test_a_point_is_followed_however_its_temperature_is_written(aged, api, visit, technician):
    points = api(technician).get(f"standard-upkeep/{aged.pk}/drift/").json()["points"]
    assert [len(point["readings"]) for point in points] == [1, 1, 4, 1, 1]
    assert (points[2]["largest_change"], points[2]["per_year"]) == ("0.06", "-0.028")
    drift = drifts_of(aged)[2]
    slope = np.polyfit(np.array([0, 365, 731, 1096]) / 365.25, [0.11, 0.05, 0.04, 0.02], 1)[0]
    assert float(drift.per_year) == pytest.approx(slope, rel=1e-9)
    # Only 0.06 is more than 0.04·√2.
    assert [reading.day.year for reading in drift.unexplained] == [2024]
    page = visit(technician).get(reverse("standard_checks:drift", args=[aged.pk]))
    assert page.context["chosen"] == 2
    assert text_of(page).count("Moved by more than U explains") == 1


def test_the_engine_takes_the_largest_change_as_rectangular_bounds(aged):
    [component] = drift_components(aged, date(2026, 6, 1))
    inputs = [{"name": "t", "value": "20000", "unit": "mK", "components": [component]}]
    assert engine.evaluate({"model": "t", "unit": "mK", "inputs": inputs}).u_c == pytest.approx(60 / math.sqrt(3))
    assert drift_components(aged, date(2023, 6, 1)) == []


def test_a_longer_validity_than_before_offers_the_trend_too(aged):
    aged.certificates.filter(valid_from__year=2026).update(valid_until=date(2028, 12, 31))
    # 0.02799 ℃ a year for 1096 days, rounded up.
    assert [each["half_width"] for each in drift_components(aged, date(2026, 6, 1))] == ["0.06 ℃", "0.084 ℃"]


def test_an_adjustment_is_no_drift(aged, manager):
    saved(CertifiedValues(certificate=aged.certificates.get(valid_from__year=2024), adjusted=True), manager)
    drift = drifts_of(aged)[2]
    assert drift.as_text() == {"largest_change": "0.02", "per_year": "-0.015"}
    assert drift.unexplained == []


def test_an_sprts_drift_is_a_temperature(sprt):
    row = {"nominal": "50", "W": "1.1978365", "dW_dt": "0.0039"}
    earlier(sprt, date(2025, 1, 1), U="0.0048", R_tp="25.48193", points=[row])
    changes = {drift.point: drift.largest_change for drift in drifts_of(sprt)}
    # The usual rule: 0.1 mΩ is 1 mK on a 25 Ω thermometer.
    assert float(changes["Triple point of water"]) == pytest.approx(0.0002 / 25.48193 / 0.0039885, abs=5e-6)
    assert float(changes["W(50 ℃)"]) == pytest.approx(0.0000039 / 0.0039)
    assert changes["W(25 ℃)"] is None


def test_coefficients_are_compared_at_the_fixed_points(sprt):
    sprt.certificates.update(points=[])
    earlier(sprt, date(2025, 1, 1), U="0.0048", R_tp="25.48213", a="-1.6e-4", b="-1.2e-5")
    zinc = drifts_of(sprt)[-1]
    # ITS-90 gives W_r = 2.56891730 and dW_r/dt = 0.003495 at the zinc point.
    assert zinc.point == "W(419.527 ℃)"
    assert float(zinc.largest_change) == pytest.approx(1e-5 * 1.5689173 / 0.003495, abs=1e-5)


def test_any_standards_values_can_be_entered_and_keep_their_unit(bridge, manager, visit, api):
    browser, old, new = visit(manager), earlier(bridge, date(2025, 1, 1)), bridge.certificates.first()
    browser.submit(
        reverse("standard_checks:values-edit", args=[old.pk]), rows="100 Ω\t100.0010\tΩ\n1 mΩ 0.0010 Ω\n1 MΩ 1e6 Ω"
    )
    url = reverse("standard_checks:values-edit", args=[new.pk])
    assert browser.form(url)["rows"].startswith("100 Ω |  | Ω")
    for text, why in (
        ("100 Ω |  | Ω", "Row 1 needs"),
        ("100 Ω | 100,1 | Ω", "is not a number"),
        ("100 Ω | 0.1 | kΩ", "gives this point in Ω"),
        ("100 Ω | 100 | Ω\n100Ω | 100 | Ω", "Row 2 repeats"),
    ):
        assert why in errors_of(browser.submit(url, rows=text))["rows"][0]
    caller, row = api(manager), {"point": "100Ω", "value": "100.001121", "unit": "Ω"}
    for rows in ([row | {"value": 100.1}], [row | {"point": "a\x07"}], {"a": 1}, [None]):
        assert list(faults(caller.post("standard-values/", {"certificate": new.pk, "rows": rows}))) == ["rows"]
    assert caller.post("standard-values/", {"certificate": new.pk, "rows": [row]}).status_code == 201
    assert [each["half_width"] for each in drift_components(bridge, date(2026, 6, 1))] == ["0.00013 Ω"]
