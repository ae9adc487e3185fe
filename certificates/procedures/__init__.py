"""Calibration procedures, in plain Python: one package per specification."""
