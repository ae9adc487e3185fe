"""Holding results to the accredited scope: no U is reported below the CMC, and points outside it are marked."""

from collections.abc import Sequence
from decimal import Decimal

from budgets.cmc.plain.points import base_of
from budgets.cmc.plain.segments import Scope, Site
from budgets.cmc.plain.spans import Amount
from budgets.engine.rounding import plain, round_estimate, round_uncertainty
from certificates.procedures.bench import Instrument
from certificates.procedures.calculation import Working
from certificates.procedures.measurands import RANGE
from certificates.procedures.outcomes import Capability, Reported, Result
from certificates.procedures.result_statements import difference_unit
from lims.core.messages import Message
from lims.quantities.units import difference_factor

# Every result has this condition besides its own, so that a CMC can depend on the scale division.
RESOLUTION = "resolution"
_NOISE = 1e-9


def site_of(result: Result, instrument: Instrument) -> Site:
    """The result's point, as a scope is asked about it."""
    conditions = result.setup | result.conditions
    if instrument.resolution:
        conditions.setdefault(RESOLUTION, f"{instrument.resolution} {instrument.unit}".strip())
    full_scale = _full_scale(result, instrument)
    nominal = Amount(Decimal(result.nominal), result.nominal_unit)
    return Site(nominal, result.unit, conditions, base_of(result.budget, full_scale), full_scale)


def _full_scale(result: Result, instrument: Instrument) -> float | None:
    """In the result's unit: that of the range in use, where the point names one, and otherwise the instrument's."""
    size = result.full_scale
    if RANGE not in result.conditions and instrument.limits:
        size = Amount(instrument.full_scale, instrument.unit)
    if size is None:
        return None
    scale = difference_factor(size.unit, result.unit)
    if scale is None:
        return None
    return float(abs(size.value) * scale)


def held_to(scope: Scope, result: Result, instrument: Instrument) -> Result:
    """The result with its `capability`, and with its U raised to the CMC if it was below.

    A point whose CMC cannot be put in its result's unit counts as outside the scope: nothing is claimed for it.
    """
    site = site_of(result, instrument)
    segment = scope.segment_at(result.quantity, site)
    cmc = segment.at(site) if segment else None
    if segment is None or cmc is None:
        return result.model_copy(update={"capability": Capability()})

    U = max(result.U, _floor(cmc, result.k, result.p))
    reported = _not_below(result, _floor(cmc, float(result.reported.k), result.p))
    was_raised = reported != result.reported
    capability = Capability(cmc=cmc, stated=segment.statement, evaluated=result.reported if was_raised else None)
    nu_eff = result.nu_eff
    if nu_eff and not result.p:
        # What the CMC adds is no estimate from few readings, so Welch–Satterthwaite gives it infinite ν.
        nu_eff *= (U / result.U) ** 4
    return result.model_copy(update={"capability": capability, "reported": reported, "U": U, "nu_eff": nu_eff})


def _floor(cmc: float, k: float, p: float | None) -> float:
    """The least U at this coverage factor. A CMC is stated at k = 2."""
    if p and p >= 0.95:
        # A CMC stands for about 95 %, so a U95 whose k is a little under 2 is not let below its figure either.
        k = max(k, 2)
    return cmc * k / 2


def _not_below(result: Result, floor: float) -> Reported:
    """The printed figures are compared, since rounding may have taken them to either side of the CMC."""
    reported = result.reported
    changes = {}
    if float(reported.U) < floor * (1 - _NOISE):
        U = _rounded_up(floor)
        changes["U"] = plain(U)
        changes["y"] = plain(round_estimate(result.y, U))  # It ends at U's last digit.
    if reported.U_rel is not None and result.budget["U_rel"]:
        relative_floor = floor * result.budget["U_rel"] / result.budget["U"]
        if float(reported.U_rel) < relative_floor * (1 - _NOISE):
            changes["U_rel"] = plain(_rounded_up(relative_floor))
    return reported.model_copy(update=changes)


def _rounded_up(U: float) -> Decimal:
    """To two digits, or to one where that is the same number: a CMC of 0.08 is not printed as 0.080."""
    short, long = round_uncertainty(U, "auto"), round_uncertainty(U, 2)
    return short if short == long else long


def report_scope(working: Working, results: Sequence[Result]) -> None:
    """Warn of each result that `held_to` found outside the scope, or raised to the CMC."""
    if results and all(result.outside_scope for result in results):
        working.warn(Message("No point is inside the accredited scope. The certificate has no accreditation mark."))
        return
    for result in results:
        if result.outside_scope:
            working.warn(Message("%(where)s is outside the accredited scope.", where=result.place))
        elif result.capability and result.capability.evaluated:
            working.warn(_about_raising(result, result.capability.evaluated))


def _about_raising(result: Result, evaluated: Reported) -> Message:
    unit = difference_unit(result.unit)
    before = f"{evaluated.U} {unit}".strip()
    after = f"{result.reported.U} {unit}".strip()
    if before == after:  # Only U_rel was raised.
        before = f"{Decimal(evaluated.U_rel or 0).scaleb(2):f} %"
        after = f"{Decimal(result.reported.U_rel or 0).scaleb(2):f} %"
    return Message(
        "%(where)s: the evaluated U of %(evaluated)s is below the CMC, so %(reported)s is reported.",
        where=result.place,
        evaluated=before,
        reported=after,
    )
