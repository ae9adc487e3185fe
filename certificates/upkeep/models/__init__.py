"""What is done to a standard between its calibrations, and the tracing of what it was used for."""

from certificates.upkeep.models.plans import Conclusion, Plan, Result, Task, Verdict
from certificates.upkeep.models.traces import Mark, Step, Trace
from certificates.upkeep.models.values import CertifiedValues

__all__ = ["CertifiedValues", "Conclusion", "Mark", "Plan", "Result", "Step", "Task", "Trace", "Verdict"]
