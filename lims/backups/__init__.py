"""Backups: one file that holds every row, stored file and key, and can be restored into either database."""
