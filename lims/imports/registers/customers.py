"""Customers, instrument models and instruments from a file."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lims.core import tables
from lims.core.registers.procedure_names import procedure_choices
from lims.core.text.labels import Text
from lims.customers.models import Customer, Instrument, InstrumentModel
from lims.imports import cells
from lims.imports.plans import RowFault
from lims.imports.registers.base import Register

CUSTOMER = ("客户", "客户名称", "委托单位", "委托方", "送校单位", "单位名称", "customer", "customer name", "company")
ADDRESS = ("客户地址", "单位地址", "通讯地址", "联系地址", "customer address")
INSTRUMENT = ("名称", "仪器名称", "器具名称", "设备名称", "样品名称")
MODEL = ("型号", "型号规格", "规格型号", "仪器型号", "model number", "type")
MAKER = ("制造厂", "制造商", "制造单位", "生产厂家", "生产厂商", "厂家", "maker", "make")
RANGE = {"range_low": ("测量下限", "下限", "min"), "range_high": ("测量上限", "上限", "max"), "unit": ("计量单位",)}


def _by(name: str, rows: Iterable[Any]) -> dict[str, list[Any]]:
    found = defaultdict(list)
    for row in rows:
        found[cells.alike(getattr(row, name))].append(row)
    return found


class Customers(Register):
    slug, model, list_route = "customers", Customer, "customers:customers"
    title = _("Import customers")
    introduction = _("A customer is recognised by name and address.")
    fields = {
        "name": CUSTOMER,
        "address": ADDRESS,
        "contact": ("联络人", "contact person"),
        "phone": ("电话", "联系电话", "手机", "telephone", "tel"),
        "email": ("邮箱", "电子邮件", "电子邮箱", "email address"),
    }
    identity = required = ("name", "address")

    @cached_property
    def names(self) -> set[str]:
        return {key[0] for key in self.registered}  # type: ignore[index]

    def cautions(self, entry: Customer) -> list[str]:
        name = cells.alike(entry.name)
        known = name in self.names
        self.names.add(name)
        return [gettext("There is another customer of this name, at another address.")] if known else []


class InstrumentModels(Register):
    slug, model, list_route = "models", InstrumentModel, "customers:models"
    title = _("Import instrument models")
    introduction = _("A model is recognised by instrument name, model and manufacturer.")
    fields = {
        "name": INSTRUMENT,
        "model": MODEL,
        "manufacturer": MAKER,
        "procedure": ("校准规范", "校准方法", "校准依据", "method"),
        **RANGE,
        "resolution": ("分辨率",),
        "mpe": ("允差",),
        "channels": ("通道",),
    }
    identity = ("name", "model", "manufacturer")
    required = (*identity, "procedure")

    @cached_property
    def procedures(self) -> list[tuple[str, str]]:
        return procedure_choices()

    def choices(self) -> dict[str, list[Text]]:
        return {"procedure": [slug for slug, _name in self.procedures]}

    def value(self, name: str, text: str) -> Any:
        return cells.choose(text, self.procedures) if name == "procedure" else super().value(name, text)


class Instruments(Register):
    slug, model, list_route = "instruments", Instrument, "customers:instruments"
    title = _("Import instruments")
    introduction = _(
        "Register or import their customers and models first. An instrument is recognised by customer, model and "
        "serial number. Address, instrument name and manufacturer are needed only to tell namesakes apart."
    )
    fields = {
        "serial": ("出厂编号", "序列号", "仪器编号", "器具编号", "出厂号", "serial no", "S/N"),
        "asset_number": ("资产编号", "管理编号", "设备编号", "asset", "asset no", "asset tag"),
        "interval_months": ("校准间隔", "校准周期", "interval"),
    }
    identity = ("customer", "model", "serial")
    required = ("serial", "model", "customer")

    def columns(self) -> list[tables.Column]:
        return [
            cells.column("customer", _("customer"), CUSTOMER, required=True),
            cells.column("model", _("model"), (*MODEL, "instrument model"), required=True),
            *super().columns(),
            cells.column("name", _("instrument name"), INSTRUMENT),
            cells.column("manufacturer", _("manufacturer"), MAKER),
            cells.column("address", _("address"), ADDRESS),
        ]

    @cached_property
    def customers(self) -> dict[str, list[Any]]:
        return _by("name", Customer.objects.visible_to(self.user))

    @cached_property
    def models(self) -> dict[str, list[Any]]:
        return _by("model", InstrumentModel.objects.visible_to(self.user))

    def values(self, row: tables.Row) -> dict[str, Any]:
        values: dict[str, Any] = {}
        faults: list[tuple[int, str]] = []
        for name, index, hints in (
            ("customer", self.customers, ["address"]),
            ("model", self.models, ["name", "manufacturer"]),
        ):
            named = index.get(cells.alike(row.values[name]), [])
            found = [each for each in named if all(_agrees(row.values[hint], getattr(each, hint)) for hint in hints)]
            if len(found) == 1:
                values[name] = found[0]
            else:
                faults.append((row.number, self.about(name, _not_found(row.values[name], named, found, hints))))
        try:
            values |= super().values(row)
        except RowFault as fault:
            faults += fault.args
        if faults:
            raise RowFault(*faults)
        return values

    @cached_property
    def without_zeros(self) -> set[Any]:
        return {(*key[:2], key[2].lstrip("0")) for key in self.registered}  # type: ignore[index]

    def cautions(self, entry: Instrument) -> list[str]:
        if (entry.customer_id, entry.model_id, cells.alike(entry.serial).lstrip("0")) in self.without_zeros:
            return [gettext("A registered serial number differs from this one only in its leading zeros.")]
        return []


def _agrees(typed: str, registered: str) -> bool:
    return not typed or cells.alike(typed) == cells.alike(registered)


def _not_found(text: str, named: list[Any], found: list[Any], hints: list[str]) -> str:
    if not text:
        return gettext("This cannot be blank.")
    if not named:
        return gettext("It is not registered. Add or import it first.")
    known = {"known": "; ".join(" ".join(getattr(each, hint) for hint in hints) for each in named[:5])}
    if found:
        return gettext("Several are registered. Say which one in the other columns: %(known)s.") % known
    return gettext("The other columns do not agree with what is registered: %(known)s.") % known
