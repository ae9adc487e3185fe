"""Holding results to the accredited scope: no U is reported below the CMC, and points outside it are marked."""

from decimal import Decimal

from budgets.cmc.plain.points import base_of
from budgets.cmc.plain.segments import Scope, Site
from budgets.cmc.plain.spans import Amount, amount_in
from budgets.engine.rounding import plain, round_estimate, round_uncertainty
from certificates.procedures.bench import Instrument
from certificates.procedures.snapshot import Capability, Reported, Result
from lims.quantities.units import difference_factor

# Every result has this condition besides its own, so that a CMC can depend on the scale division.
RESOLUTION = "resolution"
_NOISE = 1e-9


def site_of(result: Result, instrument: Instrument) -> Site:
    conditions = result.setup | result.conditions
    if instrument.resolution:
        conditions.setdefault(RESOLUTION, f"{instrument.resolution} {instrument.unit}".strip())
    full_scale = _full_scale(result, instrument)
    nominal = Amount(Decimal(result.nominal), result.nominal_unit)
    return Site(nominal, result.unit, conditions, base_of(result.budget, full_scale), full_scale)


def _full_scale(result: Result, instrument: Instrument) -> float | None:
    """That of the range in use, where the point names one; otherwise the instrument's span."""
    size = None
    if "range" in result.conditions:
        size = amount_in(result.conditions["range"])
        ranges = [each for each in instrument.ranges if each.range_text == result.conditions["range"]]
        size = Amount(ranges[0].full_scale, ranges[0].unit) if ranges else size
    elif instrument.limits:
        size = Amount(instrument.limits[1] - instrument.limits[0], instrument.unit)
    scale = difference_factor(size.unit, result.unit) if size else None
    return float(abs(size.value) * scale) if size and scale else None


def held_to(scope: Scope, result: Result, instrument: Instrument) -> Result:
    """A point whose CMC cannot be put in its result's unit counts as outside: nothing is claimed for it."""
    site = site_of(result, instrument)
    segment = scope.segment_at(result.quantity, site)
    cmc = segment.at(site) if segment else None
    if segment is None or cmc is None:
        return result.model_copy(update={"capability": Capability()})
    # A CMC stands for about 95 %, so a U95 whose k is a little under 2 is not let below its figure either.
    least = 2 if result.p and result.p >= 0.95 else 0
    reported = _not_below(result, cmc * max(float(result.reported.k), least) / 2)
    evaluated = result.reported if reported != result.reported else None
    capability = Capability(cmc=cmc, stated=segment.statement, evaluated=evaluated)
    U = max(result.U, cmc * max(result.k, least) / 2)
    changes = {"capability": capability, "reported": reported, "U": U}
    if result.nu_eff and not result.p:
        # What the CMC adds is no estimate from few readings, so Welch–Satterthwaite gives it infinite ν.
        changes["nu_eff"] = result.nu_eff * (U / result.U) ** 4
    return result.model_copy(update=changes)


def _not_below(result: Result, floor: float) -> Reported:
    """The printed figures are compared, since rounding may have taken them to either side of the CMC."""
    reported, changes = result.reported, {}
    if float(reported.U) < floor * (1 - _NOISE):
        U = _rounded_up(floor)
        changes = {"U": plain(U), "y": plain(round_estimate(result.y, U))}
    if reported.U_rel is not None and result.budget["U_rel"]:
        share = floor * result.budget["U_rel"] / result.budget["U"]
        if float(reported.U_rel) < share * (1 - _NOISE):
            changes["U_rel"] = plain(_rounded_up(share))
    return reported.model_copy(update=changes)


def _rounded_up(U: float) -> Decimal:
    """To two digits, or to one where that is the same number: a CMC of 0.08 is not printed as 0.080."""
    short, long = round_uncertainty(U, "auto"), round_uncertainty(U, 2)
    return short if short == long else long
