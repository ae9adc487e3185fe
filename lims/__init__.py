"""The laboratory: settings, people, customers and reference standards."""
