"""Findings: what is wrong with a sheet, or worth a second look."""

from enum import StrEnum

from certificates.procedures.bench import Fact
from lims.core.messages import Message


class Level(StrEnum):
    """In the order in which they need attention."""

    ERROR = "error"
    MISSING = "missing"
    DEPARTURE = "departure"  # needs a written reason, which the certificate prints
    WARNING = "warning"  # for the technician and the reviewer to judge

    @property
    def blocks(self) -> bool:
        """Whether it stands in the way of submission."""
        return self in (Level.ERROR, Level.MISSING)


# The code of a warning that speaks of the budget template's choice of k, and casts no doubt on the readings.
ABOUT_TEMPLATE = "template"


class Finding(Fact):
    level: Level
    message: Message
    paths: tuple[str, ...] = ()
    # For a departure, its key in `Procedure.departures` and in the sheet's reasons.
    code: str = ""
