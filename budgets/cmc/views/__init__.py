"""The CMC pages."""
