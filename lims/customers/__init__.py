"""Customers, their instruments and their orders."""
