"""What is done to a standard between its calibrations, and the tracing of what it was used for."""

from certificates.standard_checks.models.plans import Conclusion, Plan, Result, Task, Verdict
from certificates.standard_checks.models.traces import Mark, Step, Trace
from certificates.standard_checks.models.values import CertifiedValues

__all__ = ["CertifiedValues", "Conclusion", "Mark", "Plan", "Result", "Step", "Task", "Trace", "Verdict"]
