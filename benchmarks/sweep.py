"""The gauge block's budget at 1,000 lengths, with ν_eff and k. Each package must give the same U at each."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import GTC
import numpy as np
import suncal
from scipy.special import stdtrit
from uncertainties import ufloat

from benchmarks.gauge_block import DOCUMENT, SOURCES, VALUES, P, length_from
from benchmarks.measuring import Options, Row, duration, fastest, insist, seconds_for, speed_ratio
from budgets import engine

LENGTHS = np.linspace(0.5, 100, 1000).tolist()
# suncal would take most of a minute, so it does one point in so many and its time is multiplied.
SUNCAL_STEP = 50


def run(options: Options) -> Iterator[Row]:
    packages: dict[str, tuple[Callable[[Sequence[float]], Sequence[float]], int]] = {
        "Zhunsheng": (_zhunsheng, 1),
        "GTC": (_gtc, 1),
        "uncertainties": (_uncertainties, 1),
        "suncal": (_suncal, SUNCAL_STEP),
    }
    expected = _gtc(LENGTHS)
    for name, (expand, step) in packages.items():
        insist(np.allclose(expand(LENGTHS[::step]), expected[::step], rtol=1e-6, atol=0), f"{name} gives another U.")
    timers = {name: partial(seconds_for, expand, LENGTHS[::step]) for name, (expand, step) in packages.items()}
    times = fastest(2 if options.quick else 7, timers)
    times["suncal"] *= SUNCAL_STEP
    ours = times.pop("Zhunsheng")
    against = ", ".join(f"{name} {duration(seconds)}" for name, seconds in times.items())
    figures = duration(ours), against, speed_ratio(ours, times["GTC"])
    yield Row("gauge block at 1,000 points", *figures, "30 × faster than GTC", 30 * ours <= times["GTC"])


def _k(nu_eff: float) -> float:
    return float(stdtrit(math.floor(nu_eff), (1 + P) / 2))


def _zhunsheng(lengths: Sequence[float]) -> list[float]:
    return engine.sweep(DOCUMENT, {"ls": lengths}).U.tolist()


def _gtc(lengths: Sequence[float]) -> list[float]:
    errors = [GTC.ureal(0, source.u, source.dof) for source in SOURCES]
    return [_k(result.df) * result.u for result in (length_from(errors, ls=ls) for ls in lengths)]


def _uncertainties(lengths: Sequence[float]) -> list[float]:
    """It knows no degrees of freedom, so Welch–Satterthwaite is added here."""
    errors, expanded = [ufloat(0, source.u) for source in SOURCES], []
    for ls in lengths:
        result = length_from(errors, ls=ls)
        parts, u = result.error_components(), result.std_dev
        spread = sum(parts.get(error, 0) ** 4 / source.dof for error, source in zip(errors, SOURCES, strict=True))
        expanded.append(_k(u**4 / spread) * u)
    return expanded


def _suncal(lengths: Sequence[float]) -> list[float]:
    model, expanded = suncal.Model(f"l = {DOCUMENT['model']}"), []
    for name, value in VALUES.items():
        model.var(name).measure(value)
    for source in SOURCES:
        model.var(source.input).typeb(std=source.u, df=source.dof)
    for ls in lengths:
        model.var("ls").measure(ls)
        result = model.calculate_gum()
        expanded.append(_k(result.degf["l"]) * result.uncertainty["l"])
    return expanded
