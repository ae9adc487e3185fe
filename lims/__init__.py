"""The laboratory: settings, people, customers and reference standards."""

__version__ = "0.1.0"
