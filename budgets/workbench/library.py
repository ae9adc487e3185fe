"""The worked examples as a library, under titles that people can read."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.engine.examples import Example, load_example, load_examples
from lims.core.text.labels import Text

# By the start of an example's name, in the order of the library.
_TITLES: dict[str, Text] = {
    "jjf1059-range-method": _("Standard deviation by the range method"),
    "jjf1059-effective-dof": _("Effective degrees of freedom of a product"),
    "jjf1059-report-k2": _("Reporting a mass with k = 2"),
    "jjf1059-report-p95": _("Reporting a mass with p = 95 %"),
    "jjf1059-align-digits": _("Aligning an estimate with its uncertainty"),
    "jjf1059-a11": _("A weight's certificate that gives U and k"),
    "jjf1059-a12": _("A resistor's certificate that gives U and p"),
    "jjf1059-a13": _("Expansion of copper, from a handbook"),
    "jjf1059-a14": _("Expansion of brass, with asymmetric bounds"),
    "jjf1059-a15": _("A digital voltmeter's specification"),
    "jjf1059-a21": _("Voltage read on a digital voltmeter"),
    "jjf1059-a22": _("Power dissipated in a resistor"),
    "jjf1059-a23": _("Inputs correlated through a shared standard"),
    "jjf1059-a24": _("Ten resistors in series, fully correlated"),
    "jjf1059-a31-gauge": _("Calibration of a gauge block"),
    "jjf1059-a31-second": _("Calibration of a gauge block, with second-order terms"),
    "jjf1059-a32": _("A thermometer's calibration line"),
    "jjf1059-a33": _("Rockwell hardness"),
    "jjf1059-a34": _("Mass fraction of potassium hydroxide"),
    "jjf1059-a35": _("Calibration of a liquid-in-glass thermometer"),
    "jjf1366-c": _("Temperature logger against a mercury thermometer"),
    "jjf1366-d": _("Temperature logger against an SPRT"),
    "jjf-ji31-a1": _("Data acquisition unit, DC voltage"),
    "jjf-ji31-a2": _("Data acquisition unit, DC current"),
    "jjf-ji31-a3": _("Data acquisition unit, resistance"),
    "jjf-ji31-a4": _("Data acquisition unit, thermocouple input"),
    "jjf-ji31-a5": _("Data acquisition unit, RTD input"),
    "cnas-b": _("Precision pressure gauge"),
    "cnas-c": _("Torque wrench"),
    "cnas-d": _("Digital scale"),
    "cnas-e": _("Brinell hardness tester"),
    "cnas-f": _("Gauge block by comparison"),
    "cnas-g": _("Working glass thermometer"),
    "cnas-h": _("Working base-metal thermocouple"),
    "cnas-i": _("Pointer meter"),
    "cnas-j-dmm-dcv": _("Digital multimeter, DC voltage"),
    "cnas-j-dmm-dci": _("Digital multimeter, DC current"),
    "cnas-j-dmm-acv": _("Digital multimeter, AC voltage"),
    "cnas-j-dmm-aci": _("Digital multimeter, AC current"),
    "cnas-j-dmm-resistance": _("Digital multimeter, resistance"),
    "cnas-k": _("Calibration factor of a power sensor"),
    "cnas-l": _("Level of a signal generator"),
}
# The point of an example that has several, by the last word of its name.
_POINTS = {
    "cnas-b": {point: f"{point} MPa" for point in ("20", "40", "60")},
    "cnas-c": {point: f"{point} N·m" for point in ("1", "20", "100", "300", "1000", "2000")},
    "cnas-e": {"98": "98.9 HBW", "214": "214 HBW", "325": "325 HBW"},
    "cnas-i": {"10v": "10 V", "100v": "100 V", "100ma": "100 mA", "1a": "1 A"},
    "cnas-k": {"12ghz": "12 GHz", "18ghz": "18 GHz"},
    "cnas-l": {f"{level}dbm": f"−{level} dBm" for level in (10, 100, 120)},
}
_CNAS_ANNEX = "CNAS CMC report, annex "
_IN_NANOMETRES = "jjf1059-a31"


@dataclass(frozen=True)
class Entry:
    """An example in the reader's language. The catalogue also holds the examples' own notes and wordy figures."""

    example: Example

    @property
    def _family(self) -> str:
        return next(start for start in _TITLES if self.example.name.startswith(start))

    @property
    def _point(self) -> str:
        return self.example.name.rpartition("-")[2]

    @property
    def position(self) -> tuple[int, int]:
        return list(_TITLES).index(self._family), list(_POINTS.get(self._family, [self._point])).index(self._point)

    @property
    def title(self) -> str:
        point = _POINTS.get(self._family, {}).get(self._point)
        return f"{_TITLES[self._family]} ({point})" if point else str(_TITLES[self._family])

    @property
    def reference(self) -> str:
        text = self.example.reference
        if text.startswith(_CNAS_ANNEX):
            return gettext("CNAS report on CMC, annex %(letter)s") % {"letter": text.removeprefix(_CNAS_ANNEX)}
        return text.replace("with amendment 1", gettext("(amendment 1)"))

    @property
    def printed(self) -> str:
        return gettext(self.example.printed).replace("nu_eff", "ν_eff").replace(" and ", ", ").replace("dof", "ν =")

    @property
    def note(self) -> str:
        return gettext(self.example.note).replace("nu_eff", "ν_eff") if self.example.note else ""

    @property
    def document(self) -> dict[str, Any]:
        meta = {"meta": {"uncertainty_unit": "nm"}} if self.example.name.startswith(_IN_NANOMETRES) else {}
        return self.example.budget | {"title": self.title, "description": self.reference} | meta


def entries() -> list[Entry]:
    return sorted(map(Entry, load_examples()), key=lambda entry: entry.position)


def entry(name: str) -> Entry:
    """Raises KeyError for an unknown name."""
    return Entry(load_example(name))
