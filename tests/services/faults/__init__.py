"""Faults, against real processes. These tests start their own PostgreSQL, Redis and S3, whatever the suite runs on."""
