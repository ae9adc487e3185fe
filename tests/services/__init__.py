"""Tests of real processes: the server, its workers and the commands."""
