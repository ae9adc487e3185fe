"""The shape of a method's definition, and its limits. Whether its parts fit together is for `validation` to say."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, StringConstraints

from certificates.procedures.measurands import Meaning
from lims.core.messages import Message, verbatim

MAX_BYTES = 500_000
MAX_TABLES = 12
MAX_COLUMNS = 20
MAX_VALUES = 30
MAX_ROLES = 10
MAX_CHECKS = 20
MAX_POINTS = 100
MAX_SAMPLES = 10
MAX_READINGS = 20
# Readings side by side in one line of the grid, and so the most in one stroke.
LINE = 5
# As a column's unit: whichever of the table's units the point has.
POINT_UNIT = "{unit}"
# What a certificate can print besides the table's own columns.
RESULT_COLUMNS = ("nominal", "result", "U", "U_rel", "k", "mpe")
KEY = r"^[A-Za-z][A-Za-z0-9_]{0,23}$"
SLUG = r"^[a-z][a-z0-9-]{1,39}$"
_PLAIN = r"^[^\x00-\x08\x0b\x0c\x0e-\x1f]*$"

Key = Annotated[str, StringConstraints(pattern=KEY)]
Short = Annotated[str, StringConstraints(max_length=40, pattern=_PLAIN)]
Line = Annotated[str, StringConstraints(max_length=200, pattern=_PLAIN)]
Long = Annotated[str, StringConstraints(max_length=1000, pattern=_PLAIN)]
Cells = Annotated[dict[Key, Long], Field(max_length=MAX_VALUES + 2)]


class Piece(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True)


class Label(Piece):
    zh: Line = ""
    en: Line = ""

    @property
    def message(self) -> Message:
        """The Chinese catalogue turns the template round, so that each language shows its own text."""
        if self.zh and self.en:
            return Message("%(en)s%(zh).0s", en=self.en, zh=self.zh)
        return verbatim(self.zh or self.en)


ERROR = Label(zh="示值误差", en="Error of indication")


class Note(Label):
    zh: Long = ""
    en: Long = ""


class Ambient(Piece):
    """Limits in ℃ and %RH. Calibrating outside them is a departure."""

    temperature_low: Short = ""
    temperature_high: Short = ""
    humidity_low: Short = ""
    humidity_high: Short = ""


class Check(Piece):
    key: Key
    label: Label


class Role(Piece):
    """A part that a standard plays. The technician picks one from the register for it."""

    key: Key
    label: Label
    kind: Short = "other"
    # Its range must cover each point.
    covers: bool = True
    # Chosen at each point, as hardness blocks are.
    per_point: bool = False
    # The tables that need it. None named means all.
    tables: Annotated[tuple[Key, ...], Field(max_length=MAX_TABLES)] = ()

    def serves(self, table: "PointTable") -> bool:
        return not self.tables or table.key in self.tables


class Column(Piece):
    """A column of a table, or a value that is entered once per record."""

    key: Key
    label: Label
    kind: Literal["number", "readings", "condition", "text", "formula"] = "number"
    unit: Short = ""
    # What a formula works out, and what an empty cell of a number or a condition stands for.
    expression: Long = ""
    # Readings: how many (in each stroke), and how few will do. Zero means all.
    count: Annotated[int, Field(ge=1, le=MAX_READINGS)] = 1
    least: Annotated[int, Field(ge=0, le=MAX_READINGS)] = 0
    strokes: bool = False
    # Left empty, it drops the components of uncertainty that use it.
    optional: bool = False
    # Not carried over to the next record: a figure from a standard's certificate, which will have been replaced.
    anew: bool = False

    @property
    def is_series(self) -> bool:
        return self.kind == "readings" and (self.count > 1 or self.strokes)

    @property
    def cells(self) -> list[str]:
        """The names of its cells. With strokes, the rising readings come first."""
        if self.is_series:
            return [f"{self.key}-{number}" for number in range(1, self.count * (1 + self.strokes) + 1)]
        return [] if self.kind == "formula" else [self.key]

    @property
    def figures(self) -> list[str]:
        """The names of the single numbers that it gives to expressions and budgets."""
        if not self.is_series:
            return [] if self.kind == "text" else [self.key]
        return [f"{self.key}_{end}" for end in ("mean", "range", "n", *(("up", "down") if self.strokes else ()))]


def _storable(node: Any, depth: int = 0) -> Any:
    if depth > 10:
        raise ValueError
    if isinstance(node, dict | list):
        for child in [*node, *node.values()] if isinstance(node, dict) else node:
            _storable(child, depth + 1)
    elif isinstance(node, str):
        node.encode()
        if "\0" in node:
            raise ValueError
    elif isinstance(node, float) and node - node != 0:
        raise ValueError
    return node


class PointTable(Piece):
    """Points of one quantity, each with one result. Its key is the quantity that a CMC is stated for."""

    key: Key
    label: Label
    nominal: Label = Label(zh="校准点", en="Calibration point")
    result: Label = ERROR
    # The units that a point may have, all of one dimension.
    units: Annotated[tuple[Short, ...], Field(min_length=1, max_length=8)] = ("",)
    # The electrical function by which a multi-range standard's range is chosen.
    function: Literal["", "dc_voltage", "dc_current", "resistance", "frequency", "ac_voltage", "ac_current"] = ""
    # Expressions for the nominal values that a new record starts with.
    points: Annotated[tuple[Line, ...], Field(max_length=MAX_POINTS)] = ()
    optional: bool = False
    columns: Annotated[tuple[Column, ...], Field(max_length=MAX_COLUMNS)] = ()
    budget: Annotated[dict[str, Any], AfterValidator(_storable)] = {}
    mpe: Long = ""
    printed: Annotated[tuple[Key, ...], Field(max_length=10)] = ("nominal", "result", "U")
    # Made-up points to try the method on: texts by column, with spaces between readings.
    samples: Annotated[tuple[Cells, ...], Field(max_length=MAX_SAMPLES)] = ()

    @property
    def meaning(self) -> Meaning:
        """Method format 1 has no field for it: a result is an error if its Chinese label is the usual one."""
        return Meaning.ERROR if self.result.zh == "示值误差" else Meaning.OTHER


class Sample(Piece):
    """The made-up instrument, values and standards that go with the tables' sample points."""

    range_low: Short = ""
    range_high: Short = ""
    unit: Short = ""
    resolution: Short = ""
    mpe: Line = ""
    values: Cells = {}
    # By the names that budgets use, such as block_U, in the instrument's unit.
    standards: Annotated[dict[Short, Short], Field(max_length=MAX_ROLES * 7)] = {}


class Method(Piece):
    format: Literal[1] = 1
    slug: Annotated[str, StringConstraints(pattern=SLUG)]
    # Set on publication. A draft has 0.
    version: Annotated[int, Field(ge=0, le=1_000_000)] = 0
    name: Label
    # The specification that it follows.
    code: Line = ""
    title: Label = Label()
    note: Note = Note()
    interval_months: Annotated[int, Field(ge=1, le=120)] = 12
    ambient: Ambient = Ambient()
    checks: Annotated[tuple[Check, ...], Field(max_length=MAX_CHECKS)] = ()
    standards: Annotated[tuple[Role, ...], Field(max_length=MAX_ROLES)] = ()
    values: Annotated[tuple[Column, ...], Field(max_length=MAX_VALUES)] = ()
    tables: Annotated[tuple[PointTable, ...], Field(max_length=MAX_TABLES)] = ()
    sample: Sample = Sample()

    def table(self, key: str) -> PointTable | None:
        return next((table for table in self.tables if table.key == key), None)

    def roles_of(self, table: PointTable) -> list[Role]:
        return [role for role in self.standards if role.serves(table)]

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json")
