"""Runs and exports are for JJF 1366's records only, so they read a record's sheet as a logger's."""

from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.records.models import Record


def logger_sheet(record: Record) -> LoggerSheet:
    return record.sheet.as_type(LoggerSheet)
