"""Tests in Chromium, against `lims serve` with its real workers."""
