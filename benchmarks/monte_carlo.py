"""The gauge block by 10⁶ Monte Carlo trials, from the same distributions, to u and the 99 % interval."""

import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial

import metrolopy
import numpy as np
import suncal

from benchmarks.gauge_block import DOCUMENT, SOURCES, VALUES, P, Source, length_from
from benchmarks.measuring import Options, Row, duration, fastest, insist, seconds_for, speed_ratio
from budgets import engine

TRIALS = 10**6
# In mm. About six times the scatter between two runs in an end of the interval.
AGREEMENT = 1.5e-6

Answer = tuple[float, float, float]


def run(options: Options) -> Iterator[Row]:
    packages = {"Zhunsheng": _zhunsheng, "metrolopy": _metrolopy, "suncal": _suncal}
    expected = _zhunsheng()
    for name, simulate in packages.items():
        insist(np.allclose(simulate(), expected, rtol=0, atol=AGREEMENT), f"{name} gives another u or interval.")
    times = fastest(2 if options.quick else 9, {name: partial(seconds_for, each) for name, each in packages.items()})
    ours, best = times.pop("Zhunsheng"), min(times.values())
    against = ", ".join(f"{name} {duration(seconds)}" for name, seconds in times.items())
    figures = duration(ours), against, speed_ratio(ours, best)
    yield Row("gauge block, 10⁶ Monte Carlo trials", *figures, "1.5 × faster than the faster", 1.5 * ours <= best)
    peaks = {name: _peak_megabytes(simulate) for name, simulate in packages.items()}
    ours = peaks.pop("Zhunsheng")
    against = ", ".join(f"{name} {peak:.0f} MB" for name, peak in peaks.items())
    share = f"{ours / min(peaks.values()):.2f} of the smaller"
    yield Row("the same, memory at peak", f"{ours:.0f} MB", against, share, "under 30 MB", ours < 30)


def _peak_megabytes(simulate: Callable[[], Answer]) -> float:
    tracemalloc.start()
    try:
        simulate()
        return tracemalloc.get_traced_memory()[1] / 2**20
    finally:
        tracemalloc.stop()


def _zhunsheng() -> Answer:
    found = engine.evaluate(DOCUMENT | {"monte_carlo": {"trials": TRIALS, "seed": 1, "p": P}}).monte_carlo
    assert found
    assert found.u
    return found.u, found.interval[0], found.interval[1]


def _metrolopy() -> Answer:
    def error(source: Source) -> metrolopy.Distribution:
        if source.distribution == "t":
            return metrolopy.TDist(0, source.u, source.dof)
        if source.distribution == "normal":
            return metrolopy.NormalDist(0, source.u)
        bounded = metrolopy.UniformDist if source.distribution == "uniform" else metrolopy.ArcSinDist
        return bounded(center=0, half_width=source.half_width)

    result = length_from([metrolopy.gummy(error(source)) for source in SOURCES])
    result.p, result.cimethod = P, "symmetric"
    result.sim(TRIALS)
    return result.usim, *result.cisim


def _suncal() -> Answer:
    model = suncal.Model(f"l = {DOCUMENT['model']}")
    for name, value in VALUES.items():
        model.var(name).measure(value)
    for source in SOURCES:
        if source.distribution == "t":
            model.var(source.input).typeb("t", scale=source.u, df=source.dof)
        elif source.distribution == "normal":
            model.var(source.input).typeb(std=source.u)
        else:
            model.var(source.input).typeb(source.distribution, a=source.half_width)
    result = model.monte_carlo(TRIALS)
    interval = result.expand(conf=P)
    return result.uncertainty["l"], interval.low, interval.high
