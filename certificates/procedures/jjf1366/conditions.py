"""The conditions of JJF 1366 clauses 1, 6 and 7. Breaking one is a departure, which needs a written reason."""

from decimal import Decimal

from certificates.procedures.bench import Bench
from certificates.procedures.calculation import Working
from certificates.procedures.jjf1366.clock import clock_ahead, day_of, parse_time
from certificates.procedures.jjf1366.sheet import CHECKS, LoggerSheet, Run
from lims.core import numbers
from lims.core.messages import Message
from lims.quantities.functions import TEMPERATURE
from lims.quantities.limits import Limit, parse_limit

DEPARTURES = {
    "ambient": Message("Ambient conditions"),
    "points": Message("Choice of points"),
    "scope": Message("Range of the specification"),
    "offset": Message("Distance from the point"),
    "settling": Message("Settling time"),
    "interval": Message("Record or send interval"),
    "bath": Message("Bath or chamber"),
    "sprt": Message("Use of the SPRT"),
    "triple_point": Message("Triple-point resistance"),
}

SENSOR_RANGES = {"built_in": (-50, 150), "external": (-80, 500)}
CHAMBER_RANGE = (-50, 150)
# Minutes to settle, uniformity in ℃, fluctuation in ℃ over 10 min (for a chamber, either way).
BATHS = {"bath": (20, Decimal("0.01"), Decimal("0.02")), "chamber": (40, Decimal("0.05"), Decimal("0.02"))}


def check_setup(working: Working, sheet: LoggerSheet, bench: Bench) -> Limit | None:
    """Check all but the readings, and return the logger's MPE if the sheet states one."""
    for path in ("sensor", "reference", "installation", "repeatability"):
        if path in working.cells:
            working.choice(path)
    if sheet.repeatability == "study" and not any(study.quantity == TEMPERATURE for study in bench.studies):
        working.reject("repeatability", Message("This model has no stored study."))
    working.number("supply_voltage", required=False, positive=True)
    if sheet.adjusted:
        working.text("adjustment")
    limit = parse_limit(sheet.mpe, "℃")
    if working.text("mpe", required=bool(bench.order.conformity_rule)) and limit is None:
        working.reject("mpe", Message("Write it as ±0.5, or as ±(0.15 + 0.2%RD)."))
    if limit and limit.of_range and not bench.instrument.limits:
        working.reject("mpe", Message("A share of full scale needs the model's range in the register."))
        limit = None
    _check_ambient(working)
    if not sheet.sensorless:
        _check_bath(working, sheet, bench)
    _check_timing(working, sheet)
    _check_layout(working, sheet)
    for run in sheet.runs:
        _check_points(working, sheet, bench, run)
    if sheet.uses_sprt:
        _check_sprt(working, sheet, bench, limit)
    for key, title in CHECKS.items():
        if working.choice(f"checks.{key}.verdict", part=Message("Checks before calibration")) == "abnormal":
            remark = working.text(f"checks.{key}.remark")
            working.warn(Message("%(check)s is abnormal. %(remark)s", check=title, remark=remark))
    return limit


def _check_ambient(working: Working) -> None:
    temperature, humidity = working.number("temperature"), working.number("humidity")
    if temperature is not None and not 15 <= temperature <= 25:
        message = Message("The ambient temperature, %(value)s ℃, was outside (20 ± 5) ℃.", value=temperature)
        working.depart("ambient", message, "temperature")
    if humidity is not None and humidity > 85:
        message = Message("The relative humidity, %(value)s %%, was above 85 %%.", value=humidity)
        working.depart("ambient", message, "humidity")


def _check_bath(working: Working, sheet: LoggerSheet, bench: Bench) -> None:
    minutes, uniformity, fluctuation = BATHS[sheet.bath_kind]
    settled = working.number("settling_minutes")
    if settled is not None and settled < minutes:
        message = Message("Settled for %(value)s min, less than %(limit)s min.", value=settled, limit=minutes)
        working.depart("settling", message, "settling_minutes")
    for bath in bench.of_kind(sheet.bath_kind):
        if bath.certificate is None:
            continue
        if (value := numbers.parse(bath.certificate.uniformity)) is not None and value > uniformity:
            message = Message(
                "%(name)s is uniform to %(value)s ℃, not %(limit)s ℃.", name=bath.label, value=value, limit=uniformity
            )
            working.depart("bath", message)
        if (value := numbers.parse(bath.certificate.fluctuation)) is None:
            working.warn(Message("The register does not say how steady %(name)s is.", name=bath.label))
        elif value > fluctuation:
            message = Message(
                "%(name)s is steady to %(value)s ℃, not %(limit)s ℃.", name=bath.label, value=value, limit=fluctuation
            )
            working.depart("bath", message)
    if sheet.sensor == "built_in" and sheet.installation == "sensor_in_bath":
        working.reject("installation", Message("A built-in sensor goes in with the whole logger."))


def _check_timing(working: Working, sheet: LoggerSheet) -> None:
    for path in ("record_interval", "send_interval"):
        if path in working.cells and (seconds := working.number(path, positive=True)) and seconds > 60:
            what = working.cells[path].label
            message = Message("%(what)s was %(value)s s, more than 1 min.", what=what, value=seconds)
            working.depart("interval", message, path)
    if "clock" in working.cells and working.choice("clock") == "noted":
        for path in ("timer_time", "logger_time"):
            if (text := working.text(path)) and parse_time(text, day_of(sheet)) is None:
                why = Message("Write the time as 09:15:00, with the date in front if it is another day.")
                working.reject(path, why)
        if (ahead := clock_ahead(sheet)) is not None:
            working.outputs["clock_ahead"] = f"{ahead.total_seconds():.0f}"


def _check_layout(working: Working, sheet: LoggerSheet) -> None:
    if not sheet.channels or not sheet.runs or not all(run.points for run in sheet.runs):
        working.error(Message("A record needs at least one channel, and each table at least one point."))
    names: set[str] = set()
    for channel in sheet.channels:
        path = f"channels.{channel.id}.name"
        if (name := working.text(path)) and name in names:
            working.reject(path, Message("Another channel has this name."))
        names.add(name)
    tables: set[tuple[str, bool]] = set()
    for run in sheet.runs:
        path = f"runs.{run.id}.display"
        if (table := (run.phase, working.choice(path) == "local")) in tables:
            working.reject(path, Message("Another table has this kind of display."))
        tables.add(table)


def _check_points(working: Working, sheet: LoggerSheet, bench: Bench, run: Run) -> None:
    paths: dict[Decimal, str] = {}
    for point in run.points:
        path = f"{run.path_of(point)}.nominal"
        if (nominal := numbers.parse(point.nominal)) is None:
            continue
        if nominal in paths:
            working.reject(path, Message("This point is in the table twice."))
        paths[nominal] = path
    low, high = CHAMBER_RANGE if sheet.bath_kind == "chamber" else SENSOR_RANGES.get(sheet.sensor, CHAMBER_RANGE)
    for nominal, path in paths.items():
        if not low <= nominal <= high and not sheet.sensorless:
            message = Message(
                "%(point)s ℃ is outside %(low)s ℃ to %(high)s ℃, the specification's range for this set-up.",
                point=numbers.typeset(nominal),
                low=numbers.typeset(low),
                high=high,
            )
            working.depart("scope", message, path)
        if bench.instrument.limits and not bench.instrument.covers(nominal):
            working.warn(Message("%(point)s ℃ is outside the logger's range.", point=numbers.typeset(nominal)), path)
    _check_choice_of_points(working, bench, set(paths))


def _check_choice_of_points(working: Working, bench: Bench, nominals: set[Decimal]) -> None:
    if bench.order.points.strip():
        wanted = sorted(bench.order.points_in("℃"))
        if not wanted:
            working.warn(Message("Compare the points with the customer's wish: %(wish)s", wish=bench.order.points))
        elif left_out := [each for each in wanted if each not in nominals]:
            message = Message("The customer asked for %(points)s ℃, which was left out.", points=_listed(left_out))
            working.depart("points", message)
        return
    if sum(nominal == nominal.to_integral_value() for nominal in nominals) < 5:
        working.depart("points", Message("There are fewer than five whole-degree points."))
    if (limits := bench.instrument.limits) is None:
        working.warn(Message("The register has no range for this model, so its limits cannot be checked."))
        return
    low, high = limits
    required = {low.to_integral_value("ROUND_CEILING"), high.to_integral_value("ROUND_FLOOR")}
    required |= {Decimal(0)} if low <= 0 <= high else set()
    if left_out := sorted(required - nominals):
        working.depart("points", Message("The points do not include %(points)s ℃.", points=_listed(left_out)))


def _listed(points: list[Decimal]) -> str:
    return ", ".join(numbers.typeset(f"{point:f}") for point in points)


def _check_sprt(working: Working, sheet: LoggerSheet, bench: Bench, limit: Limit | None) -> None:
    if (current := working.number("current", positive=True)) and current > 1:
        working.depart("sprt", Message("The current, %(value)s mA, was above 1 mA.", value=current), "current")
    if (depth := working.number("depth", positive=True)) and depth < 250:
        working.depart("sprt", Message("The immersion, %(value)s mm, was under 250 mm.", value=depth), "depth")
    for bridge in bench.of_kind("bridge"):
        if (numbers.parse(bridge.relative_mpe) or 0) > Decimal("3e-5"):
            working.depart("sprt", Message("The relative error of %(name)s may exceed 0.003 %%.", name=bridge.label))
    if working.text("R_tp", required=False):
        working.number("R_tp", positive=True)
    elif limit is None:
        working.warn(Message("Without the logger's MPE it is not known whether the triple point must be measured."))
    elif _tightest(sheet, bench, limit) <= Decimal("0.1"):
        message = Message("The triple-point resistance was not measured, though the MPE is ±0.1 ℃ or better.")
        working.depart("triple_point", message, "R_tp")


def _tightest(sheet: LoggerSheet, bench: Bench, limit: Limit) -> Decimal:
    zero = Decimal(0)
    limits = [
        limit.at(
            numbers.parse(point.nominal) or zero,
            full_scale=bench.instrument.full_scale,
            resolution=numbers.parse(run.resolution) or zero,
        )
        for run, point, _ in sheet.points()
    ]
    return min(limits, default=zero)
