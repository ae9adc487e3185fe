"""Assignments, accessories, recalls, and a request from the portal with each answer."""

from certificates.demo.loggers import VOIDED
from certificates.demo.workshop import Demo, day, days_ago
from certificates.tracking.handling import assign_items
from certificates.tracking.recalls import announce_recalls
from certificates.tracking.requesting import accept_request, decline_request, proposed_terms, request_calibration
from lims.core.registers.edits import save_row
from lims.customers.models import Instrument, Order, OrderItem

ORDER = 40


def build(demo: Demo) -> None:
    logger = Instrument.objects.get(serial=VOIDED)
    for item in OrderItem.objects.filter(returned_on=None, instrument__model=logger.model):
        item.accessories = "探头 2 支"
        save_row(user=demo.technician, row=item, version=item.version)
    for order in Order.objects.filter(items__returned_on=None, items__isnull=False).distinct():
        versions = dict(order.items.filter(returned_on=None).values_list("pk", "version"))
        assign_items(by=demo.manager, order=order, versions=versions, to=demo.technician)
    _requests(demo, logger)
    announce_recalls()


def _requests(demo: Demo, logger: Instrument) -> None:
    user = demo.cold_chain.users.get(username="customer")
    with days_ago(62):
        asked = request_calibration(by=user, others="液氮罐温度记录仪 LN-1，编号 L2207", points="-196")
    with days_ago(61):
        decline_request(by=demo.manager, request=asked, reason="−196 ℃ 超出本实验室恒温设备的范围")
    with days_ago(1):
        request_calibration(
            by=user,
            instruments=[logger],
            others="新购温度数据采集仪 TL-2 两台，编号 00260411、00260412",
            wanted_by=day(18),
            suggest_interval=True,
            remarks="已换回原配探头。冷库验证用，下周一寄出。",
        )
    spare = demo.register(Instrument(customer=demo.pharma, model=logger.model, serial="00260127"))
    user = demo.pharma.users.get(username="customer2")
    asked = request_calibration(by=user, instruments=[spare], points="2, 5, 8", wanted_by=day(14))
    accept_request(by=demo.manager, request=asked, received_on=day(4), **proposed_terms(asked))
