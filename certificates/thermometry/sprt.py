"""The public name of `lims.thermometry.sprt`."""

from lims.thermometry.sprt import ALUMINIUM, ARGON, ZINC, resistance_ratio

__all__ = ["ALUMINIUM", "ARGON", "ZINC", "resistance_ratio"]
