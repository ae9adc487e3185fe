"""Benches and one-table sheets for a process calibrator, with no database."""

import json
from datetime import date

from certificates.procedures import bench as plain
from certificates.procedures.evaluation import evaluate
from certificates.procedures.jjfji31 import procedure
from lims.specifications import columns
from tests.fixtures.records import CASES
from tests.fixtures.specifications import CONDITIONS, rows

CASE = json.loads((CASES / "jjf-ji31.json").read_text("utf-8"))
POINT = "electrical.t1.points.p1"
DEGREE = "temperatures.t1.points.p1"


def standard(number, kind, ranges, dials=()):
    certificate = plain.StandardCertificate(number=f"C{number}", valid_until=date(2099, 1, 1))
    ranges = rows(columns.STANDARD_RANGES, ranges) if isinstance(ranges, str) else ranges
    return plain.Standard(
        id=number, kind=kind, number=f"S{number}", certificate=certificate, ranges=ranges, dials=dials
    )


def wide(direction):
    tops = {"dc_voltage": "100|V", "dc_current": "100|mA", "resistance": "10|kΩ", "frequency": "100|kHz"}
    return "\n".join(f"{direction}|{name}|0|{top}|1 ppm RD|k=2|1 ppm RD|2" for name, top in tops.items())


SOURCE, METER = standard(1, "source", wide("source")), standard(2, "multimeter", wide("measure"))


def bench_of(ranges, *standards, junction="0.33", **more):
    instrument = plain.Instrument(ranges=rows(columns.MODEL_RANGES, ranges), junction_accuracy=junction)
    templates = {slug: plain.Template(version=1, document=each.document) for slug, each in procedure.templates.items()}
    return plain.Bench(instrument=instrument, standards=standards or (SOURCE, METER), templates=templates, **more)


def revalidated(sheet):
    return procedure.sheet_type.model_validate(sheet.model_dump())


def started(bench, previous=None):
    return revalidated(procedure.start(bench, previous)).with_texts(CONDITIONS | {"place": "电学室"})


def one_point(bench, nominal, cells, **setup):
    """The first table with one point, and nothing else. `cells` are below that point."""
    sheet = started(bench)
    block = next(sheet.blocks())
    block.points, sheet.series, sheet.influences = block.points[:1], [], []
    texts = {f"{block.path}.{key}": text for key, text in ({"wiring": "4"} | setup).items()}
    texts |= {f"{block.path}.points.p1.{key}": text for key, text in ({"nominal": str(nominal)} | cells).items()}
    return sheet.with_texts(texts), bench


def sensor_range(direction, name):
    function = "rtd" if len(name) > 1 else "thermocouple"
    return f"{direction}|{function}|{name}|-270|1820|℃|0.01|±1"


def junction_of(case):
    return {"compensation": "off"} if case["junction"] is None else {"junction": str(case["junction"])}


def evaluated(case):
    return evaluate(procedure, *case)


def marks(case):
    """Each marked cell's most pressing level, but for the reason that a single point needs."""
    findings = reversed(procedure.work(*case).findings)
    return {path: each.level for each in findings for path in each.paths if path != "departures.points"}


def said(case, level):
    return [str(each.message) for each in procedure.work(*case).findings if each.level == level]
