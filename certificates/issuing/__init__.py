"""Certificates: numbers and PDFs."""
