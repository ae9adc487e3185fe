"""Tests of the job table and its workers."""
