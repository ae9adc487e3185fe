"""The registers that can be imported, in the order in which a new laboratory needs them."""

from lims.imports.registers.base import Register
from lims.imports.registers.customers import Customers, InstrumentModels, Instruments
from lims.imports.registers.standards import Certificates, Standards

REGISTERS: dict[str, type[Register]] = {
    each.slug: each for each in (Customers, InstrumentModels, Instruments, Standards, Certificates)
}
