"""Quantities in plain Python: units, ranges, limits of error, electrical functions and series of readings."""
