"""Process calibrators: a certificate with every item of JJF(吉) 31, and a draft."""

import random
from collections.abc import Sequence
from decimal import Decimal

from certificates.demo.workshop import Demo, day, days_ago
from certificates.procedures.jjfji31.items import CHECKS
from certificates.procedures.jjfji31.sheet import SERIES_LENGTH, CalibratorSheet, RangeBlock, SensorBlock
from certificates.records import benches, drafting
from certificates.records.models import Record, State
from lims.customers.models import Instrument, InstrumentModel
from lims.specifications import columns
from lims.specifications.models import ModelSpecification, StandardSpecification, Study
from lims.thermometry import sensor

ORDER = 20

FULL = """
source  | dc_voltage   |       | 0    | 100  | mV  | 0.001  | ±(0.01%RD + 0.01%FS)
source  | dc_voltage   |       | 0    | 10   | V   | 0.0001 | ±(0.01%RD + 0.005%FS)
source  | dc_current   |       | 0    | 20   | mA  | 0.0001 | ±(0.01%RD + 0.005%FS)
source  | resistance   |       | 10   | 400  | Ω   | 0.01   | ±(0.01%RD + 0.01%FS)
source  | frequency    |       | 1    | 50   | kHz | 0.0001 | ±(0.005%RD + 2 个字)
source  | thermocouple | K     | -200 | 1300 | ℃   | 0.1    | ±0.8
source  | rtd          | Pt100 | -200 | 800  | ℃   | 0.01   | ±0.25
measure | dc_voltage   |       | -100 | 100  | mV  | 0.001  | ±(0.01%RD + 0.01%FS)
measure | dc_voltage   |       | -30  | 30   | V   | 0.0001 | ±(0.01%RD + 0.005%FS)
measure | dc_current   |       | -30  | 30   | mA  | 0.0001 | ±(0.01%RD + 0.005%FS)
measure | resistance   |       | 0    | 400  | Ω   | 0.001  | ±(0.01%RD + 0.005%FS)
measure | frequency    |       | 1    | 50   | kHz | 0.0001 | ±(0.005%RD + 2 个字)
measure | thermocouple | K     | -200 | 1300 | ℃   | 0.01   | ±0.8
measure | rtd          | Pt100 | -200 | 800  | ℃   | 0.01   | ±0.5
"""
LOOP = """
source  | dc_current   |       | 0    | 24   | mA  | 0.001  | ±(0.02%RD + 2 个字)
measure | dc_voltage   |       | -30  | 30   | V   | 0.001  | ±(0.02%RD + 2 个字)
measure | thermocouple | K     | -200 | 1300 | ℃   | 0.1    | ±1.0
"""
SOURCE = """
source | dc_voltage | 0 | 220  | mV  | 9 ppm RD + 0.5 μV  | 99% | 5 ppm FS  | 2 | 0.00001
source | dc_voltage | 0 | 11   | V   | 4 ppm RD + 3 μV    | 99% | 2 ppm RD  | 2 | 0.000001
source | dc_voltage | 0 | 220  | V   | 6 ppm RD + 50 μV   | 99% | 3 ppm RD  | 2 | 0.00001
source | dc_current | 0 | 220  | mA  | 40 ppm RD + 40 nA  | 99% | 12 ppm RD | 3 | 0.00001
source | resistance | 0 | 1100 | Ω   | 12 ppm RD + 1 mΩ   | 99% | 10 ppm RD | 3 | 0.0001
source | frequency  | 0 | 1000 | kHz | 2.5 ppm RD + 1 mHz | 99% | 1 ppm RD  | 2 | 0.00001
"""
MULTIMETER = """
measure | dc_voltage | 0 | 200  | mV | 5 ppm RD + 0.5 ppm FS | k=2 | 4 ppm FS  | 2 | 0.00001
measure | dc_voltage | 0 | 20   | V  | 4 ppm RD + 0.2 ppm FS | k=2 | 2 ppm RD  | 2 | 0.000001
measure | dc_current | 0 | 200  | mA | 14 ppm RD + 0.5 ppm FS| k=2 | 10 ppm RD | 2 | 0.00001
measure | resistance | 0 | 2000 | Ω  | 8 ppm RD + 0.3 ppm FS | k=2 | 5 ppm RD  | 2 | 0.0001
"""
COUNTER = "measure | frequency | 0 | 100 | MHz | 0.5 ppm RD + 1 mHz | | 0.1 ppm RD | 2"
BOX = "source | resistance | 0 | 1111.11 | Ω | | k=2 | 10 ppm RD | 2"
DIALS = "100 | 0.005\n10 | 0.01\n1 | 0.05\n0.1 | 0.5\n0.01 | 5\n0.001 | 10"
TYPE_K = "800.57 800.56 800.57 800.58 800.60 800.63 800.61 800.58 800.67 800.63"
INFLUENCES = {
    "load_voltage": ("5.000120", "4.999970"),
    "load_current": ("20.00041", "20.00012"),
    "stability_voltage": ("100.00210", "100.00080"),
    "stability_current": ("20.00046", "20.00031"),
    "stability_resistance": ("100.0052", "100.0031"),
}


def _rows(of: Sequence[columns.Column], text: str) -> list[dict[str, str]]:
    lines = (line.split("|") for line in text.strip().splitlines())
    return [{column.key: cell.strip() for column, cell in zip(of, line, strict=False)} for line in lines]


def build(demo: Demo) -> None:
    _standards(demo)
    full = _instrument(demo, "热工仪表校验仪", "PC-300", "C2335003", FULL)
    study = {"quantity": "measure.thermocouple.K", "nominal": "800", "unit": "℃", "groups": [TYPE_K.split()]}
    demo.register(Study(model=full.model, made_on=day(-90), **study))
    with days_ago(16):
        demo.receive(full)
    with days_ago(12):
        record = demo.start(full)
        # The proposed 900 ℃ gives way to appendix A's example.
        block = next(
            each
            for each in record.sheet.as_type(CalibratorSheet).temperatures
            if (each.direction, each.sensor) == ("measure", "K")
        )
        point = f"{block.path}.points.p4"
        record = demo.enter(record, {f"{point}.nominal": "800"})
        example = {f"{point}.readings.up": "800.57", f"{point}.readings.down": "800.67"}
        record = demo.enter(record, _setup(record.sheet.as_type(CalibratorSheet)))
        demo.hand_back(demo.advance(demo.enter(record, readings(record) | example), State.ISSUED))
    loop = _instrument(demo, "过程校验仪", "PC-20", "C2509114", LOOP)
    with days_ago(3):
        demo.receive(loop)
    record = drafting.change_shape(by=demo.technician, record=demo.start(loop), action="checks_normal")
    record = demo.enter(record, _setup(record.sheet.as_type(CalibratorSheet)))
    demo.enter(record, {path: text for path, text in readings(record).items() if path.startswith("electrical")})


def _standards(demo: Demo) -> None:
    for kind, name, number, model, accuracy, ranges, dials in (
        ("source", "多功能校准器", "DX-01", "MC-570", "DCV: ±4×10⁻⁶", SOURCE, ""),
        ("multimeter", "数字多用表", "DX-02", "DM-850", "DCV: ±4×10⁻⁶", MULTIMETER, ""),
        ("counter", "通用计数器", "DX-03", "FC-100", "±5×10⁻⁷", COUNTER, ""),
        ("resistance_box", "直流电阻箱", "DX-04", "RB-6", "0.005 级", BOX, DIALS),
    ):
        standard = demo.standard(kind=kind, name=name, number=number, model=model, accuracy=accuracy, certificate={})
        tables = {"ranges": _rows(columns.STANDARD_RANGES, ranges), "dials": _rows(columns.DIALS, dials)}
        demo.register(StandardSpecification(standard=standard, **tables), by=demo.manager)


def _instrument(demo: Demo, name: str, type_name: str, serial: str, ranges: str) -> Instrument:
    model = InstrumentModel(name=name, model=type_name, manufacturer="示例电子有限公司", procedure="jjf-ji-31")
    rows = _rows(columns.MODEL_RANGES, ranges)
    demo.register(ModelSpecification(model=demo.register(model), ranges=rows, junction_accuracy="0.33"))
    return demo.register(Instrument(customer=demo.cold_chain, model=model, serial=serial))


def _setup(sheet: CalibratorSheet) -> dict[str, str]:
    cells = {"temperature": "20.4", "humidity": "55", "supply_voltage": "221", "supply_frequency": "50.0"}
    cells |= {f"checks.{key}.verdict": "normal" for key in CHECKS}
    cells |= {f"{block.path}.wiring": "4" for block in sheet.blocks() if block.standard_function == "resistance"}
    return cells | {f"{block.path}.junction": "20" for block in sheet.temperatures if block.compensation == "on"}


def readings(record: Record) -> dict[str, str]:
    """The readings that complete a record whose set-up is filled in, for an instrument well within its MPE."""
    sheet, chance = record.sheet.as_type(CalibratorSheet), random.Random(31)
    bench = benches.gather_bench(record, sheet)
    cells: dict[str, str] = {}
    for block in sheet.blocks():
        step = Decimal(block.ranges(bench)[0].resolution)
        for point in block.points:
            path, nominal = f"{block.path}.points.{point.id}", Decimal(point.nominal)
            if isinstance(block, SensorBlock):
                cells |= {f"{path}.readings.{key}": _stroke(block, nominal, step, chance) for key in block.strokes}
            else:
                cells |= _electrical(block, path, nominal, step, chance)
    for series in sheet.series:
        step = Decimal(sheet.block(series.block).ranges(bench)[0].resolution)
        for index in range(SERIES_LENGTH):
            cells[f"series.{series.id}.readings.{index}"] = _off(Decimal(series.nominal), step, chance)
    for pair in sheet.influences:
        cells[f"influences.{pair.id}.first"], cells[f"influences.{pair.id}.second"] = INFLUENCES[pair.id]
    return cells


def _off(value: Decimal, step: Decimal, chance: random.Random) -> str:
    return f"{(value * Decimal('1.00002') + chance.randint(0, 1) * step).quantize(step):f}"


def _electrical(block: RangeBlock, path: str, nominal: Decimal, step: Decimal, chance: random.Random) -> dict[str, str]:
    if block.direction == "source":
        return {f"{path}.standard": _off(nominal, step / 10, chance)}
    cells = {f"{path}.shown": _off(nominal, step, chance)}
    return cells | ({f"{path}.negative": _off(-nominal, step, chance)} if block.bipolar and nominal else {})


def _stroke(block: SensorBlock, nominal: Decimal, step: Decimal, chance: random.Random) -> str:
    curve, thermocouple = sensor(block.sensor), block.function == "thermocouple"
    error = (0.25 if thermocouple else 0.03) * (1 + float(nominal) / 900) + chance.gauss(0, 0.012)
    if block.direction == "measure":
        return f"{(nominal + Decimal(error)).quantize(step):f}"
    e = curve.forward(20) if thermocouple else 0
    return f"{curve.forward(nominal) - e - 0.5 * error * curve.slope(nominal):.4f}"
