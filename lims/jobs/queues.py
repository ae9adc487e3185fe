"""The queues. Slow work has workers of its own, so that it never delays a certificate."""

from enum import StrEnum


class Queue(StrEnum):
    DEFAULT = "default"
    MONTE_CARLO = "montecarlo"
    UPKEEP = "upkeep"
