"""Loggers' files read into records, bath runs, and reviewing many records at once."""
