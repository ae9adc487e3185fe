"""The columns of the tables of ranges and dials, and how a typed or pasted cell becomes a stored one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from django.utils import translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import numbers
from lims.core.messages import Message, translate
from lims.core.text.labels import Text
from lims.quantities import functions
from lims.quantities.units import spelled

Rows = Sequence[Mapping[str, str]]

_ABBREVIATIONS = {
    **{"dcv": "dc_voltage", "dci": "dc_current", "dca": "dc_current", "acv": "ac_voltage", "aci": "ac_current"},
    **{"ohm": "resistance", "电阻": "resistance", "freq": "frequency", "tc": "thermocouple"},
    **{"输出": "source", "测量": "measure", "1": "yes", "y": "yes", "√": "yes", "no": "", "否": "", "0": ""},
}


@dataclass(frozen=True)
class Column:
    key: str
    heading: Text
    kind: Literal["choice", "number", "positive", "unit", "short", "limit"]
    required: bool = False
    choices: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_number(self) -> bool:
        return self.kind in ("number", "positive")

    @property
    def labels(self) -> list[str]:
        return [self.shown(key) for key in self.choices]

    def shown(self, stored: str) -> str:
        return translate(self.choices.get(stored, stored), gettext)

    def stored(self, typed: str) -> str:
        """A choice may be given by its key, its name in either language, or a usual abbreviation."""
        text = typed.strip()
        if self.kind == "choice":
            with translation.override("zh-hans"):
                names = {
                    name.lower(): key for key, title in self.choices.items() for name in (key, title, self.shown(key))
                }
            return (_ABBREVIATIONS | names).get(text.lower(), text)
        if self.kind == "unit":
            return spelled(text)
        return numbers.normalise(text) if self.is_number else text


_TITLES = {key: function.title for key, function in functions.FUNCTIONS.items()}
_ELECTRICAL = {key: title for key, title in _TITLES.items() if not functions.FUNCTIONS[key].sensors}
_SENSORS = {name: name for function in functions.FUNCTIONS.values() for name in function.sensors}

_DIRECTION = Column("direction", _("Source or measure"), "choice", True, functions.DIRECTIONS)
_LIMITS = (
    Column("range_low", _("Lower limit"), "number", True),
    Column("range_high", _("Upper limit"), "number", True),
    Column("unit", _("Unit"), "unit", True),
)
_FINENESS = Column("fineness", _("Fineness of adjustment"), "positive")

MODEL_RANGES = (
    _DIRECTION,
    Column("function", _("Instrument function"), "choice", True, _TITLES),
    Column("sensor", _("Sensor type"), "choice", False, _SENSORS),
    *_LIMITS,
    Column("resolution", _("Resolution"), "positive", True),
    Column("mpe", _("Maximum permissible error"), "limit", True),
    _FINENESS,
    Column("basic", _("Basic range"), "choice", False, {"yes": Message("Yes")}),
)
STANDARD_RANGES = (
    _DIRECTION,
    Column("function", _("Instrument function"), "choice", True, _ELECTRICAL),
    *_LIMITS,
    Column("specification", _("Specified limit"), "limit"),
    Column("confidence", _("Its confidence"), "short"),
    Column("traceability", _("U of its traceability"), "limit", True),
    Column("traceability_k", _("k of that U"), "positive", True),
    Column("resolution", _("Resolution"), "positive"),
    Column("stability", _("Stability"), "limit"),
    _FINENESS,
    Column("from_hz", _("AC from / Hz"), "positive"),
    Column("to_hz", _("AC up to / Hz"), "positive"),
)
DIALS = (Column("step", _("Step / Ω"), "positive", True), Column("percent", _("Limit / %"), "positive", True))


def as_shown(columns: Sequence[Column], rows: Rows) -> list[list[str]]:
    return [[column.shown(row.get(column.key, "")) for column in columns] for row in rows]


def as_text(columns: Sequence[Column], rows: Rows) -> str:
    """One line for each row, as the history shows it."""
    return "\n".join(" | ".join(cell or "—" for cell in row) for row in as_shown(columns, rows))
