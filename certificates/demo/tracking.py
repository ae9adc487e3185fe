"""An amended certificate and a void one, assignments, and two requests from the portal."""

from certificates.demo.loggers import COMING_DUE, calibrate
from certificates.demo.workshop import Demo, day, days_ago
from certificates.issuing.voiding import void_certificate
from certificates.records import starting
from certificates.records.models import State
from certificates.tracking.handling import assign_items
from certificates.tracking.recalls import announce_recalls
from certificates.tracking.requesting import decline_request, request_calibration
from lims.accounts.confirming import Confirmation
from lims.customers.models import Instrument, Order

ORDER = 40


def build(demo: Demo) -> None:
    logger = Instrument.objects.get(serial=COMING_DUE)
    _amended(demo, logger)
    _voided(demo, Instrument(customer=demo.cold_chain, model=logger.model, serial="00240588", asset_number="SB-588"))
    for order in Order.objects.filter(items__returned_on=None, items__isnull=False).distinct():
        versions = dict(order.items.filter(returned_on=None).values_list("pk", "version"))
        assign_items(by=demo.manager, order=order, versions=versions, to=demo.technician)
    _requests(demo, logger)
    announce_recalls()


@days_ago(698)
def _amended(demo: Demo, logger: Instrument) -> None:
    original = logger.records.order_by("calibrated_on")[1]
    reason = "环境湿度誊写有误，校准结果不变"
    record = starting.start_amendment(by=demo.signatory, original=original, reason=reason)
    demo.advance(demo.enter(record, {"humidity": "63"}, reason), State.ISSUED)


def _voided(demo: Demo, logger: Instrument) -> None:
    with days_ago(128):
        demo.receive(demo.register(logger))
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


def _requests(demo: Demo, logger: Instrument) -> None:
    user = demo.cold_chain.users.get(username="customer")
    with days_ago(62):
        asked = request_calibration(by=user, instruments=[], others="液氮罐温度记录仪 LN-1，编号 L2207", points="-196")
    with days_ago(61):
        decline_request(by=demo.manager, request=asked, reason="−196 ℃ 超出本实验室恒温设备的范围")
    with days_ago(1):
        request_calibration(
            by=user,
            instruments=[logger],
            others="新购温度数据采集仪 TL-2 两台，编号 00260411、00260412",
            wanted_by=day(18),
            suggest_interval=True,
            remarks="冷库验证用，下周一寄出。",
        )
