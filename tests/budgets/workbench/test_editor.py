"""What the editor's script is told, and Monte Carlo in the worker."""

from datetime import date

import pytest
from django.urls import reverse

from budgets import engine
from budgets.engine import components, fits
from budgets.workbench import library, simulations, sources
from budgets.workbench.fields import FORM
from budgets.workbench.previews import preview
from lims.core.errors import Refused
from lims.jobs.api import Job, Queue, run_pending
from tests.fixtures.budgets import mass


def keys(*parts):
    return {field.key for part in parts for field in FORM[part]}


def test_every_key_of_a_component_and_of_a_fit_has_a_field():
    assert keys("component", "component_details") == {*components._COMMON}.union(*components.KINDS.values())
    assert keys("fit") == set(fits.KEYS)


def test_the_inputs_wanted_are_the_names_that_nothing_else_supplies():
    document = {"model": "a*w + pi*b0", "definitions": [{"name": "w", "model": "θ^2"}], "fits": [{"intercept": "b0"}]}
    assert preview(document)["wanted"] == ["a", "θ"]
    assert preview({"model": "a + (b"})["wanted"] is None


@pytest.mark.parametrize(
    ("document", "path"),
    [
        (mass("0.3 V"), "inputs[0].components[0].u"),
        (mass(monte_carlo={"trials": "5"}), "monte_carlo.trials"),
        (mass(meta={"uncertainty_unit": "V"}), "meta.uncertainty_unit"),
    ],
)
def test_a_fault_is_given_the_path_of_its_field(document, path):
    assert [error["path"] for error in preview(document)["errors"]] == [path]


def test_uncertainties_are_shown_in_the_unit_asked_for():
    html = preview(mass(meta={"uncertainty_unit": "mg"}))["html"]
    assert "m = 15.0 g, <i>U</i> = 1\N{NO-BREAK SPACE}000 mg" in html
    assert "<sub>c</sub> = 500 mg" in html


def test_a_small_component_is_marked_as_negligible():
    assert preview(mass("0.1"))["figures"] == {
        "a": "u = 0.1 g · ν = ∞ · 6 % · negligible",
        "b": "u = 0.4 g · ν = ∞ · 94 %",
    }


def test_what_people_type_stays_text():
    document = mass(measurand="<img src=x>")
    document["inputs"][0]["components"][0]["source"] = "<script>"
    answer = preview(document)
    assert "&lt;script&gt;" in answer["html"]
    assert not any(tag in answer["html"] + answer["formula"] for tag in ("<script", "<img"))


def test_every_worked_example_has_a_title_of_its_own_and_a_result():
    entries = library.entries()
    assert len({entry.title for entry in entries}) == len(entries) == 57
    assert all(preview(entry.document)["errors"] == [] for entry in entries)


def test_monte_carlo_runs_once_in_its_own_queue_and_survives_rewording(technician):
    document = mass(monte_carlo={"trials": 100_000})
    simulation = simulations.request_simulation(by=technician, document=document)
    assert simulations.request_simulation(by=technician, document=document | {"title": "other"}) == simulation
    assert Job.objects.get().queue == Queue.MONTE_CARLO
    assert "data-progress" in preview(document)["html"]
    run_pending()
    simulation.refresh_from_db()
    assert simulation.outcome["interval"] == pytest.approx([15 - 1.96 * 0.5, 15 + 1.96 * 0.5], abs=0.02)
    assert "histogram.svg" in preview(document)["html"]
    assert "Run Monte Carlo" in preview(mass("0.31", monte_carlo={"trials": 100_000}))["html"]


def test_a_failed_run_says_why(technician):
    document = mass("20", model="sqrt(a*b)", monte_carlo={"trials": 1000})
    simulations.request_simulation(by=technician, document=document)
    run_pending()
    assert "In a Monte Carlo trial" in preview(document)["html"]


def test_one_person_cannot_fill_the_queue(technician):
    for seed in range(simulations.MOST_WAITING):
        simulations.request_simulation(by=technician, document=mass(monte_carlo={"seed": seed}))
    with pytest.raises(Refused, match="waiting"):
        simulations.request_simulation(by=technician, document=mass(monte_carlo={"seed": 99}))


def test_a_standard_offers_its_certificate_only_while_that_is_valid(thermometer):
    certificate = thermometer.certificates.first()
    offer = sources.offers_of(thermometer, certificate.valid_from)[0]
    inputs = [{"name": "t", "value": 0, "unit": "mK", "components": [offer.component]}]
    (row,) = engine.evaluate({"model": "t", "unit": "mK", "inputs": inputs}).components
    assert row.u == pytest.approx(1000 * float(certificate.U) / float(certificate.k))
    assert thermometer.number in row.source
    assert "expanded" not in [each.component["kind"] for each in sources.offers_of(thermometer, date(1990, 1, 1))]


def test_another_app_adds_a_source(client, technician, thermometer, monkeypatch):
    monkeypatch.setattr(sources, "_sources", [])
    sources.add_component_source(lambda standard, day: [sources.Offer("drift", {"kind": "standard", "u": "1 mK"})])
    client.force_login(technician)
    assert ">drift<" in client.get(reverse("workbench:sources"), {"q": thermometer.number}).text
