"""Loggers' files read into records, and bath runs."""
