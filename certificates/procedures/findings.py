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
# The code of the warning that a figure is beyond its limits.
BEYOND_LIMITS = "beyond_limits"
# That of the warnings that a point cannot be put in the unit of a standard's range or of the model's MPE.
OTHER_UNIT = "other_unit"
# No finding has this one. It stands for giving a verdict on the whole record.
OVERALL_VERDICT = "overall_verdict"

# The codes of the checks that 0.1.0 did not make, or made otherwise. Give every new check a code, and add it here.
# A snapshot lists those that its software made, and `lims verify` ignores what the others find.
LATER_CHECKS = (
    BEYOND_LIMITS,  # 0.1.0 held the unrounded figure to the limits
    OTHER_UNIT,  # 0.1.0 could not convert between scales of temperature
    OVERALL_VERDICT,
)


class Finding(Fact):
    level: Level
    message: Message
    paths: tuple[str, ...] = ()
    # For a departure, its key in `Procedure.departures` and in the sheet's reasons.
    code: str = ""
    # It rests on a figure that has not been rounded yet, so the evaluation may withdraw it.
    provisional: bool = False
