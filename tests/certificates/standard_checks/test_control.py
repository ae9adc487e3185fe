"""Control limits and rules, against NumPy and the tabulated factors of Shewhart charts."""

from decimal import Decimal

import numpy as np
import pytest

from certificates.standard_checks import control


def groups(*rows):
    return [control.Group([Decimal(text) for text in str(row).split()]) for row in rows]


# The moving range is always 1.128, so the centre is 0 and σ is 1.
UNIT = control.limits_from(groups(*["0.564", "-0.564"] * 10))


def test_limits_come_from_the_moving_range_of_the_means_and_the_mean_s():
    chance = np.random.default_rng(1)
    table = (100 + chance.normal(0, 0.05, (20, 1)) + chance.normal(0, 0.01, (20, 4))).round(4)
    limits = control.limits_from(groups(*(" ".join(map(str, row)) for row in table)))
    means = table.mean(axis=1)
    assert float(limits.centre) == pytest.approx(means.mean(), abs=1e-10)
    assert float(limits.upper - limits.centre) == pytest.approx(2.660 * np.abs(np.diff(means)).mean(), rel=3e-4)
    assert float(limits.centre - limits.lower) == pytest.approx(2.660 * np.abs(np.diff(means)).mean(), rel=3e-4)
    assert float(limits.s_upper) == pytest.approx(2.266 * table.std(axis=1, ddof=1).mean(), rel=3e-4)


@pytest.mark.parametrize(("size", "B4"), [(2, 3.267), (3, 2.568), (5, 2.089), (10, 1.716), (25, 1.435)])
def test_the_factor_of_the_s_chart(size, B4):
    assert float(control.upper_factor(size)) == pytest.approx(B4, abs=5e-4)


@pytest.mark.parametrize(
    ("means", "expected"),
    [
        ("3", []),
        ("3.001", ["limit"]),
        ("-3.001", ["limit"]),
        ("0.5 " * 8, []),
        ("-0.5 " * 9, ["side"]),
        ("0.5 " * 4 + "0 " + "0.5 " * 4, []),
        ("-0.4 -0.2 0 0.2 0.4", []),
        ("-0.6 -0.4 -0.2 0 0.2 0.4", ["trend"]),
        ("0.6 0.4 0.2 0 -0.2 -0.4", ["trend"]),
        ("-0.6 -0.4 -0.2 -0.2 0.2 0.4", []),
        ("2.1 0 2.1", ["two_of_three"]),
        ("-2.1 0 2.1", []),
        ("2.1 0 0 2.1", []),
        ("2.1 2.1 0", []),
        ("-1.1 -1.1 0 -1.1 -1.1", ["four_of_five"]),
        ("1.1 1.1 0 0 1.1 1.1", []),
    ],
)
def test_each_rule_marks_the_check_that_completes_it(means, expected):
    assert control.signals(groups(*means.split()), UNIT)[-1] == expected


def test_a_display_that_never_moved_may_move_by_one_digit_but_not_by_two():
    limits = control.limits_from(groups(*["20.1 20.1"] * 20))
    later = ["20.2 20.2", "20.1 20.0", "20.3 20.3", "20.0 20.2"]
    assert [control.signals(groups(each), limits)[0] for each in later] == [[], [], ["limit"], ["spread"]]


def test_the_usual_reading_of_a_coarse_display_is_no_run():
    baseline = groups("20.2", *["20.1"] * 19)
    assert not any(control.signals(baseline, control.limits_from(baseline)))


def test_a_drift_during_the_baseline_does_not_widen_the_limits_to_fit():
    baseline = groups(*(f"{10 + 0.01 * index:.3f}" for index in range(20)))
    assert "limit" in control.signals(baseline, control.limits_from(baseline))[-1]
