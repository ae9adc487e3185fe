"""Items 2.1 to 2.4 and 3.1 to 3.4: errors of voltage, current, resistance and frequency."""

from dataclasses import dataclass
from decimal import Decimal

from certificates.procedures.bench import ModelRange
from certificates.procedures.jjfji31.arithmetic import mpe_at, relative_error
from certificates.procedures.jjfji31.sheet import RangeBlock
from certificates.procedures.jjfji31.site import Site, coarsest_step, tolerance_of
from certificates.procedures.measurands import RANGE, Polarity
from lims.core import numbers
from lims.core.messages import Message
from lims.core.numbers import fixed
from lims.quantities.series import two_digits

# Instruments read a little beyond their ranges.
OVER_RANGE = Decimal("0.1")
# A value that was set further from the point than this share of it is another point.
SET_WITHIN = Decimal("0.02")


def read_range(site: Site, block: RangeBlock) -> None:
    conditions, hertz = {RANGE: block.name} | site.wiring(), None
    if block.alternating and (hertz := site.working.number(f"{block.path}.frequency", part=site.title, positive=True)):
        conditions["frequency"] = f"{hertz:f} Hz"
    reader = _Reader(site, block, block.ranges(site.bench)[0], hertz, conditions)
    for point in block.points:
        reader.point(f"{block.path}.points.{point.id}")


@dataclass(frozen=True)
class _Reader:
    site: Site
    block: RangeBlock
    span: ModelRange
    hertz: Decimal | None
    conditions: dict[str, str]

    def point(self, path: str) -> None:
        working, span = self.site.working, self.span
        nominal = working.number(f"{path}.nominal", part=self.site.title)
        if nominal is None or not self._in_range(f"{path}.nominal", nominal):
            return
        sourcing = self.block.direction == "source"
        set_cell, read_cell = (f"{path}.shown", f"{path}.standard")[:: 1 if sourcing else -1]
        places = max(numbers.decimals(Decimal(span.resolution).normalize()), numbers.decimals(nominal))
        working.outputs[set_cell] = fixed(nominal, places)
        setting: Decimal | None = Decimal(working.outputs[set_cell])
        if working.text(set_cell, required=False):
            tolerance = SET_WITHIN * max(abs(nominal), span.full_scale / 10)
            setting = self.site.reading(set_cell, nominal, tolerance, span.unit)
        if nominal <= span.high or not self._reversible(nominal):
            self._result(path, Polarity.DIRECT, read_cell, nominal, setting)
        elif working.text(read_cell, required=False):
            working.reject(read_cell, Message("The range does not have this point in this polarity."))
        if self._reversible(nominal):
            reversed_setting = None if setting is None else -setting
            self._result(path, Polarity.REVERSED, f"{path}.negative", -nominal, reversed_setting)
        elif self.block.bipolar:
            working.outputs[f"{path}.negative"] = "—"
            if working.text(f"{path}.negative", required=False):
                working.reject(f"{path}.negative", Message("The range does not have this point in this polarity."))

    def _reversible(self, nominal: Decimal) -> bool:
        return self.block.bipolar and self.span.low <= -nominal < 0

    def _in_range(self, path: str, nominal: Decimal) -> bool:
        span, working = self.span, self.site.working
        if self.block.bipolar and nominal < 0:
            working.reject(path, Message("Give the positive value. Its row takes both polarities."))
            return False
        if span.low <= nominal <= span.high or self._reversible(nominal):
            return True
        why = Message("It is outside the instrument's range.")
        margin = OVER_RANGE * span.full_scale
        if span.low - margin <= nominal <= span.high + margin:
            working.warn(Message("%(cell)s: %(why)s", cell=working.cells[path].label, why=why), path)
            return True
        working.reject(path, why)
        return False

    def _result(self, path: str, polarity: Polarity, cell: str, nominal: Decimal, setting: Decimal | None) -> None:
        key = f"{path}.negative" if polarity == Polarity.REVERSED else path
        site, span, outputs = self.site, self.span, self.site.working.outputs
        sourcing, mpe = self.block.direction == "source", mpe_at(span, nominal)
        used = None
        if self.hertz or not self.block.alternating:
            used = site.standard_at(path, key, nominal, span.unit, self.hertz)
        if used:
            site.check_adequacy(path, used, nominal, mpe)
        reading = site.reading(cell, nominal, tolerance_of(span, nominal), span.unit)
        if reading is None or setting is None:
            return
        shown, standard = (setting, reading) if sourcing else (reading, setting)
        outputs[f"{key}.y"] = f"{shown - standard + 0:f}"
        # At a nominal zero the multimeter reads only the offset, and a share of that means nothing.
        percent = relative_error(shown, standard) if nominal else None
        outputs[f"{key}.percent"] = "—" if percent is None else two_digits(percent)
        site.check_error(key, cell, shown - standard, mpe)
        if not sourcing:
            site.check_digits(cell, reading, span)
        if used:
            step = Decimal(span.resolution)
            site.measured(
                key,
                f"jjf-ji-31-{self.block.direction}",
                {"shown": f"{shown:f}", "standard": f"{standard:f}", "unit": span.unit, **used.values(standard)},
                point=path,
                nominal=nominal,
                polarity=polarity,
                span=span,
                resolution=coarsest_step(step, used, reading) if sourcing else step,
                conditions=self.conditions,
            )
