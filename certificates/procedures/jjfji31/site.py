"""What reading a point involves, whatever its function: judging the readings and the standard, and its budget."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from budgets.cmc.plain.spans import Amount
from certificates.procedures import ranges, studies
from certificates.procedures.bench import Bench, ModelRange
from certificates.procedures.calculation import Working
from certificates.procedures.jjfji31.arithmetic import mpe_at
from certificates.procedures.jjfji31.sheet import AnyBlock, quantity_of, series_key, series_name
from certificates.procedures.limits import Limits
from certificates.procedures.measurands import RANGE, Measurand, Measurement, Phase, Polarity
from certificates.procedures.ranges import RangeInUse
from lims.core import numbers
from lims.core.messages import Message

# Repeated readings, by their block's id and their point.
Repeated = Mapping[tuple[str, Decimal], list[Decimal]]


def read_near(
    working: Working, path: str, expected: Decimal, tolerance: Decimal, unit: str, **options: Any
) -> Decimal | None:
    """A reading, unless it is so far from the expected one that it cannot be an error of the instrument."""
    value = working.number(path, **options)
    if value is None or abs(value - expected) <= tolerance:
        return value
    about = f"{numbers.typeset(f'{expected:f}')} {unit}"
    working.reject(path, Message("About %(value)s is expected. Check the unit, the sign and the digits.", value=about))
    return None


def tolerance_of(span: ModelRange, value: Decimal) -> Decimal:
    """Half of an electrical value, which no other unit comes within; near zero, a fiftieth of the range."""
    return max(abs(value) / 2, span.full_scale / 50)


@dataclass(frozen=True)
class Site:
    """One block, while it is being worked out."""

    working: Working
    bench: Bench
    block: AnyBlock
    title: Message
    phase: Phase
    repeated: Repeated

    def reading(self, path: str, expected: Decimal, tolerance: Decimal, unit: str, **options: Any) -> Decimal | None:
        return read_near(self.working, path, expected, tolerance, unit, part=self.title, **options)

    def check_digits(self, path: str, value: Decimal, span: ModelRange) -> None:
        """A display has a fixed number of decimals, so any other number means a digit lost or doubled."""
        if numbers.decimals(value) != numbers.decimals(Decimal(span.resolution).normalize()):
            message = Message(
                "%(table)s: a reading's digits do not match the resolution of %(step)s %(unit)s.",
                table=self.title,
                step=span.resolution,
                unit=span.unit,
            )
            self.working.warn(message, path)

    def check_error(self, key: str, cell: str, error: Decimal, mpe: Decimal) -> None:
        """Mark the `cell` if its error puts the result `key` beyond the MPE."""
        warning = Message("%(table)s: an error exceeds the maximum permissible error.", table=self.title)
        self.working.hold_to(Limits.within(mpe), error, key=key, warning=warning, paths=[cell])

    def standard_at(
        self, path: str, key: str, value: Decimal, unit: str, hertz: Decimal | None = None
    ) -> RangeInUse | None:
        """The standard's range for the result `key` of the point at `path`."""
        need = ranges.Need(self.block.standard_direction, self.block.standard_function, value, unit, hertz)
        choice = f"{self.block.path}.standard"
        found = ranges.standard_for(self.working, self.bench, need, point=f"{path}.nominal", choice=choice)
        if found:
            self.working.outputs[f"{key}.range"] = found.label
        return found

    def check_adequacy(self, path: str, used: RangeInUse, value: Decimal, mpe: Decimal) -> None:
        """Clause 6.3. `mpe` is in the standard's unit. A figure that the register lacks cannot be checked."""
        if not mpe:
            return
        words = {"table": self.title, "name": used.standard.label}
        if used.expanded(value) >= mpe / 3:
            message = Message("%(table)s: U of %(name)s is not under a third of the MPE.", **words)
            self.working.depart("standards", message, f"{path}.nominal")
        for what, size in (
            (Message("Resolution"), used.resolution),
            (Message("Stability"), used.stability(value)),
            (Message("Fineness of adjustment"), used.fineness),
        ):
            if size and size >= mpe / 5:
                message = Message("%(table)s, %(name)s: %(what)s is not under a fifth of the MPE.", what=what, **words)
                self.working.depart("standards", message, f"{path}.nominal")

    def measured(
        self,
        key: str,
        template: str,
        values: Mapping[str, Any],
        *,
        point: str,
        nominal: Decimal,
        span: ModelRange,
        resolution: Decimal,
        conditions: dict[str, str],
        polarity: Polarity = Polarity.DIRECT,
    ) -> None:
        """Repeatability comes from a series at the point, else from a stored study, else resolution stands alone."""
        block, step = self.block, f"{resolution:f}"
        readings = self.repeated.get((block.id, abs(nominal) if polarity == Polarity.REVERSED else nominal))
        study = None if readings else studies.nearest_study(self.bench, quantity_of(block), nominal, block.unit)
        scatter = {
            "readings": [f"{reading:f}" for reading in readings] if readings else None,
            "resolution": step if readings or study else None,
            "resolution_alone": None if readings or study else step,
        }
        measurand = Measurand(
            key=key,
            point=point,
            block=block.path,
            series_key=series_key(block),
            series_name=series_name(block),
            phase=self.phase,
            quantity=quantity_of(block),
            nominal=f"{nominal:f}",
            nominal_unit=block.unit,
            polarity=polarity,
            conditions=conditions,
            full_scale=Amount(span.full_scale, span.unit) if RANGE in conditions else None,
            limits=Limits.within(mpe_at(span, nominal)),
        )
        replacing = {"rep": studies.study_component(study, block.unit, mean_of=1)} if study else {}
        self.working.measurements.append(Measurement(measurand, template, {**values, **scatter}, replacing))

    def wiring(self) -> dict[str, str]:
        """As a condition of the results, where the signal is a resistance."""
        path = f"{self.block.path}.wiring"
        wires = self.working.choice(path, part=self.title) if path in self.working.cells else ""
        return {"wiring": f"{wires}W"} if wires else {}


def coarsest_step(own: Decimal, used: RangeInUse, reading: Decimal) -> Decimal:
    """The resolution of a source's point: the instrument's `own`, the multimeter's, or the last digit written down."""
    return max(own, used.resolution or Decimal(0), Decimal(1).scaleb(-numbers.decimals(reading)))
