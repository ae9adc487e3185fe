"""An instrument's results are matched across certificates, and a reviewer is told of those that moved."""

from decimal import Decimal

import pytest

from certificates.demo.methods import sample_record
from certificates.demo.workshop import Demo
from certificates.issuing.voiding import void_certificate
from certificates.methods.publishing import install_shipped
from certificates.procedures.jjf1366.sheet import DISPLAYS
from certificates.procedures.method.files import shipped
from certificates.procedures.outcomes import Figures, Outcome
from certificates.records import drafting, starting
from certificates.records.advice import advice_on
from certificates.tracking.drift import moves
from certificates.tracking.history import values_of
from lims.accounts.confirming import Confirmation
from lims.core.messages import Message
from tests.certificates.procedures.jjfji31.test_record import examples  # noqa: F401 (a fixture)
from tests.fixtures.pages import text_of
from tests.fixtures.records import submit, type_into

STORED = Message("Stored data")


def reading(text):
    """CH1 at −20 ℃, where the bath stood at −20.01 ℃. The case has −19.8, and so (0.21 ± 0.08) ℃."""
    return {f"runs.r1.points.p1.readings.c1.{index}": text for index in range(4)}


def result(y, U, phase="", nominal="20", **conditions):
    place = {"quantity": "error", "nominal": nominal, "nominal_unit": "℃", "unit": "℃", "conditions": conditions}
    return Outcome(key="k", series_name=STORED, phase=phase, y=y, reported=Figures(y=y, U=U, k="2"), **place)


@pytest.mark.parametrize(
    ("earlier", "later", "sizes"),
    [
        # √(0.03² + 0.04²) = 0.05
        ([result("0.10", "0.03")], [result("0.15", "0.04")], []),
        ([result("0.10", "0.03")], [result("0.16", "0.04")], ["0.06"]),
        ([result("0.10", "0.03")], [result("0.04", "0.04", nominal="20.0")], ["0.06"]),
        ([result("0.1", "0.1")], [result("0.9", "0.1", nominal="40")], []),
        ([result("0.1", "0.1", range="10 V")], [result("0.9", "0.1", range="100 V")], []),
        # From how it was left to how it was found.
        ([result("0.9", "0.1", "before"), result("0.1", "0.1", "after")], [result("0.1", "0.1")], []),
        ([result("0.9", "0.1", "before"), result("0.1", "0.1", "after")], [result("0.9", "0.1")], ["0.8"]),
        ([result("0.1", "0.1")], [result("0.1", "0.1", "after"), result("0.6", "0.1", "before")], ["0.5"]),
        ([result("0.9", "0.1")], [result("0.1", "0.1", "after")], []),
        # Up and down again.
        ([result("0.1", "0.1"), result("0.9", "0.1")], [result("0.1", "0.1"), result("0.5", "0.1")], ["0.4"]),
    ],
)
def test_a_move_is_more_than_the_two_uncertainties_explain(earlier, later, sizes):
    found = moves(values_of("p", earlier), values_of("p", later))
    assert [move.size for move in found] == [Decimal(size) for size in sizes]


def test_the_reviewer_is_told_of_a_move_from_a_certificate_in_force(
    certificate, again, visit, api, reviewer, signatory
):
    assert advice_on(again("2026-06-01", reading("-19.7"))) == []
    record = again("2026-06-01", reading("-19.6"))
    [message] = api(reviewer).get(f"records/{record.pk}/").json()["advice"]
    assert f"−20 ℃ has moved from 0.21 ℃ to 0.41 ℃ since certificate {certificate.number} of 2026-03-09" in message
    assert "explain 0.113 ℃" in message
    assert "has moved from 0.21 ℃ to 0.41 ℃" in text_of(visit(reviewer).get(record.get_absolute_url()))
    void_certificate(by=signatory, certificate=certificate, reason="失准", confirmation=Confirmation(signatory.pk))
    assert advice_on(record) == []


def test_the_history_has_the_amendment_and_nothing_withdrawn_or_unissued(
    certificate, again, certify, instrument, technician, signatory, customer_user, api, visit
):
    def at_minus_twenty():
        point = api(customer_user).get(f"instruments/{instrument.pk}/results/").json()[0]
        assert (point["nominal"], point["unit"]) == ("-20", "℃")
        return [(each["calibrated_on"], each["y"], each["U"], each["mpe"]) for each in point["results"]]

    second = again("2026-06-01", reading("-19.7"))
    assert at_minus_twenty() == [("2026-03-09", "0.21", "0.08", 0.5)]
    second = certify(second)
    amendment = starting.start_amendment(by=signatory, original=certificate.record, reason="抄错")
    amendment = submit(type_into(amendment, technician, reading("-19.9"), "抄错"), technician)
    assert advice_on(amendment) == []
    certify(amendment)
    assert at_minus_twenty() == [("2026-03-09", "0.11", "0.08", 0.5), ("2026-06-01", "0.31", "0.08", 0.5)]
    for user, url in (
        (technician, instrument.get_absolute_url()),
        (customer_user, f"/portal/instruments/{instrument.pk}/"),
    ):
        assert "−20 ℃ (0.31 ± 0.08) ℃ (0.11 ± 0.08) ℃ ±0.5 ℃" in text_of(visit(user).get(url))
    void_certificate(by=signatory, certificate=second, reason="失准", confirmation=Confirmation(signatory.pk))
    assert at_minus_twenty() == [("2026-03-09", "0.11", "0.08", 0.5)]


def test_a_reworded_label_splits_neither_the_history_nor_the_warning(
    certificate, again, certify, instrument, manager, api, monkeypatch
):
    monkeypatch.setitem(DISPLAYS, "stored", Message("Remote display (logged data)"))
    record = again("2026-06-01", reading("-19.6"))
    [message] = advice_on(record)
    assert "CH1, Remote display (logged data) at −20 ℃ has moved from 0.21 ℃ to 0.41 ℃" in message
    certify(record)
    points = api(manager).get(f"instruments/{instrument.pk}/results/").json()
    assert [len(point["results"]) for point in points] == [2] * 10
    assert points[0]["series"] == "CH1, Remote display (logged data)"


def repeated(record, technician):
    """A new draft with the same sheet."""
    draft = starting.start_record(by=technician, instrument=record.instrument)
    return drafting.replace_sheet(by=technician, record=draft, data=record.data, version=draft.version)


def test_a_calibrators_points_are_followed(examples, certify, technician, visit):  # noqa: F811
    first = certify(submit(examples, technician)).record
    volts = next(block for block in first.sheet.blocks() if block.function == "dc_voltage")
    second = type_into(repeated(first, technician), technician, {f"{volts.path}.points.p1.shown": "5.00046"})
    [message] = advice_on(submit(second, technician))
    assert (Decimal(message.params["left"][:-2]), Decimal(message.params["found"][:-2])) == (
        Decimal("0.00036"),
        Decimal("0.00046"),
    )
    assert b"<svg" in visit(technician).get(f"/instruments/{first.instrument_id}/results.svg?narrow").content


def test_a_methods_points_are_followed(certify, technician, reviewer, signatory, manager, customer, api):
    install_shipped(by=manager, slugs=["pressure-gauge"])
    demo = Demo(technician, reviewer, signatory, manager, customer, customer)
    first = certify(submit(sample_record(demo, shipped()["pressure-gauge"], 1), technician)).record
    second = submit(repeated(first, technician), technician)
    assert advice_on(second) == []
    certify(second)
    points = api(manager).get(f"instruments/{first.instrument_id}/results/").json()
    assert [(point["nominal"], [each["U"] for each in point["results"]]) for point in points] == [
        (each.nominal, [each.reported.U] * 2) for each in first.frozen.results
    ]
