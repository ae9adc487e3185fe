"""Temperature loggers: one with three years of certificates, one that drifts, a void one, and every state of work."""

import random
from collections.abc import Sequence
from decimal import Decimal

from certificates.demo.workshop import Demo, days_ago
from certificates.issuing.voiding import void_certificate
from certificates.procedures.jjf1366.sheet import CHECKS, READINGS, LoggerSheet
from certificates.records import drafting, reviewing, starting
from certificates.records.models import Record, State
from lims.accounts.confirming import Confirmation
from lims.customers.models import Customer, Instrument, InstrumentModel
from lims.thermometry.sprt import resistance_ratio

ORDER = 10
VOIDED = "00240588"
CORRECTIONS = {"-30": "0.04", "-20": "0.03", "0": "-0.01", "20": "0.02", "40": "0.00", "60": "-0.04", "100": "-0.05"}
COEFFICIENTS = {"a": "-1.5e-4", "b": "-1.2e-5", "a4": "-1.4e-4", "b4": "1.1e-5"}
R_TP = "25.48213"


def build(demo: Demo) -> None:
    _standards(demo)
    common = {"name": "温度数据采集仪", "manufacturer": "示例电子有限公司", "procedure": "jjf-1366", "unit": "℃"}
    plain = InstrumentModel(
        model="TL-2", range_low="-20", range_high="60", resolution="0.1", mpe="±0.5", channels=2, **common
    )
    fine = InstrumentModel(model="TV-1P", range_low="0", range_high="140", resolution="0.01", mpe="±0.1", **common)
    for model in (plain, fine):
        demo.register(model)

    def logger(customer: Customer, serial: str, model: InstrumentModel = plain, months: int = 12) -> Instrument:
        numbers = {"serial": serial, "asset_number": f"SB-{serial[-3:]}"}
        return demo.register(Instrument(customer=customer, model=model, interval_months=months, **numbers))

    _three_years(demo, logger(demo.cold_chain, "00230117"))
    _drifting(demo, logger(demo.pharma, "V2400031", fine, months=6))
    _voided(demo, logger(demo.cold_chain, VOIDED))
    _work_in_hand(demo, [logger(demo.cold_chain, f"0025020{number}") for number in range(1, 7)])


def _standards(demo: Demo) -> None:
    points = [{"nominal": nominal, "correction": correction} for nominal, correction in CORRECTIONS.items()]
    mercury = {"kind": "mercury", "name": "标准水银温度计", "number": "RG-01", "model": "WBG-1", "division": "0.1"}
    sprt = {
        "kind": "sprt",
        "name": "标准铂电阻温度计",
        "number": "RG-02",
        "model": "WZPB-2",
        "triple_point_drift": "0.002",
    }
    bridge = {"kind": "bridge", "name": "测温电桥", "number": "RG-03", "model": "QJ-10", "relative_mpe": "0.00001"}
    bath = {"kind": "bath", "name": "恒温槽", "number": "RG-04", "model": "HWC-200"}
    chamber = {"kind": "chamber", "name": "专用恒温箱", "number": "RG-05", "model": "HWX-150"}
    for fields, (low, high, unit), accuracy, certificate, expires_in in (
        (mercury, ("-30", "100", "℃"), "U = 0.04 ℃ (k = 2)", {"U": "0.04", "points": points}, 200),
        (sprt, ("-189", "419", "℃"), "二等", {"U": "0.0048", "R_tp": R_TP, **COEFFICIENTS}, 240),
        (bridge, ("0", "400", "Ω"), "MPE: ±0.001 %", {}, 150),
        (bath, ("-60", "200", "℃"), "均匀性 0.01 ℃", {"uniformity": "0.01", "fluctuation": "0.02"}, 120),
        (chamber, ("-50", "150", "℃"), "均匀度 0.05 ℃", {"uniformity": "0.05", "fluctuation": "0.02"}, 21),
    ):
        limits = {"range_low": low, "range_high": high, "unit": unit}
        demo.standard(**fields, **limits, accuracy=accuracy, certificate=certificate, expires_in=expires_in)


def readings(record: Record, *, offsets: Sequence[float]) -> dict[str, str]:
    """Cells that complete a record, for a logger that reads high by one offset in each of its tables."""
    sheet, chance = record.sheet.as_type(LoggerSheet), random.Random(record.pk)
    cells = {"temperature": f"{chance.uniform(19.5, 22):.1f}", "humidity": str(chance.randint(42, 60))}
    cells |= {"settling_minutes": "25", "supply_voltage": "3.6"}
    cells |= {f"checks.{key}.verdict": "na" if key == "send_interval" else "normal" for key in CHECKS}
    if sheet.reference == "sprt":
        cells |= {"current": "1", "depth": "300", "R_tp": "25.48215"}
    for run, point, path in sheet.points():
        bath = float(point.nominal) + chance.uniform(-0.05, 0.05)
        cells[f"{path}.times.0"] = f"{9 + run.points.index(point) + 6 * sheet.runs.index(run):02}:15:00"
        for index in range(READINGS):
            cells[f"{path}.standard.{index}"] = _standard_reading(sheet.reference, point.nominal, bath, chance)
            for number, channel in enumerate(sheet.channels):
                shown = bath + offsets[sheet.runs.index(run)] * (1 + bath / 150) - 0.13 * number
                rounded = Decimal(shown + chance.gauss(0, 0.002)).quantize(Decimal(run.resolution)) + 0
                cells[f"{path}.readings.{channel.id}.{index}"] = str(rounded)
    return cells


def _standard_reading(reference: str, nominal: str, temperature: float, chance: random.Random) -> str:
    if reference == "mercury":
        return f"{temperature - float(CORRECTIONS.get(nominal, 0)) + chance.gauss(0, 0.006):z.2f}"
    coefficients = {name: float(value) for name, value in COEFFICIENTS.items()}
    ratio, _ = resistance_ratio(temperature + chance.gauss(0, 0.001), **coefficients)
    return f"{ratio * float(R_TP):.5f}"


def calibrate(demo: Demo, instrument: Instrument, offset: float, to: State) -> Record:
    record = demo.start(instrument)
    return demo.advance(demo.enter(record, readings(record, offsets=[offset])), to)


def _three_years(demo: Demo, instrument: Instrument) -> None:
    for days, offset in ((1070, 0.08), (706, 0.12), (345, 0.17)):
        with days_ago(days + 3):
            demo.receive(instrument, suggest_interval=True)
        with days_ago(days + 1):
            record = calibrate(demo, instrument, offset, State.SUBMITTED)
        with days_ago(days):
            demo.hand_back(demo.advance(record, State.ISSUED))
        if days == 706:
            _amend(demo, record)


@days_ago(698)
def _amend(demo: Demo, original: Record) -> None:
    reason = "环境湿度誊写有误，校准结果不变"
    record = starting.start_amendment(by=demo.signatory, original=original, reason=reason)
    demo.advance(demo.enter(record, {"humidity": "63"}, reason), State.ISSUED)


def _voided(demo: Demo, logger: Instrument) -> None:
    with days_ago(128):
        demo.receive(logger)
    with days_ago(125):
        record = calibrate(demo, logger, 0.06, State.ISSUED)
        demo.hand_back(record)
    with days_ago(118):
        void_certificate(
            by=demo.signatory,
            certificate=record.certificate,
            reason="客户告知送校时装错了探头，校准结果不适用于该仪器",
            confirmation=Confirmation(demo.signatory.pk),
        )


def _drifting(demo: Demo, instrument: Instrument) -> None:
    """Adjusted half a year ago, and back with most of its error."""
    with days_ago(184):
        demo.receive(instrument, points="0, 60, 121", conformity_rule="jjf1094")
    with days_ago(180):
        record = drafting.change_shape(
            by=demo.technician, record=demo.start(instrument), action="add_run", argument="after.stored"
        )
        record = demo.enter(record, readings(record, offsets=[0.12, 0.02]) | {"adjustment": "用配套软件修正零点和斜率"})
        demo.hand_back(demo.advance(record, State.ISSUED))
    with days_ago(4):
        demo.receive(instrument, points="0, 60, 121", conformity_rule="jjf1094")
    with days_ago(1):
        record = starting.start_record(by=demo.technician, instrument=instrument, fresh=True)
        demo.advance(demo.enter(record, readings(record, offsets=[0.05])), State.SUBMITTED)


def _work_in_hand(demo: Demo, loggers: Sequence[Instrument]) -> None:
    with days_ago(9):
        demo.receive(*loggers)
    with days_ago(2):
        calibrate(demo, loggers[0], 0.11, State.CHECKED)
        record = demo.start(loggers[1])
        warm = {"temperature": "25.6", "departures.ambient": "空调检修；恒温槽和标准器仍在其允许的环境条件内"}
        demo.enter(record, readings(record, offsets=[0.4]) | warm)
        demo.advance(demo.enter(record, {"humidity": "61"}), State.SUBMITTED)
        returned = calibrate(demo, loggers[2], -0.2, State.SUBMITTED)
    with days_ago(1):
        snapshot = returned.submission.sha256 if returned.submission else ""
        reviewing.return_record(
            by=demo.reviewer, record=returned, snapshot=snapshot, reason="请与导出文件核对 40 ℃ 点 CH2 的读数"
        )
        calibrate(demo, loggers[3], 0.05, State.EVALUATED)
    record = demo.start(loggers[4])
    cells = readings(record, offsets=[0.15])
    demo.enter(record, {path: text for path, text in cells.items() if ".p4." not in path and ".p5." not in path})
