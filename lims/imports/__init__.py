"""Customers, instruments, standards and correction tables from spreadsheets."""
