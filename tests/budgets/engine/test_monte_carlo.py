import json
import math
import tracemalloc

import numpy as np
import pytest
from scipy.special import chdtri

from budgets.engine import evaluate
from budgets.engine.examples import load_example
from budgets.engine.summaries import intervals
from tests.budgets.engine.documents import budget, quantity, refused, single

RUN = {"trials": 200_000, "seed": 7}


def bounds(distribution, **more):
    return {"kind": "bounds", "half_width": 1, "distribution": distribution, **more}


# Each component with its standard deviation and the half-width of its 95 % interval.
KNOWN = {
    "normal": ({"kind": "standard", "u": 1, "dof": 30}, 1, 1.959964),
    "bounded normal": (bounds("normal", k=2), 0.5, 0.979982),
    "rectangular": (bounds("rectangular"), 3**-0.5, 0.95),
    "resolution": ({"kind": "resolution", "step": 2}, 3**-0.5, 0.95),
    "triangular": (bounds("triangular"), 6**-0.5, 1 - 0.05**0.5),
    "arcsine": (bounds("arcsine"), 2**-0.5, math.sin(0.95 * math.pi / 2)),
    "two_point": (bounds("two_point"), 1, 1),
    "trapezoidal": (bounds("trapezoidal", beta=0.5), (1.25 / 6) ** 0.5, 1 - (0.05 * 0.75) ** 0.5),
    "t": ({"kind": "deviation", "s": 1, "dof": 9}, (9 / 7) ** 0.5, 2.262157),
    "certificate": ({"kind": "expanded", "U": 2, "k": 2, "dof": 12}, 1.2**0.5, 2.178813),
}


def simulated(document, **options):
    return evaluate({"monte_carlo": RUN} | document, **options).monte_carlo


def pair(model, first, second, r):
    inputs = quantity("a", 0, KNOWN[first][0]), quantity("b", 0, KNOWN[second][0])
    return budget(model, *inputs, correlations=[{"between": ["a", "b"], "r": r}], monte_carlo=RUN)


@pytest.mark.parametrize("name", KNOWN)
@pytest.mark.parametrize("correlated", [False, True])
def test_each_distribution_has_its_deviation_and_interval(name, correlated):
    component, u, half_width = KNOWN[name]
    run = simulated(pair("a + 0*b", name, "normal", 0.5) if correlated else single(component, value=0))
    assert (run.y, run.u) == (pytest.approx(0, abs=0.01 * u), pytest.approx(u, rel=0.007))
    assert run.interval == pytest.approx([-half_width, half_width], rel=0.015)


@pytest.mark.parametrize(
    ("first", "second", "r"),
    [
        *[(name, name, 0.5) for name in ("normal", "rectangular", "triangular", "arcsine", "two_point", "t")],
        ("rectangular", "normal", -0.9),
        ("trapezoidal", "arcsine", 0.7),
        ("two_point", "t", -0.6),
        ("two_point", "two_point", 0.99),
    ],
)
def test_correlated_components_reproduce_the_stated_r(first, second, r):
    mean_product = simulated(pair("a*b", first, second, r)).y
    assert mean_product / KNOWN[first][1] / KNOWN[second][1] == pytest.approx(r, abs=0.009)


@pytest.mark.parametrize(("model", "r"), [("a - b", 1), ("a + b", -1)])
@pytest.mark.parametrize("name", ["normal", "rectangular", "two_point", "t"])
def test_full_correlation_cancels(name, model, r):
    assert simulated(pair(model, name, name, r)).u < 1e-12


def test_a_correlation_that_the_distributions_cannot_have_is_pointed_out():
    # A normal and a rectangular variable have r ≤ √(3/π).
    assert "get r = 0.977" in evaluate(pair("a + b", "normal", "rectangular", 1)).warnings[-1]


def test_two_rectangles_add_up_to_a_triangle_that_first_order_does_not_match():
    run = simulated(budget("a + b", quantity("a", 0, bounds("rectangular")), quantity("b", 0, bounds("rectangular"))))
    assert run.interval == pytest.approx([-1.5528, 1.5528], abs=0.01)
    assert run.first_order_interval == pytest.approx([-1.6003, 1.6003], abs=0.0001)
    assert (run.tolerance, run.validates) == (0.005, False)


def test_a_square_has_the_two_intervals_of_chi_squared():
    run = simulated(budget("a^2", quantity("a", 0, 1)))
    assert (run.y, run.u) == pytest.approx((1, math.sqrt(2)), rel=0.015)
    assert run.interval == pytest.approx([chdtri(1, 0.975), chdtri(1, 0.025)], rel=0.015, abs=1e-4)
    assert run.shortest == pytest.approx([0, chdtri(1, 0.05)], rel=0.015, abs=1e-4)
    assert not run.validates


def test_the_parameters_of_a_line_are_drawn_from_one_t_distribution():
    run = simulated(load_example("jjf1059-a32-line-fit").budget)
    assert run.u == pytest.approx(0.0041386 * math.sqrt(9 / 7), rel=0.007)
    assert (run.interval[1] - run.interval[0]) / 2 == pytest.approx(2.262157 * 0.0041386, rel=0.01)


def test_a_component_that_is_set_aside_is_not_drawn():
    document = budget("a + b", quantity("a", 0, 1), quantity("b", 0, 0.9), larger_of=[["a", "b"]])
    assert simulated(document).u == pytest.approx(1, rel=0.007)


@pytest.mark.parametrize(("readings", "half_width"), [([9, 11], 12.7062), ([9, 10, 11], 4.30265 / 3**0.5)])
@pytest.mark.parametrize("trials", [400_000, "adaptive"])
def test_a_t_distribution_without_variance_gives_intervals_and_no_u(readings, half_width, trials):
    result = evaluate(single({"kind": "readings", "readings": readings}, monte_carlo={"trials": trials, "digits": 1}))
    run = result.monte_carlo
    assert (run.u, run.y) == (None, pytest.approx(10, abs=0.05))
    assert (run.interval[1] - run.interval[0]) / 2 == pytest.approx(half_width, rel=0.025)
    assert "no variance" in result.warnings[-1]


def test_an_adaptive_run_goes_on_until_it_can_validate_a_linear_normal_model():
    document = budget("a + b", quantity("a", 0, 1), quantity("b", 0, 1))
    coarse, fine = (simulated(document | {"monte_carlo": {"trials": "adaptive", "digits": n}}) for n in (1, 2))
    assert coarse.trials < fine.trials
    assert fine.interval == pytest.approx([-2.7718, 2.7718], abs=0.02)
    assert (fine.adaptive, fine.tolerance, fine.validates) == (True, 0.05, True)


def test_an_adaptive_run_that_does_not_settle_says_so(monkeypatch):
    monkeypatch.setattr("budgets.engine.limits.ADAPTIVE_TRIALS", 300_000)
    result = evaluate(single(9, monte_carlo={"trials": "adaptive", "digits": 3}))
    assert result.warnings == ["Monte Carlo had not settled after 300000 trials."]


@pytest.mark.parametrize("trials", [60_001, "adaptive"])
def test_the_seed_decides_the_result_and_the_threads_do_not(trials):
    document = load_example("cnas-h-thermocouple").budget | {"monte_carlo": {"trials": trials, "seed": 3, "digits": 1}}
    assert simulated(document, threads=1) == simulated(document, threads=3)
    assert simulated(document).y != simulated(document | {"monte_carlo": document["monte_carlo"] | {"seed": 4}}).y


def test_progress_is_reported_and_can_stop_the_run():
    document, reports = single(1, monte_carlo={"trials": 450_000}), []
    evaluate(document, progress=lambda done, total: reports.append((done, total)))
    assert reports == [(200_000, 450_000), (400_000, 450_000), (450_000, 450_000)]
    with pytest.raises(ZeroDivisionError):
        evaluate(document, progress=lambda done, total: 1 / 0)


def test_the_histogram_of_a_rectangle_is_flat_and_holds_every_trial():
    histogram = simulated(single(bounds("rectangular"))).histogram
    assert (histogram.edges[0], histogram.edges[-1]) == pytest.approx((9, 11), abs=0.001)
    assert (len(histogram.edges), sum(histogram.counts)) == (81, 200_000)
    assert histogram.counts == pytest.approx([2500] * 80, rel=0.1)


def test_a_budget_without_uncertainty_is_a_single_value():
    answer = json.loads(json.dumps(evaluate(single(0, monte_carlo=RUN)).to_json(), allow_nan=False))["monte_carlo"]
    assert (answer["y"], answer["u"], answer["interval"], answer["histogram"]["counts"]) == (10, 0, [10, 10], [200_000])


@pytest.mark.parametrize("order", ["shuffled", "sorted"])
def test_intervals_take_the_order_statistics_of_jcgm_101_7_7(order):
    values = np.arange(1.0, 10_001) ** 2
    if order == "shuffled":
        np.random.default_rng(1).shuffle(values)
    assert intervals(values, 0.95) == ([250**2, 9750**2], [1, 9501**2])


def test_a_trial_outside_the_models_domain_is_an_error_and_is_not_dropped():
    errors = refused(budget("sqrt(a)", quantity("a", 1, 0.5), monte_carlo=RUN))
    assert errors["model"].startswith("In a Monte Carlo trial: “sqrt” is not defined")


def test_a_million_trials_of_the_gauge_block_take_under_30_mb():
    document = load_example("jjf1059-a31-gauge-block").budget
    evaluate(document)
    tracemalloc.start()
    try:
        run = simulated(document | {"monte_carlo": {"trials": 10**6}}, threads=2)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 30e6
    # The second-order variance in nm², with the two t distributions' own excess.
    assert run.u * 1e6 == pytest.approx(math.sqrt(33.825**2 + 25**2 * 2 / 16 + 20 * 2 / 22), rel=0.003)
