"""Benches and sheets for the two case files, with no database."""

from datetime import date

from certificates.procedures import bench as plain
from certificates.procedures.evaluation import evaluate
from certificates.procedures.jjf1366 import procedure
from tests.fixtures.records import CONDITIONS, MERCURY, SPRT, mercury_cells


def standard(number, kind, low, high, certificate, **fields):
    valid = plain.StandardCertificate(number=f"C{number}", valid_until=date(2099, 1, 1), k="2", **certificate)
    return plain.Standard(
        id=number, kind=kind, name=kind, number=str(number), range_low=low, range_high=high, certificate=valid, **fields
    )


CORRECTIONS = [{"nominal": str(point["nominal"]), "correction": point["correction"]} for point in MERCURY["points"]]
THERMOMETER = standard(1, "mercury", "-30", "100", {"U": "0.04", "points": CORRECTIONS}, division="0.1")
BATH = standard(2, "bath", "-80", "300", {"uniformity": "0.01", "fluctuation": "0.02"})
BRIDGE = standard(4, "bridge", "0", "400", {}, relative_mpe="1e-5")
TABLE = [{"nominal": str(point["nominal"]), "W": point["W_tn"], "dW_dt": point["dW_dt"]} for point in SPRT["points"]]


def sprt(**certificate):
    return standard(
        3, "sprt", "0", "419", {"U": "0.0048", "R_tp": "25.48213", **certificate}, triple_point_drift="0.002"
    )


def bench_of(*standards, points="", **instrument):
    logger = {"range_low": "-20", "range_high": "60", "resolution": "0.1", "mpe": "0.5", "channels": 2} | instrument
    return plain.Bench(
        instrument=plain.Instrument(**logger),
        order=plain.Order(points=points),
        standards=standards or (THERMOMETER, BATH),
        templates={
            slug: plain.Template(version=1, document=each.document) for slug, each in procedure.templates.items()
        },
    )


def started(bench):
    sheet = procedure.start(bench, None)
    return procedure.sheet_type.model_validate(sheet.model_dump()).with_texts({"place": "恒温室"})


def mercury(changes=None, bench=None):
    bench = bench or bench_of()
    return started(bench).with_texts(mercury_cells() | (changes or {})), bench


def platinum(changes=None, *, thermometer=None, bridge=BRIDGE, mpe="0.2"):
    standards = (thermometer or sprt(points=TABLE), bridge, BATH)
    bench = bench_of(
        *standards, points="25, 50, 120", range_low="0", range_high="150", resolution="0.01", channels=1, mpe=mpe
    )
    cells = CONDITIONS | {"current": "1", "depth": "300", "runs.r1.display": "live"}
    for number, point in enumerate(SPRT["points"], start=1):
        for index in range(4):
            cells[f"runs.r1.points.p{number}.standard.{index}"] = point["ohms"][index]
            cells[f"runs.r1.points.p{number}.readings.c1.{index}"] = point["readings"][index]
    return started(bench).with_texts(cells | (changes or {})), bench


def evaluated(case):
    return evaluate(procedure, *case)


def found(case):
    """The findings as (level, departure code or first cell)."""
    findings = procedure.work(*case).findings
    return {(each.level, each.code if each.level == "departure" else next(iter(each.paths), "")) for each in findings}
