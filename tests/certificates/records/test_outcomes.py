"""An outcome without a budget, with a limit on one side, on its way from the sheet to the history."""

from decimal import Decimal

import pytest
from django.urls import reverse
from lxml import etree

from certificates.integrity.verifying import verify
from certificates.issuing.dcc import NAMESPACES
from certificates.issuing.printing.documents import document_pdf
from certificates.procedures.findings import BEYOND_LIMITS
from certificates.procedures.jjf1366 import LoggerProcedure
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import Meaning, Measurand
from certificates.records import starting
from lims.core.messages import verbatim
from lims.customers.models import Order
from tests.certificates.issuing.reading import stored, words
from tests.fixtures.pages import text_of
from tests.fixtures.records import submit, type_into

# The case has −19.8 ℃ on the first channel at its first point.
SECOND_CHANNEL = {f"runs.r1.points.p1.readings.c2.{index}": "-20.1" for index in range(4)}


@pytest.fixture
def with_spread(monkeypatch):
    """The loggers' procedure also states how far its channels lie apart at the first point, which is at most 0.2 ℃."""
    read = LoggerProcedure.read

    def read_with_spread(self, working, sheet, bench):
        read(self, working, sheet, bench)
        means = [working.outputs.get(f"runs.r1.points.p1.readings.{channel}.mean") for channel in ("c1", "c2")]
        if all(means):
            measurand = Measurand(
                key="spread",
                series_name=verbatim("通道一致性"),
                quantity="spread",
                nominal="-20",
                nominal_unit="℃",
                meaning=Meaning.OTHER,
                name=verbatim("通道差"),
                limits=Limits(upper="0.2"),
            )
            working.state(measurand, f"{abs(Decimal(means[0]) - Decimal(means[1])):f}", "℃")

    monkeypatch.setattr(LoggerProcedure, "read", read_with_spread)


@pytest.fixture
def failing(with_spread, filled, technician):
    Order.objects.update(conformity_rule="guard_band")
    return submit(type_into(filled, technician, SECOND_CHANNEL), technician)


def test_the_reviewer_sees_it_and_the_verdict_that_it_decides(failing, reviewer, visit, api):
    page = text_of(visit(reviewer).get(failing.get_absolute_url()))
    assert "Verdict on the record Does not conform" in page
    assert "通道一致性" in page
    assert "−20 ℃ 0.3 ℃ — — ≤ 0.2 ℃" in page
    assert "Does not conform" in text_of(visit(reviewer).get(reverse("records:batch-review")))

    answer = api(reviewer).get(f"records/{failing.pk}/").json()
    assert (len(answer["results"]), len(answer["outcomes"]), answer["verdict"]) == (10, 11, "fail")
    assert {each["verdict"] for each in answer["results"]} == {"pass"}
    spread = answer["outcomes"][-1]
    assert (spread["reported"]["y"], spread["reported"]["U"]) == ("0.3", None)
    assert (spread["limits"], spread["beyond_limits"]) == ({"lower": None, "upper": "0.2"}, True)
    assert len(api(reviewer).get(f"records/{failing.pk}/budgets/").json()) == 10


def test_it_is_printed_followed_over_the_years_and_verified(failing, certify, instrument, customer_user, visit, api):
    certificate = certify(failing)
    text = words(document_pdf("certificate", failing.frozen, certificate.particulars))
    assert "−20℃0.3—≤0.2不符合" in text
    assert "judgedbysimpleacceptance" in text

    dcc = etree.fromstring(stored(certificate.dcc))
    [quantity] = dcc.xpath("//dcc:quantity[dcc:name/dcc:content='通道差']", namespaces=NAMESPACES)
    paths = ["si:real/si:value", ".//si:expandedMU", ".//dcc:conformity"]
    paths.append(".//*[@refType='basic_toleranceLimitUpper']//si:value")
    found = [[each.text for each in quantity.xpath(path, namespaces=NAMESPACES)] for path in paths]
    assert (quantity.get("refType"), found) == (None, [["0.3"], [], ["fail"], ["0.2"]])

    page = visit(customer_user).get(f"/portal/instruments/{instrument.pk}/")
    code = page.context["choices"][-1][0]
    assert "−20 ℃ 0.3 ℃ ≤ 0.2 ℃" in text_of(visit(customer_user).get(f"{page.request['PATH_INFO']}?series={code}"))
    assert b"<svg" in visit(customer_user).get(f"/instruments/{instrument.pk}/results.svg?series={code}").content
    assert len(api(customer_user).get(f"instruments/{instrument.pk}/results/").json()) == 10

    outcome = verify()
    assert (outcome.faults, outcome.differences) == ([], [])


def test_an_amendment_names_it(failing, certify, signatory, technician):
    amendment = starting.start_amendment(by=signatory, original=certify(failing).record, reason="抄错")
    amendment = submit(type_into(amendment, technician, dict.fromkeys(SECOND_CHANNEL, "-19.9"), "抄错"), technician)
    assert amendment.frozen.verdict == "pass"
    assert "Result: 通道一致性 at −20 ℃" in certify(amendment).particulars.changed


def test_a_record_with_no_budget_at_all_can_be_submitted(with_spread, filled, technician, monkeypatch):
    monkeypatch.setattr("certificates.procedures.evaluation._evaluate_budgets", lambda *arguments: [])
    snapshot = submit(filled, technician).frozen
    assert (snapshot.results, [each.key for each in snapshot.outcomes]) == ((), ["spread"])


def test_the_technician_is_told_that_a_mark_is_provisional(filled, technician, visit, api):
    record = type_into(filled, technician, dict.fromkeys(SECOND_CHANNEL, "-19.0"))
    [finding] = api(technician).get(f"records/{record.pk}/").json()["findings"]
    assert finding["provisional"]
    assert "Provisional" in visit(technician).get(record.get_absolute_url()).text
    [finding] = [each for each in submit(record, technician).frozen.findings if each.code == BEYOND_LIMITS]
    assert not finding.provisional


def test_the_verdict_says_how_many_results_it_does_not_cover(filled, technician, reviewer, visit):
    """A share of the reading sets no limit at 0 ℃, where there are two channels."""
    record = submit(type_into(filled, technician, {"mpe": "5%RD"}), technician)
    assert "Conforms Not judged, for want of limits: 2" in text_of(visit(reviewer).get(record.get_absolute_url()))
