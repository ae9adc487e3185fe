"""Changing a register's rows, whichever door the change comes through."""
