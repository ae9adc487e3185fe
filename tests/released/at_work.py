"""The laboratory of the second backup: small, and caught in the middle of a working day.

Only `make` runs this, with a release's code, so it uses that release's internal names.
"""

import copy
from datetime import datetime, time, timedelta
from decimal import Decimal
from unittest.mock import patch

from django.core.files.base import ContentFile
from django.test import override_settings
from django.utils import timezone, translation

from budgets.cmc.evaluating import request_evaluation as request_sweep
from budgets.cmc.models import Evaluation
from budgets.workbench import library, publishing, shelves, simulations, validating
from certificates.demo import calibrators, cmc, loggers, methods
from certificates.demo.laboratory import found_laboratory
from certificates.demo.workshop import day, days_ago
from certificates.integrity.verifying import verify
from certificates.issuing.voiding import void_certificate
from certificates.methods import publishing as method_publishing
from certificates.methods.models import Method
from certificates.procedures.method import files
from certificates.records import drafting, evaluating, reviewing, starting
from certificates.records.models import Record, State
from certificates.runs import exports, filling, running, sharing
from certificates.traces import ChannelMapping, Mapping
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.messages import Message
from lims.core.pdf import PdfError
from lims.customers.models import Instrument, InstrumentModel
from lims.imports.importing import keep_upload
from lims.jobs.api import run_pending
from lims.jobs.sweeper import start_scheduled
from lims.signin import links, tokens
from lims.signin.models import ApiToken
from lims.standards.models import Outage, Standard

from .laboratory import REVOKED_TOKEN, TOKEN, blank_pages


def build():
    with translation.override("zh-hans"), blank_pages():
        demo = found_laboratory()
        cmc.build(demo)
        loggers._standards(demo)
        calibrators._standards(demo)
        add_outages(demo)
        add_tokens(demo)
        revise_a_template(demo)
        add_loggers(demo)
        add_calibrators(demo)
        add_methods(demo)
        revise_methods(demo)
        fail_an_issue(demo)
        keep_upload(user=demo.manager, register="customers", name="客户.csv", content="名称\n示例医院\n".encode())
        verify().save()
        fill_the_queues(demo)
    User.objects.update(password="!")


def add_outages(demo):
    bath = Standard.objects.get(number="RG-04")
    demo.register(Outage(standard=bath, since=day(-60), until=day(-50), reason="更换搅拌电机"), by=demo.manager)
    # Follow-up records must not propose this one.
    spare = demo.standard(kind="counter", name="备用计数器", number="DX-00", model="FC-90", certificate={})
    demo.register(Outage(standard=spare, since=day(-400), reason="送修"), by=demo.manager)


def add_tokens(demo):
    for name, token in (("采集程序", TOKEN), ("旧程序", REVOKED_TOKEN)):
        with patch("secrets.token_urlsafe", return_value=token.removeprefix("zs_")):
            assert tokens.create_token(user=demo.technician, name=name) == token
    tokens.revoke_token(user=demo.technician, token=ApiToken.objects.get(name="旧程序"))


def revise_a_template(demo):
    """The laboratory's own version, which no later correction of the shipped one may replace."""
    offered = shelves.offered_templates()["jjf-1366-sprt"]
    document = copy.deepcopy(offered.shipped.document)
    heating = {"id": "heating", "kind": "bounds", "half_width": "0.003", "source": "自热 Self-heating"}
    document["inputs"][1]["components"].append(heating)
    with days_ago(200):
        publishing.publish_template(by=demo.manager, offered=offered, document=document, note="计入自热", version=1)


def logger_model(demo, name, **facts):
    usual = {"range_low": "-20", "range_high": "60", "resolution": "0.1", "mpe": "±0.5", "unit": "℃"}
    names = {"name": "温度数据采集仪", "model": name, "manufacturer": "示例电子有限公司", "procedure": "jjf-1366"}
    return demo.register(InstrumentModel(**names, **usual | facts))


def new_logger(demo, model, serial):
    return demo.register(Instrument(customer=demo.cold_chain, model=model, serial=serial))


def logger_record(demo, logger, *offsets, action=None, points="-20, 20, 60", **wishes):
    """A complete draft. The logger reads high by one offset in each table, and `action` adds a second table."""
    demo.receive(logger, points=points, **wishes)
    record = demo.start(logger)
    if action:
        record = drafting.change_shape(by=demo.technician, record=record, action="add_run", argument=action)
    cells = loggers.readings(record, offsets=offsets)
    if record.sheet.adjusted:
        cells["adjustment"] = "用配套软件修正零点"
    return demo.enter(record, cells)


def add_loggers(demo):
    plain = logger_model(demo, "TL-1")
    fine = logger_model(demo, "TV-1P", range_low="0", range_high="140", resolution="0.01", mpe="±0.1")

    # Adjusted last year, and back with most of its error.
    drifting = new_logger(demo, plain, "L-DRIFT")
    with days_ago(300):
        record = logger_record(demo, drifting, 0.7, 0.0, action="after.stored", conformity_rule="simple")
        demo.hand_back(demo.advance(record, State.ISSUED))
    with days_ago(2):
        logger_record(demo, drifting, 0.4, conformity_rule="simple", suggest_interval=True)

    with days_ago(20):
        # Near its limit, for the verdicts between pass and fail.
        doubtful = new_logger(demo, plain, "L-DOUBT")
        record = logger_record(
            demo, doubtful, 0.44, 0.5, action="before.local", conformity_rule="guard_band_conditional"
        )
        demo.hand_back(demo.advance(record, State.ISSUED))
        record = logger_record(demo, new_logger(demo, plain, "L-VOID"), 0.1)
        certificate = demo.advance(record, State.ISSUED).certificate
        void_certificate(
            by=demo.signatory,
            certificate=certificate,
            reason="送错了仪器",
            confirmation=Confirmation(demo.signatory.pk),
        )

    with days_ago(2):
        record = logger_record(demo, new_logger(demo, plain, "L-RETURNED"), 0.42, conformity_rule="guard_band")
        record = demo.advance(record, State.SUBMITTED)
        reviewing.return_record(by=demo.reviewer, record=record, snapshot=record.submission.sha256, reason="请核对读数")
        demo.advance(demo.enter(record, {"runs.r1.points.p2.readings.c1.0": "20.6"}, "誊写有误"), State.SUBMITTED)

        precise = new_logger(demo, fine, "L-SPRT")
        demo.advance(logger_record(demo, precise, 0.08, points="0, 60, 121", conformity_rule="jjf1094"), State.CHECKED)
        demo.advance(sensorless_record(demo), State.SUBMITTED)

        abandoned = logger_record(demo, new_logger(demo, plain, "L-ABANDONED"), 0.1)
        starting.abandon_record(by=demo.technician, record=abandoned, reason="客户撤回")


def sensorless_record(demo):
    logger = new_logger(demo, logger_model(demo, "TK-1", range_low="0", range_high="800", mpe="±1.0"), "L-SIGNAL")
    demo.receive(logger, points="100, 400, 800")
    record = demo.enter(demo.start(logger), {"sensor": "none"})
    record = demo.enter(record, {"signal": "Pt100"})
    record = drafting.change_shape(by=demo.technician, record=record, action="checks_normal")
    cells = {"temperature": "20.5", "humidity": "50", "supply_voltage": "3.6"}
    for hour, (_, point, path) in enumerate(record.sheet.points(), start=10):
        cells[f"{path}.times.0"] = f"{hour}:00:00"
        for index, error in enumerate(["0.3", "0.3", "0.4", "0.3"]):
            cells[f"{path}.readings.c1.{index}"] = str(Decimal(point.nominal) + Decimal(error))
    return demo.enter(record, cells)


def calibrator_record(demo, calibrator, *, adjusted=False, volts_off="0", **wishes):
    """A complete draft, with both polarities. As found, it measures voltage too high by `volts_off`."""
    demo.receive(calibrator, **wishes)
    record = demo.start(calibrator)
    voltage = next(block for block in record.sheet.electrical if block.function == "dc_voltage")
    if adjusted:
        record = drafting.change_shape(by=demo.technician, record=record, action="add_adjusted", argument=voltage.id)
    record = demo.enter(record, calibrators._setup(record.sheet))
    cells = calibrators.readings(record)
    for path, text in cells.items():
        if path.startswith(f"{voltage.path}."):
            cells[path] = str(Decimal(text) + Decimal(volts_off))
    if adjusted:
        cells["adjustment"] = "按说明书调整直流电压测量的零点"
    return demo.enter(record, cells)


def add_calibrators(demo):
    drifting = calibrators._instrument(demo, "过程校验仪", "PC-20", "C-DRIFT", calibrators.LOOP)
    with days_ago(290):
        record = calibrator_record(demo, drifting, adjusted=True, volts_off="0.012", conformity_rule="jjf1094")
        demo.hand_back(demo.advance(record, State.ISSUED))
    with days_ago(2):
        calibrator_record(demo, drifting, volts_off="0.005", conformity_rule="simple")
        for serial, state in (("C-SUBMITTED", State.SUBMITTED), ("C-CHECKED", State.CHECKED)):
            calibrator = demo.register(Instrument(customer=demo.pharma, model=drifting.model, serial=serial))
            demo.advance(calibrator_record(demo, calibrator, volts_off="0.002", conformity_rule="guard_band"), state)


def copy_of(demo, record, instrument=None, *, serial="", **wishes):
    """A new draft with the same readings, of this instrument or of another of its model."""
    if instrument is None:
        instrument = demo.register(Instrument(customer=demo.pharma, model=record.instrument.model, serial=serial))
    demo.receive(instrument, **wishes)
    draft = demo.start(instrument)
    dates = {name: draft.data[name] for name in ("received_on", "calibrated_on")}
    return drafting.replace_sheet(by=demo.technician, record=draft, data=record.data | dates, version=draft.version)


def add_methods(demo):
    """A complete draft of each shipped method, and some in other states."""
    with days_ago(310):
        method_publishing.install_shipped(by=demo.manager, slugs=list(files.shipped()))
    drafts = {}
    for number, method in enumerate(files.shipped().values(), start=1):
        with days_ago(180 if method.slug == "pressure-gauge" else 3):
            drafts[method.slug] = methods.sample_record(demo, method, number)

    with days_ago(180):
        gauge = demo.advance(drafts["pressure-gauge"], State.ISSUED)
        demo.hand_back(gauge)
    with days_ago(2):
        again = copy_of(demo, gauge, gauge.instrument, conformity_rule="simple")
        at_40 = {path: text for path, text in again.sheet.texts().items() if path.startswith("tables.pressure.p2.cel")}
        demo.enter(again, {path: str(Decimal(text) + Decimal("0.10")) for path, text in at_40.items()})

        demo.advance(copy_of(demo, gauge, serial="M-SUBMITTED", conformity_rule="jjf1094"), State.SUBMITTED)
        demo.advance(copy_of(demo, drafts["digital-multimeter"], serial="M-CHECKED"), State.CHECKED)
        demo.advance(drafts["torque-wrench"], State.EVALUATED)
        demo.start(demo.register(Instrument(customer=demo.pharma, model=gauge.instrument.model, serial="M-EMPTY")))


def revise_methods(demo):
    """One never published, one with unpublished changes, and one whose draft record follows an earlier version."""
    own = files.shipped()["pressure-gauge"].to_json()
    own |= {"slug": "vacuum-gauge", "name": {"zh": "真空表", "en": "Vacuum gauge"}}
    method_publishing.create_method(by=demo.manager, data=own)
    for slug in ("gauge-block", "brinell-tester"):
        method = Method.objects.get(slug=slug)
        revised = method.draft | {"note": {"zh": "已按本实验室的数据核对。", "en": "Checked against our own figures."}}
        method = method_publishing.save_draft(by=demo.manager, method=method, data=revised, version=method.version)
    method_publishing.publish_method(by=demo.manager, method=method, version=method.version, note="修订说明")


def approve(demo, serial):
    logger = new_logger(demo, InstrumentModel.objects.get(model="TL-1"), serial)
    record = demo.advance(logger_record(demo, logger, 0.15), State.CHECKED)
    confirmation = Confirmation(demo.signatory.pk)
    reviewing.approve_record(
        by=demo.signatory, record=record, snapshot=record.submission.sha256, confirmation=confirmation
    )


def fail_an_issue(demo):
    approve(demo, "L-FAILED")
    lost = PdfError(Message("The signing key's file is missing or damaged. A manager has to replace it."))
    with patch("certificates.issuing.keys.signer_for", side_effect=lost):
        run_pending()


def export_of(serial, points):
    """An hour at each point. No heading names a temperature: A is 0.2 ℃ high, and B is 5 ℃ high."""
    start, lines = datetime.combine(day(0), time(8, 30)), [f"设备编号,{serial}", "时间,B,A"]
    for minute in range(60 * len(points)):
        bath = points[minute // 60]
        lines.append(f"{start + timedelta(minutes=minute)},{bath + 5:z.1f},{bath + 0.2:z.1f}")
    return ContentFile("\r\n".join([*lines, ""]).encode("gbk"), f"{serial}.csv")


def start_a_run(demo):
    """Two loggers in one bath. The first one's file teaches the mapping, and the second's is still to come."""
    by, model = demo.technician, logger_model(demo, "TM-1")
    pair = [new_logger(demo, model, serial) for serial in ("00270001", "00270002")]
    demo.receive(*pair, points="-20, 20, 60")
    run, _ = running.start_run(by=by, instruments=pair)
    first, second = Record.objects.filter(in_run__run=run).order_by("pk")
    cells = loggers.readings(first, offsets=[0])
    demo.enter(first, {path: text for path, text in cells.items() if sharing.is_shared(path, first.sheet)})
    for record in (first, second):
        demo.enter(record, {path: text for path, text in cells.items() if path.startswith("checks.")})

    export = exports.upload_export(by=by, file=export_of("00270001", [-20, 20, 60]), record=first, run=run)
    run_pending()
    channels = (ChannelMapping(column=2, name="A", unit="℃"),)
    exports.correct_mapping(by=by, export=export, mapping=Mapping(time_column=0, channels=channels))
    run_pending()
    export.refresh_from_db()
    filling.fill_record(by=by, export=export, seen=filling.plan_filling(export, export.record).digest)
    run_pending()
    return run


def fill_the_queues(demo):
    """Leave a job of every kind waiting. Whatever needs a worker comes first."""
    run = start_a_run(demo)
    model = InstrumentModel.objects.get(model="TL-1")
    typed = logger_record(demo, new_logger(demo, model, "L-EVALUATING"), 0.2)
    returned = demo.advance(logger_record(demo, new_logger(demo, model, "L-TOLD"), 0.1), State.SUBMITTED)
    approve(demo, "L-ISSUING")

    exports.upload_export(by=demo.technician, file=export_of("00270002", [-20, 20, 60]), run=run)
    running.submit_together(by=demo.technician, run=run)
    evaluating.request_evaluation(by=demo.technician, record=typed)

    gauge = Record.objects.get(procedure_slug="pressure-gauge", state=State.ISSUED)
    sweep = Evaluation(procedure="pressure-gauge", quantity="pressure", record=gauge.number, values="10; 30")
    request_sweep(by=demo.technician, evaluation=sweep)
    budget = library.entry("jjf1059-a22-power").document | {"monte_carlo": {"trials": 200_000}}
    simulations.request_simulation(by=demo.technician, document=budget)
    validating.request_validation(by=demo.manager)

    for person in (demo.reviewer, demo.technician):
        person.email = f"{person.username}@example.com"
        person.save(update_fields=["email"])
    with override_settings(MAIL_ENABLED=True):
        links.mail_link(demo.reviewer)
        # The technician is told of a return by mail.
        reviewing.return_record(
            by=demo.reviewer, record=returned, snapshot=returned.submission.sha256, reason="请补充备注"
        )
    start_scheduled(timezone.now())
