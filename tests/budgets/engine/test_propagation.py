import math

import numpy as np
import pytest
from GTC import type_a

from budgets.engine import BudgetError, evaluate, sweep
from budgets.engine.examples import load_example
from tests.budgets.engine.documents import budget, quantity, refused

# JCGM 100 H.2: resistance from simultaneous readings of voltage, current and phase.
H2 = {
    "V": ("V", [5.007, 4.994, 5.005, 4.990, 4.999]),
    "I": ("mA", [19.663, 19.639, 19.640, 19.685, 19.678]),
    "phi": ("rad", [1.0456, 1.0438, 1.0468, 1.0428, 1.0433]),
}


def correlated(model, r, dof=None, **more):
    inputs = [quantity(name, 1, {"kind": "standard", "u": u, "dof": dof}) for name, u in (("a", 3), ("b", 4))]
    return budget(model, *inputs, correlations=[{"between": ["a", "b"], "r": r}], **more)


@pytest.mark.parametrize(
    ("model", "r", "u_c"), [("a + b", 1, 7), ("a - b", 1, 1), ("a - b", -1, 7), ("4*a - 3*b", 1, 0)]
)
def test_sensitivities_keep_their_sign_in_correlation_terms(model, r, u_c):
    assert evaluate(correlated(model, r)).u_c == pytest.approx(u_c)


def test_series_read_together_count_as_one_term():
    inputs = [quantity(name, None, {"kind": "readings", "readings": x}, unit=unit) for name, (unit, x) in H2.items()]
    correlations = [{"between": list(H2), "r": "readings"}]
    result = evaluate(budget("V/I*cos(phi)", *inputs, unit="Ω", correlations=correlations, coverage={"p": 0.95}))
    assert (result.y, result.u_c) == pytest.approx((127.732, 0.071), abs=0.0005)
    assert [pair.r for pair in result.correlations] == pytest.approx([-0.36, 0.86, -0.65], abs=0.005)
    assert (result.nu_eff, result.reported.k) == (pytest.approx(4), "2.78")


def test_other_correlations_with_finite_degrees_of_freedom_leave_nu_eff_undefined():
    assert evaluate(correlated("a + b", 0.5, dof=5)).to_json()["nu_eff"] is None
    assert (
        "k instead, and use Monte Carlo" in refused(correlated("a + b", 0.5, dof=5, coverage={"p": 0.95}))["coverage.p"]
    )
    assert evaluate(correlated("a + b", 0, dof=5)).nu_eff == pytest.approx(5 * 625 / (81 + 256))


def test_the_line_of_a_3_2_has_its_printed_parameters():
    result = evaluate(load_example("jjf1059-a32-line-fit").budget)
    _, intercept, slope = result.inputs
    assert (round(intercept.value, 4), round(intercept.u, 4)) == (-0.1712, 0.0029)
    assert (round(slope.value, 5), round(slope.u, 5)) == (0.00218, 0.00067)
    assert (round(result.fits[0].r, 3), round(result.fits[0].s, 4), result.fits[0].dof) == (-0.930, 0.0035, 9)


def test_a_line_read_backwards_beside_another_component_agrees_with_gtc():
    x, y = [1, 2, 3, 4, 5, 6], [2.1, 3.9, 6.2, 7.8, 10.1, 12.2]
    fit = {"intercept": "a", "slope": "b", "x": x, "y": y, "x_unit": "mg/L", "y_unit": "mV"}
    reading = quantity("v", None, {"kind": "readings", "readings": [7.0, 7.2, 7.1]}, unit="mV")
    result = evaluate(budget("(v - a)/b", reading, fits=[fit], unit="mg/L"))
    a, b = type_a.line_fit(x, y).a_b
    expected = (type_a.estimate([7.0, 7.2, 7.1]) - a) / b
    assert (result.y, result.u_c, result.nu_eff) == pytest.approx((expected.x, expected.u, expected.df))


def test_larger_of_compares_contributions_not_uncertainties():
    result = evaluate(budget("10*a + b", quantity("a", 0, 1), quantity("b", 0, 5), larger_of=[["b", "a"]]))
    assert (result.u_c, [row.used for row in result.components]) == (10, [True, False])


@pytest.mark.parametrize(("u", "negligible"), [(0.48, True), (0.49, False)])
def test_a_component_is_negligible_if_dropping_it_changes_u_c_by_a_tenth_at_most(u, negligible):
    result = evaluate(budget("a + b", quantity("a", 0, 1), quantity("b", 0, u)))  # 1/√(1 + u²) = 0.9 at u = 0.484
    assert [row.negligible for row in result.components] == [False, negligible]


def test_a_component_that_cancels_another_or_acts_at_second_order_is_not_negligible():
    assert not any(row.negligible for row in evaluate(correlated("a - b", 1)).components)
    assert not evaluate(budget("a^2 + b", quantity("a", 0, 1), quantity("b", 0, 1), order=2)).components[0].negligible


@pytest.mark.parametrize(("u", "warns"), [(1e-6, False), (1e-9, True)])
def test_an_uncertainty_too_fine_for_double_precision_warns(u, warns):
    result = evaluate(budget("f - 1e7", quantity("f", "10000000.000000001", u)))
    assert any("15 digits" in warning for warning in result.warnings) is warns


def test_an_uncertain_input_outside_the_model_is_pointed_out():
    assert evaluate(budget("a", quantity("a", 0, 1), quantity("b", 0, 1))).warnings == [
        "b has an uncertainty but is not in the model."
    ]


@pytest.mark.parametrize("model", ["a^2", "a*b", "a^3 + b/10", "cos(a) + b/1000", "(a + 0.001)^2"])
def test_first_order_warns_where_it_hides_uncertainty(model):
    warnings = evaluate(budget(model, quantity("a", 0, 1), quantity("b", 0, 1))).warnings
    assert "Use order 2 or Monte Carlo" in warnings[0]


def test_second_order_is_exact_for_products_of_normal_inputs():
    square = evaluate(budget("a^2", quantity("a", 0, 3), order=2))
    assert (square.u_c, square.warnings) == (pytest.approx(9 * math.sqrt(2)), [])
    # var(ab) = μa²σb² + μb²σa² + 2rμaμbσaσb + (1 + r²)σa²σb²
    assert evaluate(correlated("a*b", 0.5, order=2)).u_c ** 2 == pytest.approx(16 + 9 + 12 + 1.25 * 144)
    assert "Use Monte Carlo" in evaluate(budget("a^3", quantity("a", 0, 1), order=2)).warnings[0]


UNARY = "sqrt exp ln log10 lg log2 sin cos tan asin acos atan sinh cosh tanh abs"
NUMPY = vars(np) | {"ln": np.log, "lg": np.log10, "max": np.maximum, "min": np.minimum}


@pytest.mark.parametrize(
    "model",
    [f"{name}(a*b + a/4)" for name in UNARY.split()]
    + ["a**b", "a**2.5/b", "2**(a*b)", "atan2(a*a, -b)", "max(a, b*b)*b", "min(a, b*b)*a", "a/(a - b*b)"],
)
def test_second_order_agrees_with_formula_25_from_a_fitted_polynomial(model):
    at, u, step = np.array([0.6, 0.5]), (0.01, 0.02), 0.01
    s, t = (axis.ravel() for axis in np.meshgrid(*[np.linspace(-1, 1, 11)] * 2))
    values = eval(model, {}, NUMPY | {"a": at[0] + step * s, "b": at[1] + step * t})
    terms = np.linalg.lstsq(np.polynomial.polynomial.polyvander2d(s, t, [7, 7]), values)[0].reshape(8, 8)

    def derivative(*by):
        i, j = by.count(0), by.count(1)
        return terms[i, j] * math.factorial(i) * math.factorial(j) / step ** len(by)

    higher = sum(
        (derivative(i, j) ** 2 / 2 + derivative(i) * derivative(i, j, j)) * (u[i] * u[j]) ** 2
        for i in (0, 1)
        for j in (0, 1)
    )
    result = evaluate(budget(model, quantity("a", 0.6, u[0]), quantity("b", 0.5, u[1]), order=2))
    assert [row.c for row in result.components] == pytest.approx([derivative(0), derivative(1)])
    assert result.u_c**2 - result.u_first_order**2 == pytest.approx(higher, rel=1e-4)


@pytest.mark.parametrize(
    ("name", "swept", "points"),
    [
        ("cnas-f-gauge-block", "L", [0.5, 10, 100]),
        ("jjf1059-a31-second-order", "ls", [1, 50, 100]),
        ("cnas-c-torque-300", "n0", [1, 30, 300]),
        ("cnas-h-thermocouple", "ex", [-1, 0, 36]),
    ],
)
def test_a_sweep_gives_what_each_point_gives_alone(name, swept, points):
    document = load_example(name).budget
    results = sweep(document, {swept: points})
    for index, point in enumerate(points):
        next(each for each in document["inputs"] if each["name"] == swept)["value"] = point
        alone = evaluate(document)
        for figure in ("y", "u_c", "nu_eff", "k", "U", *(["U_rel"] if alone.U_rel else [])):
            assert getattr(results, figure)[index] == pytest.approx(getattr(alone, figure), rel=1e-12)


def test_a_sweep_can_replace_uncertainties_and_chooses_the_larger_at_each_point():
    document = budget("a + b", quantity("a", 0, 1), quantity("b", 0, 2), larger_of=[["a", "b"]])
    results = sweep(document, {"b": 5}, {"a": [1, 3]})
    assert (results.y.tolist(), results.u_c.tolist()) == ([5, 5], [2, 3])
    assert results.used.tolist() == [[False, True], [True, False]]
    assert sweep(document, {"a": []}).U.size == 0


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ({"a": [1, 2, 3, 0, 5, 0]}, "model: At point 4: Division by zero"),
        ({"c": [1]}, "values.c: The name"),
        ({"a": [1, math.nan]}, "values.a: A list of finite numbers"),
        ({"a": [1, 2], "b": [1]}, "same number of points"),
    ],
)
def test_a_sweep_says_what_is_wrong(values, error):
    with pytest.raises(BudgetError, match=error):
        sweep(budget("b/a", quantity("a", 1, 0.1), quantity("b", 1)), values)
