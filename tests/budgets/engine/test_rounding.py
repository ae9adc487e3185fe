from decimal import Decimal

import pytest

from budgets.engine import evaluate, group_digits, statements
from budgets.engine.examples import load_example
from budgets.engine.rounding import plain, round_estimate, round_uncertainty
from tests.budgets.engine.documents import single


@pytest.mark.parametrize(
    ("U", "digits", "mode", "expected"),
    [
        (28.05, 2, "half_even", "28"),  # JJF 1059.1 5.3.8.2
        (28.05, 2, "up", "29"),
        (10.47, 2, "up", "11"),
        (0.03 + 1e-17, "auto", "up", "0.03"),
        (0.03 - 1e-17, "auto", "up", "0.03"),
        (0.1 + 0.2, 1, "up", "0.3"),
        (0.0300001, "auto", "up", "0.04"),
        (0.0298, "auto", "up", "0.030"),
        (0.1 - 1e-16, "auto", "up", "0.10"),
        (0.0996, 2, "up", "0.10"),
        (0.0996, 2, "half_even", "0.10"),
        (0.096, "auto", "up", "0.10"),
        (0.096, 1, "up", "0.1"),
        (0.0125 + 1e-15, 2, "half_even", "0.012"),
        (0.0135 - 1e-15, 2, "half_even", "0.014"),
        (0.012501, 2, "half_even", "0.013"),
        (341, "auto", "up", "400"),
        (1.23e-12, 2, "up", "0.0000000000013"),
        (0, "auto", "up", "0"),
    ],
)
def test_an_uncertainty_is_rounded_by_its_rule(U, digits, mode, expected):
    assert plain(round_uncertainty(U, digits, mode)) == expected


@pytest.mark.parametrize(
    ("y", "U", "expected"),
    [
        (10.05762, "0.027", "10.058"),
        (0.125, "0.03", "0.12"),
        (0.135, "0.03", "0.14"),
        (20.145 - 20.02, "0.03", "0.12"),
        (-0.135, "0.03", "-0.14"),
        (-0.004, "0.03", "0.00"),
        (20, "0.010", "20.000"),
        (12345, "4E+2", "12300"),
        (-12, "4E+2", "0"),
        (1e30, "0.1", "1" + "0" * 30 + ".0"),
        (0.1 + 0.2, "0", "0.3"),
    ],
)
def test_an_estimate_is_rounded_half_even_to_the_last_digit_of_its_uncertainty(y, U, expected):
    assert plain(round_estimate(y, Decimal(U))) == expected


@pytest.mark.parametrize("arguments", [(-1,), (float("nan"),), (1, 3), (1, 2, "down")])
def test_a_meaningless_rounding_is_refused(arguments):
    with pytest.raises(ValueError, match=r"must|cannot"):
        round_uncertainty(*arguments)


def test_relative_uncertainty_is_rounded_from_the_unrounded_ratio():
    reported = evaluate(single(0.155, value=10, relative_to="2")).reported
    assert (reported.U, reported.U_rel) == ("0.4", "0.16")


def spaced(forms):
    return {clause: text.replace("\xa0", " ").partition(";")[0] for clause, text in forms.items()}


def test_the_weight_of_clause_5_2_is_stated_in_every_form():
    forms = statements(evaluate(load_example("jjf1059-report-k2").budget), "mg")
    assert forms["5.2.1 a"].endswith("u_c = 0.35 mg")
    assert spaced(forms) == {
        "5.2.1 a": "ms = 100.021 47 g",
        "5.2.1 b": "ms = 100.021 47(35) g",
        "5.2.1 c": "ms = 100.021 47(0.000 35) g",
        "5.2.2.1 a": "ms = 100.021 47 g, U = 0.70 mg, k = 2",
        "5.2.2.1 b": "ms = (100.021 47 ± 0.000 70) g, k = 2",
        "5.2.2.1 c": "ms = 100.021 47(70) g, k = 2",
        "5.2.2.1 d": "ms = 100.021 47(0.000 70) g, k = 2",
        "5.3.1 a": "ms = 100.021 47(1 ± 7.0×10⁻⁶) g, k = 2",
        "5.3.1 b": "ms = 100.021 47 g, U_rel = 7.0×10⁻⁶, k = 2",
    }


def test_a_coverage_probability_is_stated_with_nu_eff_from_stored_json_too():
    forms = spaced(statements(evaluate(load_example("jjf1059-report-p95").budget).to_json(), "mg"))
    assert [forms[f"5.2.2.2 {letter}"] for letter in "abcd"] == [
        "ms = 100.021 47 g, U95 = 0.79 mg, ν_eff = 9",
        "ms = (100.021 47 ± 0.000 79) g, ν_eff = 9",
        "ms = 100.021 47(79) g, ν_eff = 9",
        "ms = 100.021 47(0.000 79) g, ν_eff = 9",
    ]
    assert forms["5.3.1 b"] == "ms = 100.021 47 g, U95rel = 7.9×10⁻⁶, ν_eff = 9"


def test_the_concise_form_counts_the_zeros_that_the_estimate_is_printed_with():
    assert spaced(statements(evaluate(single(170, value=12345))))["5.2.2.1 c"] == "y = 12 300(400), k = 2"


def test_the_product_form_is_relative_to_the_estimate_whatever_u_rel_is_relative_to():
    forms = spaced(statements(evaluate(single(0.1, value=10, relative_to="100"))))
    assert forms["5.3.1 a"] == "y = 10.00(1 ± 2.0×10⁻²), k = 2"
    assert forms["5.3.1 b"] == "y = 10.00, U_rel = 2.0×10⁻³, k = 2"
    assert "5.3.1 a" not in statements(evaluate(single(0.1, value=0)))


def test_digits_are_grouped_from_the_point():
    assert group_digits("-1234567.1234567").replace("\xa0", " ") == "−1 234 567.123 456 7"
