"""Reference functions of thermometers, in plain Python and NumPy."""
