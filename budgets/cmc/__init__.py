"""Calibration and measurement capability (CMC)."""
