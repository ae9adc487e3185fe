"""Uncertainty evaluation by JJF 1059.1, in plain Python and NumPy."""
