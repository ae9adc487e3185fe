"""The words of loggers' headings and cells: what says time, temperature or something else, and in which unit."""

import re
import unicodedata
from decimal import Decimal
from functools import lru_cache
from typing import Literal, NamedTuple

from certificates.traces.mapping import Unit
from lims.core import numbers
from lims.core.tables.figures import plain_number

StatedUnit = Unit | Literal["other"]


def _words(pattern: str) -> re.Pattern[str]:
    """« and » stand for the edges of a Latin word, which, unlike \\b, may touch digits and Chinese."""
    return re.compile(pattern.replace("«", "(?<![a-z])").replace("»", "(?![a-z])"), re.IGNORECASE)


TIME = _words(r"time|«date|时间|时刻|日期|時間|«(zeit|uhrzeit|datum|heure|fecha|hora)»")
DURATION = _words(r"elapsed|duration|interval|时长|间隔|(经过|持续|运行)时间")
TEMPERATURE = _words(r"«t[eé]mp(?!lat|o)|temperat|[温溫]")
CHANNEL = _words(r"«(?:ch|chan|channel)[ _-]?\d+|通道 ?\d+")
#: Headings that loggers give to a measurement without saying of what.
MEASUREMENT = _words(
    r"«(ch|chan|channel|probe|sensor|value|reading|pv|tc|t|ai)»|通道|探头|传感器|测点|[数量]值|读数|^\d{3}$"
)
CHANNEL_COLUMN = _words(r"^((ch|channel|probe|sensor)( ?(no\.?|id|name))?|(通道|探头|传感器|测点)(号|编号|名称)?)$")
UNIT_LABEL = _words(r"^((temp\w*\.? ?)?units?|(温度)?单位)»")
SUMMARY = _words(r"^((max|min)(imum)?|avg|average|mean|mkt|total)»|^(最[大小高低]|平均|[合总]计)")
_NOT_A_READING = _words(
    r"hum(?!an)|«rh»|feucht|dew|batt|volt|press|alarm|limit|thresh|status|event|index|«set ?(point|temp)|wet ?bulb"
    r"|«(max|min)(imum)?»|«(mkt|dp|td|cjc?|sv|diff|delta|scan|count|id)»|^(#|no\.?|nr\.?)$|cold junction|serial|offset"
    r"|湿|露点|电[压量池流阻]|[气差]压|压力|[报告预]警|[上下]限|状态|事件|序号|^编号$|设[定置]|最[大小高低]|冷端|[温偏误]差|修正|超温"
)
_DEGREE = r"(?:[°º˚*?\ufffd]|«deg(?:rees?)?\.?|«(?-i:o(?=[CF]))|temp(?:erature)?[ _.]?|[温溫]度) ?"
_UNITS: dict[StatedUnit, re.Pattern[str]] = {
    "℃": _words(rf"{_DEGREE}c»|(^|[(\[/,]) ?c ?($|[)\](])|celsius|摄氏|癈"),
    "°F": _words(rf"{_DEGREE}f»|(^|[(\[/,]) ?f ?($|[)\](])|fahrenheit|华氏|癋"),
    "other": _words(r"%|(^|[(\[/,]) ?(rh|[mμ]?v(dc|ac)?|ma|adc|[hkm]?pa|m?bar|lux|k?ω|ohms?|ppm|hz|m?s) ?($|[)\](])"),
}
_SCALE = _words(
    r"(?<![\d.])0[.,]0*1(?!\d)|([×*]|«x|[cf] ?[/x]|«1/) ?10+(?![\d.])|«10+ ?[×x]»|«tenths?»|[十百]倍|[十百]分之"
)
_SERIAL_NOTE = _words(r"\([^()]*«s/?n»[^()]*\)")
_VALUE = re.compile(r"([^\d\s]? ?[\d.,]*\d\.?(?:[eE][+-]?\d+)?) ?(\D{0,12})")
_OVERLOAD = _words(r"^[+-]?(o\.?l|over\w*|under\w*|ovld|open|burn ?out|inf(inity)?)$|超量程|溢出|开路|断[线偶]")
#: What 16-bit loggers write for a missing probe. The other such values are beyond any thermometer's range.
_SENTINELS = {Decimal("327.67"), Decimal("655.35")}


class Reading(NamedTuple):
    kind: Literal["number", "overload", "text"]
    value: str = ""
    unit: StatedUnit | None = None


def tidy(heading: str) -> str:
    """A heading without full-width forms, and without the serial numbers that differ from one logger to the next."""
    return " ".join(_SERIAL_NOTE.sub("", unicodedata.normalize("NFKC", heading[:200])).split())


@lru_cache(maxsize=1024)
def unit_in(text: str) -> StatedUnit | None:
    text = tidy(text)
    found = [unit for unit, pattern in _UNITS.items() if pattern.search(text)]
    return found[0] if found and found[:2] != ["℃", "°F"] else None


def is_unit(cell: str) -> bool:
    return len(cell) <= 12 and not any(map(str.isdigit, cell)) and unit_in(cell) is not None


def has_scale(heading: str) -> bool:
    """Whether a heading has a factor, as in "温度(×0.1℃)" and "Temp (°C*10)"."""
    return bool(_SCALE.search(tidy(heading)))


def is_something_else(heading: str) -> bool:
    """Whether a heading names humidity, an alarm limit or the like, even if in degrees."""
    return bool(_NOT_A_READING.search(tidy(heading).replace("温湿度", "")))


def without_unit(heading: str) -> str:
    name = re.sub(r"[(\[]([^()\[\]]*)[)\]]", lambda part: "" if is_unit(part[1]) else part[0], tidy(heading))
    return " ".join(re.sub(r"[°*] ?[CF]\b|/[CF]$", "", name, flags=re.IGNORECASE).split()).strip(" ,/_")


def channel_name(heading: str) -> str:
    """CH1 from "CH1 温度(℃)", and Temp from "Temp, °F"."""
    if channel := CHANNEL.search(tidy(heading)):
        return re.sub(r"(?i)^ch(?![a-z])", "CH", channel[0])[:90]
    return without_unit(heading)[:90]


@lru_cache(maxsize=65536)
def parse_reading(cell: str) -> Reading:
    """A cell's number, and the unit stuck to it. No temperature has thousands, so a comma is a decimal mark."""
    if len(cell) > 40:
        return Reading("text")
    if _OVERLOAD.search(cell):
        return Reading("overload")
    parts = _VALUE.fullmatch(numbers.normalise(cell))
    figures, suffix = (parts[1].replace(" ", ""), parts[2]) if parts else ("", "")
    number = plain_number(figures, "," if "," in figures else ".")
    unit = unit_in(suffix) if suffix else None
    if number is None or (suffix not in ("", "°", "度") and unit is None):
        return Reading("text")
    value = Decimal(number)
    # Below absolute zero in either unit, or above what any thermocouple reads (3276.7 is a sentinel too).
    if unit != "other" and (not -460 < value < 3000 or value in _SENTINELS):
        return Reading("overload")
    return Reading("number", f"{value:zf}", unit)
