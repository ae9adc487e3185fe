"""Instruments on their way through the laboratory and over the years: labels, history and recalls."""
