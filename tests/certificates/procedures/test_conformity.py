"""Every decision rule, on and beside each of its boundaries."""

from decimal import Decimal

import pytest

from certificates.issuing.printing.documents import document_html
from certificates.procedures.conformity import RULES, decide, judged
from certificates.procedures.limits import Limits
from certificates.procedures.outcomes import Reported
from lims.customers.models import ConformityRule
from tests.certificates.issuing.reading import PARTICULARS, ordering, snapshot_of
from tests.certificates.procedures.jjf1366.benches import evaluated, mercury

# With an MPEV of 0.30.
BOUNDARIES = [
    ("simple", "0.20", {"0.30": "pass", "0.31": "fail"}),
    ("jjf1094", "0.10", {"0.30": "pass", "0.31": "fail"}),
    ("jjf1094", "0.11", {"0.19": "pass", "0.20": "undetermined", "0.40": "undetermined", "0.41": "fail"}),
    ("jjf1094", "0.31", {"0.00": "undetermined"}),
    ("guard_band", "0.10", {"0.20": "pass", "0.21": "fail"}),
    ("guard_band_conditional", "0.10", {"0.20": "pass", "0.21": "conditional_pass", "0.30": "conditional_pass"}),
    ("guard_band_conditional", "0.10", {"0.31": "conditional_fail", "0.40": "conditional_fail", "0.41": "fail"}),
]


def result(y="0.20", U="0.10", k=2.0, **fields):
    figures = {"y": float(y), "U": float(U), "k": k, "p": None, "nu_eff": None, "conformity": None}
    figures["limits"] = Limits.within(0.3)
    reported = Reported(y=y, U=U, k=str(k))
    return evaluated(mercury()).results[0].model_copy(update=figures | {"reported": reported} | fields)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("rule", "U", "verdicts"), BOUNDARIES)
def test_boundaries(rule, U, verdicts, sign):
    limits = {"limits": Limits.within(Decimal("0.30")), "U": Decimal(U), "U95": Decimal(U)}
    assert {error: decide(rule, figure=sign * Decimal(error), **limits) for error in verdicts} == verdicts


def test_every_rule_that_an_order_can_name_is_known():
    assert set(RULES) == set(ConformityRule.values)


def test_float_noise_does_not_move_a_boundary():
    assert 0.3 - 0.1 < 0.2
    assert judged(result(), "guard_band").conformity.verdict == "pass"


@pytest.mark.parametrize(
    ("fields", "U95", "verdict"),
    [
        ({}, "0.10", "pass"),
        ({"nu_eff": 3.4}, "0.16", "undetermined"),  # t₉₅(3) = 3.18
        ({"nu_eff": 3.4, "p": 0.95, "k": 3.18}, "0.10", "pass"),
        ({"k": 3.0}, "0.067", "pass"),
    ],
)
def test_jjf_1094_takes_the_uncertainty_at_95_percent(fields, U95, verdict):
    conformity = judged(result(**fields), "jjf1094").conformity
    assert (conformity.U95, conformity.verdict) == (U95, verdict)


def test_the_ratio_and_probability_need_a_limit_but_no_rule():
    conformity = judged(result(), "").conformity
    assert (conformity.ratio, conformity.verdict) == (3, None)
    assert conformity.probability == pytest.approx(0.97725, abs=1e-5)  # Φ(2)
    assert judged(result(limits=None), "simple").conformity is None


def test_the_certificate_states_conformity_only_if_the_order_asks():
    case = mercury({"mpe": "0.2"})
    assert "符合性声明" not in document_html("certificate", snapshot_of(case), PARTICULARS)
    html = document_html("certificate", snapshot_of(ordering(case, conformity_rule="simple")), PARTICULARS)
    assert "简单接受" in html
    assert (html.count(">不符合 <"), html.count(">符合 <")) == (3, 7)


def test_the_reviewer_sees_every_points_ratio(submitted, reviewer, client):
    client.force_login(reviewer)
    assert "the lowest MPEV/U is 2.5" in client.get(submitted.get_absolute_url()).text  # 0.5/0.20
